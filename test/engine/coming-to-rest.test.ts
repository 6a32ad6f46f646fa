// With sleeping off, so that nothing but the solver stops the motion.
import { applyImpulse, getCenterOfMass } from "@pliant/ecs";
import { describe, expect, test } from "vitest";
import { distance, largest } from "./measure.ts";
import { block, createScene, elastic, RigidBodyDesc, ZERO } from "./scene.ts";

/** The most that a body at rest moves: any node in m/s, and its centre in metres over a second. */
const [STILL, DRIFT] = [0.003, 2e-4];

async function setUp() {
  const scene = await createScene();
  const bodies = [];
  scene.floor();
  return {
    ...scene,
    add: (mesh, material) => bodies[bodies.push(scene.add(mesh, material, { canSleep: false })) - 1],
    crate(at, half, mass) {
      const body = scene.rigid.createRigidBody(
        RigidBodyDesc.dynamic()
          .setTranslation(...at)
          .setCanSleep(false),
      );
      scene.slab(half, ZERO, 0.5, body).setMass(mass);
    },
    expectRestAfter(seconds) {
      scene.run(seconds);
      const before = getCenterOfMass(scene.world, bodies.at(-1));
      const speeds = scene.run(1, () => largest(bodies.map((body) => largest(scene.Velocity[body]))));
      expect(largest(speeds)).toBeLessThan(STILL);
      expect(distance(getCenterOfMass(scene.world, bodies.at(-1)), before)).toBeLessThan(DRIFT);
    },
  };
}

test.each([
  ["a fine cube", block(0.3, 8, [0, 0.1, 0]), elastic(1e6)],
  ["a cube that keeps its volume", block(0.3, 5, [0, 0.1, 0]), elastic(1e6, { poisson: 0.49 })],
  ["a thin, fine slab", block([1, 0.04, 0.12], [40, 3, 5], [0, 0.05, 0]), elastic(1e5, { poisson: 0.45 })],
  ["a steel cube of 1 cm", block(0.01, 3, [0, 0.003, 0]), elastic(2e11)],
])("%s comes to rest", async (_, mesh, material) => {
  const { add, expectRestAfter } = await setUp();
  add(mesh, material);
  expectRestAfter(3);
});

describe("a stack of unlike meshes", () => {
  const stack = (add, size, young, count) =>
    Array.from({ length: count }, (_, n) => {
      const foot = [0.02 * size * (n % 2), size * (0.01 + 0.34 * n), 0];
      return add(block([size, size / 3, size], [2 + (n % 3), 1, 3 - (n % 2)], foot), elastic(young));
    });

  test.each([
    [0.12, 2e5, 4],
    [1.5, 1e8, 6],
    [0.5, 2e11, 6],
  ])("of %s m at E = %s Pa comes to rest", async (size, young, count) => {
    const { add, expectRestAfter } = await setUp();
    stack(add, size, young, count);
    expectRestAfter(4);
  });

  test.each([
    [0.4, 1e6, 3],
    [0.4, 1e7, 5],
  ])("of %s m at E = %s Pa comes to rest again after a kick", async (size, young, count) => {
    const { world, add, run, expectRestAfter } = await setUp();
    const top = stack(add, size, young, count).at(-1);
    run(1);
    applyImpulse(world, top, [3, 0, 0]);
    expectRestAfter(3);
  });
});

test.each([
  [1, 1e5],
  [30, 5e5],
  [1000, 1e7],
  [1000, 2e11],
])("a pad under %s times its mass, at E = %s Pa, comes to rest", async (ratio, young) => {
  const { add, crate, expectRestAfter } = await setUp();
  add(block([0.3, 0.1, 0.3], [3, 2, 3], [0, 0.001, 0]), elastic(young, { poisson: 0, density: 500 }));
  crate([0, 0.153, 0], [0.2, 0.05, 0.2], 4.5 * ratio);
  expectRestAfter(4);
});

test("a cube on a crate of a thousandth of its mass comes to rest", async () => {
  const { add, crate, expectRestAfter } = await setUp();
  crate([0, 0.1, 0], [0.3, 0.1, 0.3], 0.027);
  add(block(0.3, 3, [0, 0.22, 0]), elastic(1e6));
  expectRestAfter(3);
});
