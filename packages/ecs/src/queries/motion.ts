// A body as a whole.
import { type Bounds, elementVolumes } from "@pliant/core-mesh";
import { measureElements } from "@pliant/integrators/internal";
import {
  angularMomentumOf,
  dot,
  forEachNode,
  massOf,
  meanOf,
  overInertia,
  rotationOf,
  tripleAt,
} from "../body/mass-properties.ts";
import type { Entity } from "../components.ts";
import { bodyOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";

/** The body's mass in kg, pinned nodes included. */
export function getMass(world: SoftWorld, body: Entity): number {
  return massOf(bodyOf(world, body));
}

/** The centre of mass in metres, in world space. */
export function getCenterOfMass(world: SoftWorld, body: Entity): [number, number, number] {
  const state = bodyOf(world, body);
  return meanOf(state, state.solid.positions);
}

/** The quaternion `x, y, z, w` that best turns the rest shape to the present one. */
export function getRotation(world: SoftWorld, body: Entity): [number, number, number, number] {
  const [x, y, z, w] = rotationOf(bodyOf(world, body));
  return [x, y, z, w];
}

/** The velocity of the centre of mass in m/s. */
export function getVelocity(world: SoftWorld, body: Entity): [number, number, number] {
  const state = bodyOf(world, body);
  return meanOf(state, state.solid.velocities);
}

/** The angular velocity in rad/s, in world axes: that of a rigid body of the same shape and angular momentum. */
export function getAngularVelocity(world: SoftWorld, body: Entity): [number, number, number] {
  const state = bodyOf(world, body);
  return overInertia(state, angularMomentumOf(state));
}

/** The box around the body in metres, in world space. */
export function getBounds(world: SoftWorld, body: Entity): Bounds {
  const state = bodyOf(world, body);
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  forEachNode(state, (node) => {
    for (let axis = 0; axis < 3; axis++) {
      min[axis] = Math.min(min[axis], state.solid.positions[3 * node + axis]);
      max[axis] = Math.max(max[axis], state.solid.positions[3 * node + axis]);
    }
  });
  return { min, max };
}

/** The present volume in m³. An inverted element counts against it. */
export function getVolume(world: SoftWorld, body: Entity): number {
  const { mesh, positions } = bodyOf(world, body).solid;
  return elementVolumes(mesh, positions).reduce((sum, volume) => sum + volume);
}

/** Whether the body is at rest and not being solved. A write to a component wakes it in the next step. */
export function isSleeping(world: SoftWorld, body: Entity): boolean {
  return bodyOf(world, body).collider.sleepers !== undefined;
}

/** A body's energies in joules. */
export interface Energies {
  /** Of all motion, spin and wobble included. */
  readonly kinetic: number;
  /** Stored in the deformation. */
  readonly elastic: number;
  /** Potential energy, which is 0 at the world's origin. */
  readonly gravitational: number;
}

/** A body's present energies in joules. An attachment's spring is not counted. */
export function getEnergies(world: SoftWorld, body: Entity): Energies {
  const state = bodyOf(world, body);
  const { solid, driver } = state;
  state.takeWrites();
  let kinetic = 0;
  let gravitational = 0;
  forEachNode(state, (node, mass) => {
    kinetic += (mass * dot(tripleAt(solid.velocities, node), tripleAt(solid.velocities, node))) / 2;
    gravitational -= mass * state.gravityScale * dot(world.gravity, tripleAt(solid.positions, node));
  });
  driver?.load();
  return { kinetic, elastic: driver?.integrator.elasticEnergy?.() ?? measureElements(solid), gravitational };
}

/** How the body's last step went, and its energies after it. */
export function getStepReport(
  world: SoftWorld,
  body: Entity,
): { iterations: number; converged: boolean; energies: Energies } {
  const { solid, driver } = bodyOf(world, body);
  const { iterations, converged } = driver?.report ?? solid.report();
  return { iterations, converged, energies: getEnergies(world, body) };
}
