// Forces, impulses and torques.
import type { Body } from "../body/body.ts";
import { cross, forEachNode, massOf, meanOf, minus, overInertia, tripleAt } from "../body/mass-properties.ts";
import { checkVector } from "../checks.ts";
import type { Entity, Vector } from "../components.ts";
import { bodyOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import { pointFinder } from "./point.ts";

type Receiver = (node: number, mass: number, share: Vector) => void;

const asForce =
  ({ forces }: Body): Receiver =>
  (node, _, share) => {
    for (let axis = 0; axis < 3; axis++) forces[3 * node + axis] += share[axis];
  };

const asImpulse =
  ({ solid }: Body): Receiver =>
  (node, mass, share) => {
    for (let axis = 0; axis < 3; axis++) solid.velocities[3 * node + axis] += share[axis] / mass;
  };

function spread(body: Body, name: string, total: Vector, point: Vector | undefined, receive: Receiver): void {
  checkVector(total, `The ${name} on entity ${body.entity}`);
  if (point !== undefined) checkVector(point, `The point of the ${name} on entity ${body.entity}`);
  const found = point && pointFinder(body)(point);
  const whole = massOf(body);
  forEachNode(body, (node, mass) => {
    const weight = found ? (found.weights[found.nodes.indexOf(node)] ?? 0) : mass / whole;
    if (weight !== 0) receive(node, mass, [weight * total[0], weight * total[1], weight * total[2]]);
  });
}

function spreadMoment(body: Body, name: string, moment: Vector, receive: Receiver): void {
  checkVector(moment, `The ${name} on entity ${body.entity}`);
  const center = meanOf(body, body.solid.positions);
  const angular = overInertia(body, moment);
  forEachNode(body, (node, mass) => {
    const [x, y, z] = cross(angular, minus(tripleAt(body.solid.positions, node), center));
    receive(node, mass, [mass * x, mass * y, mass * z]);
  });
}

/** Adds a force in newtons for the next step: at a point in world space, or without one, evenly by mass. */
export function applyForce(world: SoftWorld, body: Entity, force: Vector, point?: Vector): void {
  const state = bodyOf(world, body);
  spread(state, "force", force, point, asForce(state));
}

/** Changes the momentum at once by an impulse in N s: at a point in world space, or without one, evenly by mass. */
export function applyImpulse(world: SoftWorld, body: Entity, impulse: Vector, point?: Vector): void {
  const state = bodyOf(world, body);
  spread(state, "impulse", impulse, point, asImpulse(state));
}

/** Adds a torque in N m about the centre of mass for the next step. */
export function applyTorque(world: SoftWorld, body: Entity, torque: Vector): void {
  const state = bodyOf(world, body);
  spreadMoment(state, "torque", torque, asForce(state));
}

/** Changes the angular momentum at once, in N m s. */
export function applyTorqueImpulse(world: SoftWorld, body: Entity, impulse: Vector): void {
  const state = bodyOf(world, body);
  spreadMoment(state, "torque impulse", impulse, asImpulse(state));
}
