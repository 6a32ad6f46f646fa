// Putting a body somewhere, and setting it moving.
import { wake } from "@pliant/contact";
import { multiplyQuaternions, rotateVector } from "@pliant/linalg";
import { cross, forEachNode, meanOf, minus, rotationOf, tripleAt } from "../body/mass-properties.ts";
import { checkVector } from "../checks.ts";
import type { Entity, Vector } from "../components.ts";
import { bodyOf, engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";
import { checkPlacement, type Placement } from "./frames.ts";

/**
 * Moves the centre of mass to `position` and turns the body to `rotation` from its rest shape, with its pins, its
 * deformation and its velocity. Default for either: as it is.
 */
export function teleport(world: SoftWorld, body: Entity, placement: Placement): void {
  const state = bodyOf(world, body);
  const { positions, velocities } = state.solid;
  checkPlacement(placement);
  state.takeWrites();
  const center = meanOf(state, positions);
  const drift = meanOf(state, velocities);
  const { position = center, rotation } = placement;
  const turn = Float64Array.of(0, 0, 0, 1);
  if (rotation)
    multiplyQuaternions(
      rotation,
      rotationOf(state).map((value, i) => (i < 3 ? -value : value)),
      turn,
    );
  const turned = new Float64Array(3);
  for (const [values, from, to] of [
    [positions, center, position],
    [velocities, drift, drift],
  ] as const) {
    for (let node = 0; node < state.mesh.nodeCount; node++) {
      rotateVector(turn, minus(tripleAt(values, node), from), turned);
      for (let axis = 0; axis < 3; axis++) values[3 * node + axis] = to[axis] + turned[axis];
    }
  }
  state.takeWrites();
  engineOf(world).solver.relax(state.collider);
}

/** Gives the body its rest shape and stops it. Default: where and as its mesh lies. */
export function resetToRest(world: SoftWorld, body: Entity, placement: Placement = {}): void {
  const state = bodyOf(world, body);
  checkPlacement(placement);
  state.solid.positions.set(state.mesh.positions);
  state.solid.velocities.fill(0);
  state.takeWrites();
  state.solid.forgetHistory();
  if (placement.position || placement.rotation) teleport(world, body, placement);
  engineOf(world).solver.relax(state.collider);
}

/**
 * Sets the velocity of the centre of mass in m/s. Without `angular`, the body spins and wobbles on. With it, in rad/s,
 * every node gets the velocity of that rigid motion.
 */
export function setVelocity(world: SoftWorld, body: Entity, linear: Vector, angular?: Vector): void {
  const state = bodyOf(world, body);
  const { positions, velocities } = state.solid;
  checkVector(linear, `The velocity of entity ${body}`);
  if (angular !== undefined) checkVector(angular, `The angular velocity of entity ${body}`);
  state.takeWrites();
  const center = meanOf(state, positions);
  const drift = meanOf(state, velocities);
  forEachNode(state, (node) => {
    const own = angular
      ? cross(angular, minus(tripleAt(positions, node), center))
      : minus(tripleAt(velocities, node), drift);
    for (let axis = 0; axis < 3; axis++) velocities[3 * node + axis] = linear[axis] + own[axis];
  });
  if (angular) state.solid.forgetHistory();
}

/** Wakes a body and those that fell asleep with it. Every other control does so by itself. */
export function wakeUp(world: SoftWorld, body: Entity): void {
  wake(bodyOf(world, body).collider);
}
