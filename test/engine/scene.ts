// A world with Rapier in it, and the few words that the engine's tests are written in.
import RAPIER from "@dimforge/rapier3d-compat";
import { addSoftBody, createSoftWorld, disposeWorld, getEnergies, step } from "@pliant/ecs";
import { boxMesh } from "@pliant/meshing";
import { rapierPlugin } from "@pliant/rapier";
import { onTestFinished } from "vitest";

await RAPIER.init();

export { RAPIER };
export const { ColliderDesc, RigidBodyDesc } = RAPIER;
export const G = 9.81;
export const DT = 1 / 60;
export const ZERO = [0, 0, 0];

export const xyz = ([x, y, z]) => ({ x, y, z });
export const xyzw = ([x, y, z, w]) => ({ x, y, z, w });
export const listOf = ({ x, y, z }) => [x, y, z];
export const elastic = (young, more = {}) => ({ young, poisson: 0.3, density: 1000, ...more });

/** Gravity as it is on a slope that falls along x. */
export const tilted = (degrees) => [
  G * Math.sin((degrees * Math.PI) / 180),
  -G * Math.cos((degrees * Math.PI) / 180),
  0,
];

/** A box with the middle of its underside at `foot`. A number stands for all three axes. */
export function block(size, cells, foot = ZERO, make = boxMesh) {
  const triple = (value) => (typeof value === "number" ? [value, value, value] : value);
  const center = [foot[0], foot[1] + triple(size)[1] / 2, foot[2]];
  return make({ size: triple(size), cells: triple(cells), center });
}

/** The scene is freed when the test ends, or by `close`. */
export async function createScene({ gravity = [0, -G, 0], dt = DT, plugins = [], rapier = {} } = {}) {
  const rigid = new RAPIER.World(xyz(gravity));
  const world = await createSoftWorld({ gravity, plugins: [rapierPlugin(RAPIER, rigid, rapier), ...plugins] });
  const events = [];
  const close = () => {
    disposeWorld(world);
    if (rigid.colliders) rigid.free();
  };
  onTestFinished(close);
  const slab = (half, at, friction = 0.5, body = undefined) =>
    rigid.createCollider(
      ColliderDesc.cuboid(...half)
        .setTranslation(...at)
        .setFriction(friction),
      body,
    );
  return {
    ...world.components,
    world,
    rigid,
    close,
    slab,
    /** All that have happened in `run`. */
    events,
    /** Its top is at y = 0. */
    floor: (friction = 0.5) => slab([50, 0.5, 50], [0, -0.5, 0], friction),
    add: (mesh, material, options = {}) => addSoftBody(world, { mesh, material, ...options }),
    /** A Rapier body of the given kind with one collider. */
    rigidBody(kind, at, collider) {
      const body = rigid.createRigidBody(RigidBodyDesc[kind]().setTranslation(...at));
      rigid.createCollider(collider, body);
      return body;
    },
    energy: (body) => Object.values(getEnergies(world, body)).reduce((sum, part) => sum + part),
    /** Returns what `sample` gives after each step. */
    run: (seconds, sample = (_time) => undefined) =>
      Array.from({ length: Math.round(seconds / dt) }, (_, index) => {
        step(world, dt);
        events.push(...world.events);
        return sample((index + 1) * dt);
      }),
  };
}
