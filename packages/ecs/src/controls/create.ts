import { FRICTION_RULES, type FrictionRule, wake } from "@pliant/contact";
import type { Material, VolumeMesh } from "@pliant/core-mesh";
import type { IntegratorFactory } from "@pliant/integrators";
import { addComponent, addEntity, removeEntity } from "bitecs";
import { Body } from "../body/body.ts";
import { checkNumber, checkQuaternion, checkVector } from "../checks.ts";
import type { Entity, Quaternion, RigidDescription, Vector } from "../components.ts";
import { bodyOf, engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import { type NodeSelection, resolveNodes } from "./select.ts";

/** What may be changed at any time, with `setBodySettings`. */
export interface BodySettings {
  /** Coulomb's coefficient. Default: 0.5. */
  readonly friction?: number;
  /** How it combines with another collider's. Of two rules, the later in Rapier's order wins. Default: "average". */
  readonly frictionRule?: FrictionRule;
  /** `membership << 16 | filter`, as in Rapier. Default: all groups in both. */
  readonly groups?: number;
  /** Default: false. */
  readonly selfCollision?: boolean;
  /** Default: true. */
  readonly canSleep?: boolean;
  /** Multiplies the world's gravity. Default: 1. */
  readonly gravityScale?: number;
  /** Air drag in 1/s: the share of its velocity that the body loses in a second. Default: 0. */
  readonly drag?: number;
  /** A body that is not enabled stands still, touches nothing and keeps its state. Default: true. */
  readonly enabled?: boolean;
}

export interface SoftBodyOptions extends BodySettings {
  /** The rest shape, where the body starts. */
  readonly mesh: VolumeMesh;
  /** For the elements that no region gives a material. */
  readonly material?: Material;
  /** Nodes that stay in place. Default: none. */
  readonly pinned?: NodeSelection;
  /** Such as `newmark()`, or your own. Default: the real-time integrator. */
  readonly integrator?: IntegratorFactory;
}

function checkSettings({ friction, frictionRule, groups, gravityScale, drag }: BodySettings): void {
  checkNumber(friction, "friction");
  checkNumber(groups, "groups", "any");
  checkNumber(gravityScale, "gravityScale", "any");
  checkNumber(drag, "drag");
  if (frictionRule !== undefined && !FRICTION_RULES.includes(frictionRule)) {
    throw new RangeError(`frictionRule must be one of ${FRICTION_RULES.join(", ")}, got ${frictionRule}.`);
  }
}

/** Makes an entity with `Position`, `Velocity`, `Force` and `SoftBody`. bitECS's `removeEntity` frees it. */
export function addSoftBody(world: SoftWorld, options: SoftBodyOptions): Entity {
  const engine = engineOf(world);
  const { mesh, material, integrator } = options ?? {};
  if (mesh?.kind !== "tet" && mesh?.kind !== "hex")
    throw new TypeError("mesh must be a volume mesh. Make one with createTetMesh(positions, tets).");
  if (integrator !== undefined && typeof integrator !== "function")
    throw new TypeError("integrator must be a factory, such as newmark().");
  checkSettings(options);
  const pinned = resolveNodes(mesh, mesh.positions, options.pinned ?? [], "pinned");
  const entity = addEntity(world);
  let body: Body;
  try {
    body = new Body(
      entity,
      engine.library,
      engine.solver,
      { mesh, material: material && { ...material }, pinned, integrator },
      engine.dt,
    );
  } catch (error) {
    removeEntity(world, entity);
    throw error;
  }
  const { Position, Velocity, Force, SoftBody } = world.components;
  engine.bodies[entity] = body;
  Position[entity] = body.solid.positions;
  Velocity[entity] = body.solid.velocities;
  Force[entity] = body.forces;
  SoftBody[entity] = { mesh };
  setBodySettings(world, entity, options);
  for (const component of [Position, Velocity, Force, SoftBody]) addComponent(world, entity, component);
  return entity;
}

/** Changes the settings that are given, and leaves the others. */
export function setBodySettings(world: SoftWorld, body: Entity, settings: BodySettings): void {
  const state = bodyOf(world, body);
  const { collider } = state;
  checkSettings(settings);
  const { enabled = collider.enabled, groups = collider.groups } = settings;
  if (enabled !== collider.enabled) engineOf(world).solver.separate(collider);
  collider.placed ||= groups >>> 0 !== collider.groups;
  collider.enabled = enabled;
  collider.groups = groups >>> 0;
  collider.friction = settings.friction ?? collider.friction;
  collider.frictionRule = settings.frictionRule ?? collider.frictionRule;
  collider.selfCollision = settings.selfCollision ?? collider.selfCollision;
  collider.canSleep = settings.canSleep ?? collider.canSleep;
  state.gravityScale = settings.gravityScale ?? state.gravityScale;
  state.drag = settings.drag ?? state.drag;
  wake(collider);
}

export function getBodySettings(world: SoftWorld, body: Entity): Required<BodySettings> {
  const { collider, gravityScale, drag } = bodyOf(world, body);
  const { friction, frictionRule, groups, selfCollision, canSleep, enabled } = collider;
  return { friction, frictionRule, groups, selfCollision, canSleep, gravityScale, drag, enabled };
}

/** Where something is. */
export interface Placement {
  /** In metres. */
  readonly position?: Vector;
  readonly rotation?: Quaternion;
}

export function checkPlacement({ position, rotation }: Placement): void {
  if (position !== undefined) checkVector(position, "position");
  if (rotation !== undefined) checkQuaternion(rotation, "rotation");
}

export function addPose(
  world: SoftWorld,
  entity: Entity,
  { position = [0, 0, 0], rotation = [0, 0, 0, 1] }: Placement,
): void {
  const { Pose } = world.components;
  Pose[entity] = Float64Array.of(...Array.from(position), ...Array.from(rotation));
  addComponent(world, entity, Pose);
}

/** Makes an entity with a `Pose` to attach things to. Write to the pose to move it. Default: the origin, unturned. */
export function addTarget(world: SoftWorld, placement: Placement = {}): Entity {
  engineOf(world);
  checkPlacement(placement);
  const entity = addEntity(world);
  addPose(world, entity, placement);
  return entity;
}

/** Makes an entity with `Rigid` and `Pose`, for which the rigid engine's plugin makes a body. */
export function addRigidBody(world: SoftWorld, options: RigidDescription & Placement): Entity {
  const { position, rotation, ...description } = options;
  checkNumber(description.friction, "friction");
  checkNumber(description.mass, "mass");
  const entity = addTarget(world, { position, rotation });
  try {
    world.components.Rigid[entity] = description;
    addComponent(world, entity, world.components.Rigid);
    if (!engineOf(world).rigidParties.has(entity))
      throw new Error("A rigid body needs a rigid engine. Add rapierPlugin to the world's plugins.");
  } catch (error) {
    removeEntity(world, entity);
    throw error;
  }
  return entity;
}
