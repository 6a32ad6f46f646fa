import type { MaterialPoint, Tie, TieStrength } from "@pliant/contact";
import { rotateVector } from "@pliant/linalg";
import { addComponent, addEntity, removeEntity } from "bitecs";
import type { Body } from "../body/body.ts";
import { Link } from "../body/link.ts";
import { dot, massOf, minus, tripleAt } from "../body/mass-properties.ts";
import { checkNumber, checkVector } from "../checks.ts";
import type { Entity, Vector } from "../components.ts";
import { bodyOf, engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import { addPose, checkPlacement } from "./frames.ts";
import { pointFinder } from "./point.ts";
import { type NodeSelection, resolveNodes } from "./select.ts";

/** Give either `nodes` or `point`. They are held where they now are in the target's frame. */
export interface AttachOptions {
  /** Each is held on its own, so three or more also hold the body's turning. */
  readonly nodes?: NodeSelection;
  /** In metres, in world space. It need not be a node. */
  readonly point?: Vector;
  /** Of the whole attachment as a spring, in N/m. Default: rigid. */
  readonly stiffness?: number;
  /** Of the spring, in N s/m. Default: 0. */
  readonly damping?: number;
  /** In newtons. Past it, the attachment gives. Default: no limit. */
  readonly maxForce?: number;
}

export const inSolverOrder = ({ solid }: Body, { nodes, weights }: MaterialPoint): MaterialPoint => ({
  nodes: nodes.map((node) => solid.solverNodes[node]),
  weights,
});

/** Makes `entity` the attachment that holds the given ties. */
export function addLink(
  world: SoftWorld,
  entity: Entity,
  body: Entity,
  target: Entity,
  ties: readonly Tie[],
  strength: TieStrength,
): Link {
  const engine = engineOf(world);
  const { Pose, Attachment } = world.components;
  const held = engine.bodies[target]?.collider ?? engine.rigidParties.get(target) ?? Pose[target];
  const link = new Link(entity, engine.solver, bodyOf(world, body).collider, target, held, ties, strength);
  engine.links.push(link);
  Attachment[entity] ??= { body, target };
  addComponent(world, entity, Attachment);
  return link;
}

function tiesFor(world: SoftWorld, body: Body, target: Entity, options: AttachOptions): Tie[] {
  const { nodes, point, stiffness, damping, maxForce } = options;
  const other = engineOf(world).bodies[target];
  const pose = world.components.Pose[target];
  if (!other && !pose)
    throw new RangeError(
      `Entity ${target} is neither a soft body nor has a Pose, so nothing can be attached to it. It may have been removed.`,
    );
  if (other === body)
    throw new RangeError(`Entity ${target} cannot be attached to itself. Choose another target, or pin the nodes.`);
  if (pose)
    checkPlacement({ position: pose.subarray(0, 3), rotation: pose.subarray(3) }, `The Pose of entity ${target}: `);
  if (damping && stiffness === undefined)
    throw new TypeError("A rigid attachment has no damping. Give it a stiffness too, or leave the damping out.");
  if ((nodes === undefined) === (point === undefined))
    throw new TypeError("An attachment takes either nodes or a point.");
  checkNumber(stiffness, "stiffness", "positive");
  checkNumber(damping, "damping");
  checkNumber(maxForce, "maxForce", "positive");
  if (point) checkVector(point, "point");
  body.takeWrites();
  other?.takeWrites();
  const { positions, solverNodes } = body.solid;
  const chosen = new Set(
    resolveNodes(body.mesh, positions, nodes ?? [], "nodes").filter((node) => solverNodes[node] >= 0),
  );
  const places = point
    ? [{ at: point, found: pointFinder(body)(point) }]
    : Array.from(chosen, (node) => ({ at: tripleAt(positions, node), found: { nodes: [node], weights: [1] } }));
  if (places.length === 0)
    throw new RangeError(`The selection holds no node of entity ${body.entity}. Widen it, or attach a point.`);
  const find = other && pointFinder(other);
  const anchorOf = (at: Vector): Tie["anchor"] =>
    other && find
      ? inSolverOrder(other, find(at))
      : Array.from(rotateVector([-pose[3], -pose[4], -pose[5], pose[6]], minus(at, pose), new Float64Array(3)));
  return places.map(({ at, found }) => ({ point: inSolverOrder(body, found), anchor: anchorOf(at) }));
}

/**
 * Joins part of a soft body to a target: an entity with a `Pose`, a rigid body, or a soft body. Returns the
 * attachment's own entity. Removing that, the body or the target ends it.
 */
export function attach(world: SoftWorld, body: Entity, target: Entity, options: AttachOptions): Entity {
  const ties = tiesFor(world, bodyOf(world, body), target, options ?? {});
  const { stiffness, damping, maxForce } = options;
  const entity = addEntity(world);
  addLink(world, entity, body, target, ties, { stiffness, damping, maxForce });
  return entity;
}

/** How much of a body a hand holds, and how hard it can pull. */
export interface GrabOptions {
  /** The nodes within this many metres of the point are held. Default: a fifth of the body's radius, or 1.2 edges if that is more. */
  readonly radius?: number;
  /** In newtons. Default: 30 times the body's weight on Earth. */
  readonly maxForce?: number;
}

/** The angular frequency of the critically damped spring by which a hand holds a body. */
const GRIP = 60;

/** Takes hold of a body at a point in world space. Returns the hand: an attachment that is its own target. */
export function grab(world: SoftWorld, body: Entity, point: Vector, options: GrabOptions = {}): Entity {
  const state = bodyOf(world, body);
  const { positions, shape } = state.solid;
  checkVector(point, "point");
  checkNumber(options.radius, "radius");
  state.takeWrites();
  const squareTo = (node: number): number =>
    dot(minus(tripleAt(positions, node), point), minus(tripleAt(positions, node), point));
  const nearest = shape.userNodes.reduce((least, node) => Math.min(least, squareTo(node)), Infinity);
  const mass = massOf(state);
  const { radius = Math.max(1.2 * shape.edgeLength, 0.2 * shape.radius), maxForce = 300 * mass } = options;
  const strength = { stiffness: mass * GRIP * GRIP, damping: 2 * mass * GRIP, maxForce };
  const hand = addEntity(world);
  try {
    addPose(world, hand, { position: point });
    const nodes = Array.from(shape.userNodes.filter((node) => squareTo(node) <= Math.max(radius * radius, nearest)));
    addLink(world, hand, body, hand, tiesFor(world, state, hand, { nodes, ...strength }), strength);
  } catch (error) {
    removeEntity(world, hand);
    throw error;
  }
  return hand;
}

function checkAttachment(world: SoftWorld, entity: Entity): void {
  if (!engineOf(world).links.some((link) => link.entity === entity)) {
    throw new RangeError(
      `Entity ${entity} is not an attachment or a hand. It may have ended when its body or its target was removed.`,
    );
  }
}

/** Moves a hand to a point in world space, in metres. The body follows on a stiff spring, and still collides. */
export function drag(world: SoftWorld, hand: Entity, point: Vector): void {
  checkAttachment(world, hand);
  checkVector(point, `The point for entity ${hand}`);
  if (!world.components.Pose[hand])
    throw new RangeError(`Entity ${hand} is an attachment, not a hand. Move its target's Pose instead.`);
  world.components.Pose[hand].set(point);
}

/** Ends an attachment, or opens a hand, and removes its entity. The body keeps its velocity. */
export function release(world: SoftWorld, attachment: Entity): void {
  checkAttachment(world, attachment);
  removeEntity(world, attachment);
}
