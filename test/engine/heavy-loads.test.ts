// Loads far above a body's weight, and contact between many bodies: where a solver makes energy from nowhere.
import { getBounds, getCenterOfMass, getVelocity, getVolume, setVelocity } from "@pliant/ecs";
import { materials } from "@pliant/fem-materials";
import { ballMesh } from "@pliant/meshing";
import { expect, test } from "vitest";
import { countInverted, expectNear, expectWithin, largest, random, sum } from "./measure.ts";
import { block, ColliderDesc, createScene, elastic, G, listOf, RAPIER, RigidBodyDesc, xyz } from "./scene.ts";

test.each([
  [1e6, 0.25],
  [1e7, 0.2],
  [1e8, 0.3],
  [1e10, 0.4],
])("a stiff cube at E = %s Pa that a plate squashes to %s of its height springs back", async (young, ratio) => {
  const { world, add, run, floor, rigidBody, Position } = await createScene();
  floor();
  const plate = rigidBody("kinematicPositionBased", [0, 0.85, 0], ColliderDesc.cuboid(2, 0.25, 2));
  const mesh = block(0.5, 4, [0, 0.003, 0]);
  const body = add(mesh, elastic(young, { poisson: 0.4 }));
  const depths = run(3.5, (time) => {
    const { min, max } = getBounds(world, body);
    const stroke = Math.sin((Math.PI * Math.min(time, 3)) / 3) ** 2;
    plate.setNextKinematicTranslation(xyz([0, 0.85 - (0.6 - 0.5 * ratio) * stroke, 0]));
    return Math.max(-min[1], max[1] - plate.translation().y + 0.25);
  });
  expect(Math.max(...depths)).toBeLessThan(0.01);
  expect(countInverted(mesh, Position[body])).toBe(0);
  expectWithin(getVolume(world, body), 0.125, 0.01);
});

async function dropPlateOnFoam(mass, seconds) {
  const scene = await createScene();
  scene.floor(0.7);
  const foam = scene.add(block([0.48, 0.32, 0.48], [5, 3, 5]), materials.foam, { canSleep: false });
  const plate = scene.rigidBody("dynamic", [0, 0.55, 0], ColliderDesc.cuboid(0.26, 0.04, 0.26).setMass(mass));
  const energy = () =>
    scene.energy(foam) + mass * (G * plate.translation().y + Math.hypot(...listOf(plate.linvel())) ** 2 / 2);
  const first = energy();
  expect(largest(scene.run(seconds, energy))).toBeLessThanOrEqual(first);
  return { ...scene, foam, underside: plate.translation().y - 0.04 };
}

test.each([170, 250])("a plate of %s kg that falls on foam comes to rest on top of it", async (mass) => {
  const { world, Velocity, foam, underside } = await dropPlateOnFoam(mass, 6);
  // The plate leans a little, so it is the foam's centre that tells where its top is.
  expectNear([2 * getCenterOfMass(world, foam)[1]], [underside], 0.005);
  expectWithin(0.32 - underside, (0.32 * mass * G) / (0.48 ** 2 * materials.foam.young), 0.15);
  expect(largest(Velocity[foam])).toBeLessThan(0.003);
});

test("a plate so heavy that foam buckles under it gains no energy, and leaves the foam above the floor", async () => {
  const { world, foam } = await dropPlateOnFoam(450, 4);
  expect(getBounds(world, foam).min[1]).toBeGreaterThan(-0.005);
});

test.each([
  [15, 0.51],
  [60, 1],
])("a ball gains no energy from crates of %s kg that can turn about one axis only", async (mass, height) => {
  const { world, add, run, floor, rigidBody, energy } = await createScene({ gravity: [0, -20, 0] });
  floor();
  const crates = [0, 0, 0, 1, 1, 2].map((row, n) => {
    const at = [1.5 + 0.4 * row + 0.8 * [0, 1, 2, 0, 1, 0][n], 0.35 + 0.7 * row, 0];
    return rigidBody("dynamic", at, ColliderDesc.cuboid(0.35, 0.35, 0.35).setMass(mass).setFriction(0.1));
  });
  for (const crate of crates) crate.setEnabledRotations(false, false, true, true);
  const ball = add(ballMesh({ radius: 0.5, tets: 750, center: [0, height, 0] }), elastic(2e5, { poisson: 0.42 }));
  setVelocity(world, ball, [5.5, 0, 0]);
  const first = energy(ball);
  expect(largest(run(1, () => energy(ball)))).toBeLessThanOrEqual(first);
  expect(crates[2].translation().x).toBeGreaterThan(3.3);
});

test("a light shelf that falls with a body on it lands, and bears the body", async () => {
  const { world, rigid, add, run, floor, slab } = await createScene();
  floor();
  const shelf = rigid.createRigidBody(RigidBodyDesc.fixed().setTranslation(0, 0.9, 0));
  slab([0.5, 0.1, 0.5], [0, 0, 0], 0.5, shelf).setMass(0.2);
  const body = add(block(0.2, 2, [0, 1.001, 0]), elastic(3e5, { density: 250, damping: 0.02 }));
  run(0.5);
  shelf.setBodyType(RAPIER.RigidBodyType.Dynamic, true);
  // It falls 0.8 m, and so lands at 4 m/s.
  expect(largest(run(2, () => getVelocity(world, body)[1]))).toBeLessThan(4.2);
  expectNear([shelf.translation().y, getBounds(world, body).min[1]], [0.1, 0.2], 0.005);
});

test.each([
  [5e4, 2],
  [1e8, 3],
])("a pile at E = %s Pa never has more energy than it had", async (young, seed) => {
  const { add, run, floor, slab, energy, events } = await createScene();
  const draw = random(seed);
  floor();
  for (const side of [-1.25, 1.25]) {
    slab([0.5, 10, 2], [side, 10, 0]);
    slab([2, 10, 0.5], [0, 10, side]);
  }
  const bodies = Array.from({ length: 16 }, (_, n) => {
    const [x, z] = [n % 2, (n >> 1) % 2].map((cell) => 0.72 * cell + draw.between(-0.5, -0.22));
    return add(block(0.4, 3, [x, 0.1 + 0.5 * (n >> 2), z]), elastic(young, { poisson: 0.4 }), { canSleep: false });
  });
  let least = Infinity;
  run(3, (time) => {
    const now = sum(bodies.map(energy));
    // The slack is what would lift the pile by a centimetre.
    expect(now, `at ${time} s`).toBeLessThan(least + 0.01 * G * 64 * bodies.length);
    least = Math.min(least, now);
  });
  expect(events.filter(({ type }) => type === "failure")).toEqual([]);
});
