import { getBounds, getCenterOfMass, getMass, getVelocity, getVolume, setVelocity, teleport } from "@pliant/ecs";
import { describe, expect, test } from "vitest";
import { countInverted, expectNear, expectWithin, largest, minus, plus, quaternion, times } from "./measure.ts";
import { block, ColliderDesc, createScene, elastic, G, listOf, RAPIER, xyz, ZERO } from "./scene.ts";

const wall = () => ColliderDesc.trimesh(Float32Array.of(0, -60, -60, 0, 60, -60, 0, 0, 90), Uint32Array.of(0, 1, 2));

describe.each([
  [0.05, 1e5],
  [0.3, 3e6],
  [1, 2e11],
])("a cube of %s m at E = %s Pa and 50 m/s", (size, young) => {
  test.each([
    ["face first, from the front", 1, 0],
    ["corner first, from behind", -1, 0.9],
  ])("neither passes a wall of no thickness nor gains speed: %s", async (_, side, angle) => {
    const { world, rigid, add, run } = await createScene({ gravity: ZERO });
    rigid.createCollider(wall());
    const body = add(block(size, 3), elastic(young));
    teleport(world, body, { position: [-2.1 * side, 0, 0], rotation: quaternion([0, 1, 1], angle) });
    setVelocity(world, body, [50 * side, 0, 0]);
    const past = run(0.6, () => side * getBounds(world, body)[side > 0 ? "max" : "min"][0]);
    expect(Math.max(...past)).toBeLessThan(0.03 * size);
    expect(Math.hypot(...getVelocity(world, body))).toBeLessThanOrEqual(50);
  });
});

test("a kinematic wall of no thickness at 50 m/s sweeps a body along", async () => {
  const { world, add, run, rigidBody } = await createScene({ gravity: ZERO });
  const bat = rigidBody("kinematicVelocityBased", [-2, 0, 0], wall());
  bat.setLinvel(xyz([50, 0, 0]), true);
  const body = add(block(0.3, 3), elastic(1e7));
  expect(Math.min(...run(0.4, () => getBounds(world, body).min[0] - bat.translation().x))).toBeGreaterThan(-0.01);
  expect(getVelocity(world, body)[0]).toBeLessThan(100);
});

test.each([0, 0.02])("two soft cubes that meet at 50 m/s, %s m off centre, do not enter each other", async (off) => {
  const { world, add, run } = await createScene({ gravity: ZERO });
  const [left, right] = [-1, 1].map((side) => add(block(0.3, 3, [side, off * side, 0]), elastic(1e7)));
  setVelocity(world, left, [25, 0, 0]);
  setVelocity(world, right, [-25, 0, 0]);
  const apart = run(0.5, () => minus(getCenterOfMass(world, right), getCenterOfMass(world, left)));
  // Off centre they spin about each other, and may end up on either side.
  expect(Math.min(...apart.slice(0, off ? 4 : 30).map(([x]) => x))).toBeGreaterThan(0.25);
  expect(Math.min(...apart.map((vector) => Math.hypot(...vector)))).toBeGreaterThan(0.27);
  expect(Math.hypot(...getVelocity(world, left))).toBeLessThanOrEqual(25);
  expectNear(plus(getVelocity(world, left), getVelocity(world, right)), ZERO, 0.05);
});

test.each([2e5, 1e7, 1e10])("an undamped cube at E = %s Pa never bounces above where it fell from", async (young) => {
  const { world, add, run, floor } = await createScene();
  floor();
  const body = add(block(0.2, 3, [0, 0.5, 0]), elastic(young, { damping: 0 }));
  expect(Math.max(...run(4, () => getCenterOfMass(world, body)[1]))).toBeLessThanOrEqual(0.6);
});

test.each([0.001, 0.03, 1, 30, 1000])(
  "a rigid ball of %s times a cube's mass strikes it and keeps the momentum",
  async (ratio) => {
    const { world, add, run, rigidBody } = await createScene({ gravity: ZERO });
    const body = add(block(0.4, 2, [0.2, -0.2, 0]), elastic(1e6));
    const mass = getMass(world, body);
    const ball = rigidBody("dynamic", [-0.3, 0.03, 0.02], ColliderDesc.ball(0.05).setMass(ratio * mass));
    ball.setLinvel(xyz([3, 0, 0]), true);
    run(1);
    const handed = times(plus(listOf(ball.linvel()), [-3, 0, 0]), -ratio);
    const inelastic = (3 * ratio) / (1 + ratio);
    expectNear(getVelocity(world, body), handed, 0.02 * inelastic);
    expect(getVelocity(world, body)[0]).toBeGreaterThan(0.9 * inelastic);
    expect(getVelocity(world, body)[0]).toBeLessThan(2 * inelastic);
  },
);

test.each([0.001, 1, 1000])(
  "a soft cube of %s times another's mass strikes it and keeps the momentum",
  async (ratio) => {
    const { world, add, run } = await createScene({ gravity: ZERO });
    const struck = add(block(0.3, 3, [0.2, 0, 0]), elastic(1e6, { density: 300 }));
    const striker = add(block(0.3, 2, [-0.3, 0.01, 0.01]), elastic(1e6, { density: 300 * ratio }));
    setVelocity(world, striker, [2, 0, 0]);
    run(1);
    const inelastic = (2 * ratio) / (1 + ratio);
    expectNear(
      getVelocity(world, struck),
      times(plus(getVelocity(world, striker), [-2, 0, 0]), -ratio),
      0.02 * inelastic,
    );
    expect(getVelocity(world, struck)[0]).toBeGreaterThan(0.95 * inelastic);
    expect(getVelocity(world, struck)[0]).toBeLessThan(2 * inelastic);
  },
);

describe("a body that starts inside something comes out gently", () => {
  test.each([
    ["a box", () => ColliderDesc.cuboid(2, 1, 2).setTranslation(0, -1, 0), 0.1],
    ["a box, wholly", () => ColliderDesc.cuboid(2, 1, 2).setTranslation(0, -1, 0), 0.5],
    ["a half-space", () => new ColliderDesc(new RAPIER.HalfSpace(xyz([0, 1, 0]))), 0.5],
    ["a ball", () => ColliderDesc.ball(3).setTranslation(0, -3, 0), 0.2],
    ["a triangle mesh", () => wall().setRotation({ x: 0, y: 0, z: Math.SQRT1_2, w: Math.SQRT1_2 }), 0.07],
  ])("%s", async (_, shape, depth) => {
    const { world, rigid, add, run } = await createScene({ gravity: ZERO });
    rigid.createCollider(shape());
    const body = add(block(0.3, 3, [0, -depth, 0]), elastic(1e6));
    expect(largest(run(3, () => Math.hypot(...getVelocity(world, body))))).toBeLessThan(2);
    expect(getBounds(world, body).min[1]).toBeGreaterThan(-0.01);
    expectWithin(getVolume(world, body), 0.027, 0.02);
  });

  test.each([
    [1e5, 0.2],
    [1e8, 0.2],
    [1e6, 0.05],
  ])("another soft body at E = %s Pa, %s m off its centre", async (young, offset) => {
    const { world, add, run } = await createScene({ gravity: ZERO });
    const bodies = [ZERO, [offset, 0.02, 0.01]].map((foot) => add(block(0.3, 3, foot), elastic(young)));
    expect(largest(run(4, () => Math.hypot(...getVelocity(world, bodies[0]))))).toBeLessThan(2);
    const [a, b] = bodies.map((body) => getCenterOfMass(world, body));
    expect(Math.hypot(...plus(a, times(b, -1)))).toBeGreaterThan(0.295);
    for (const body of bodies) expectWithin(getVolume(world, body), 0.027, 0.02);
  });
});

test.each([
  [0.15, 3e4, 0.35],
  [1, 2e6, 0.5],
])("a cube of %s m at E = %s Pa that a plate squashes to %s of its height springs back", async (size, young, ratio) => {
  const { world, add, run, floor, rigidBody, Position } = await createScene();
  floor();
  const plate = rigidBody(
    "kinematicPositionBased",
    [0, 1.2 * size, 0],
    ColliderDesc.cuboid(4, 0.5, 4).setTranslation(0, 0.5, 0),
  );
  const mesh = block(size, 4, [0, 0.001, 0]);
  const body = add(mesh, elastic(young, { poisson: 0.4 }));
  const depths = run(4, (time) => {
    const { min, max } = getBounds(world, body);
    const stroke = (1 - Math.cos(Math.PI * Math.min(time, 2))) / 2;
    plate.setNextKinematicTranslation(xyz([0, size * (1.2 - (1.2 - ratio) * stroke), 0]));
    return Math.max(-min[1], max[1] - plate.translation().y);
  });
  expect(Math.max(...depths)).toBeLessThan(0.02 * size);
  expect(countInverted(mesh, Position[body])).toBe(0);
  expectWithin(getBounds(world, body).max[1], size - (500 * G * size ** 2) / young, 0.03);
});
