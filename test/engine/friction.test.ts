import { boundarySurface } from "@pliant/core-mesh";
import {
  getAngularVelocity,
  getBounds,
  getCenterOfMass,
  getContacts,
  getRotation,
  getVelocity,
  setBodySettings,
  setVelocity,
} from "@pliant/ecs";
import { ballMesh, meshSurface } from "@pliant/meshing";
import { expect, test } from "vitest";
import { distance, expectNear, expectWithin, largest, total } from "./measure.ts";
import { block, ColliderDesc, createScene, elastic, G, RAPIER, tilted, xyz, ZERO } from "./scene.ts";

const tile = (size) => block([size, 0.4 * size, size], [3, 2, 3], [0, 0.001, 0]);

function accelerationOf({ world, run }, body) {
  run(0.5);
  const before = getVelocity(world, body)[0];
  run(1);
  return getVelocity(world, body)[0] - before;
}

test.each([
  [0.05, 3e4, 30, 0.3],
  [0.3, 2e6, 15, 0],
  [0.3, 2e6, 40, 0.7],
  [3, 2e11, 25, 0.35],
])(
  "a block of %s m at E = %s Pa slides down %s° at friction %s as Coulomb says",
  async (size, young, degrees, friction) => {
    const gravity = tilted(degrees);
    const scene = await createScene({ gravity });
    scene.floor(friction);
    const body = scene.add(tile(size), elastic(young), { friction });
    expectWithin(accelerationOf(scene, body), gravity[0] + friction * gravity[1], 0.05);
  },
);

test.each([
  ["average", "Average", 0.4],
  ["average", "Min", 0.2],
  ["multiply", "Min", 0.12],
  ["min", "Max", 0.6],
])("the rules %s and %s combine frictions of 0.2 and 0.6 to %s", async (frictionRule, theirs, combined) => {
  const gravity = tilted(40);
  const scene = await createScene({ gravity });
  scene.floor(0.6).setFrictionCombineRule(RAPIER.CoefficientCombineRule[theirs]);
  const body = scene.add(tile(0.3), elastic(1e7), { friction: 0.2, frictionRule });
  expectWithin(accelerationOf(scene, body), gravity[0] + combined * gravity[1], 0.02);
});

test.each([
  [0.1, 5e4],
  [0.4, 1e6],
  [2, 1e10],
])("a block of %s m at E = %s Pa on a 20° slope at friction 0.8 moves under 1 mm in a minute", async (size, young) => {
  const { world, add, run, floor } = await createScene({ gravity: tilted(20) });
  floor(0.8);
  const body = add(tile(size), elastic(young), { friction: 0.8, canSleep: false });
  run(2);
  const start = getCenterOfMass(world, body);
  run(60);
  expect(distance(getCenterOfMass(world, body), start)).toBeLessThan(1e-3);
});

test("a block held between two pads moves under 1 mm in a minute", async () => {
  const { world, add, run, rigidBody } = await createScene({ gravity: ZERO });
  const pad = () => ColliderDesc.cuboid(0.05, 0.3, 0.3).setFriction(0.8);
  const pads = [-1, 1].map((side) => [side, rigidBody("kinematicPositionBased", [0.152 * side, 0.1, 0], pad())]);
  const body = add(block(0.2, 3), elastic(3e5), { friction: 0.8, canSleep: false });
  run(0.5, (time) => {
    for (const [side, own] of pads) own.setNextKinematicTranslation(xyz([side * (0.152 - 0.024 * time), 0.1, 0]));
  });
  world.gravity[1] = -G;
  run(1);
  const start = getCenterOfMass(world, body);
  run(60);
  expect(start[1]).toBeGreaterThan(0.095);
  expect(distance(getCenterOfMass(world, body), start)).toBeLessThan(1e-3);
});

test.each([1e5, 1e7, 2e11])("a cube at E = %s Pa with sleeping off stops and does not wander", async (young) => {
  const { world, add, run, floor, Position, Velocity } = await createScene();
  floor();
  const body = add(block(0.3, 3, [0, 0.1, 0]), elastic(young), { canSleep: false });
  run(4);
  const start = Position[body].slice();
  expect(largest(run(20, () => largest(Velocity[body])))).toBeLessThan(1e-3);
  expectNear(Position[body], start, 1e-4);
  expect(Math.abs(getBounds(world, body).min[1])).toBeLessThan(1e-3);
});

test("a block that stuck slides once its friction is lowered, though it slept", async () => {
  const gravity = tilted(20);
  const scene = await createScene({ gravity });
  scene.floor(0.4);
  const body = scene.add(tile(0.3), elastic(1e6), { friction: 1 });
  scene.run(2);
  setBodySettings(scene.world, body, { friction: 0 });
  expectWithin(accelerationOf(scene, body), gravity[0] + 0.2 * gravity[1], 0.03);
});

test("a thrown block stops after v² / 2µg", async () => {
  const { world, add, run, floor } = await createScene();
  floor();
  const body = add(tile(0.4), elastic(1e7));
  run(0.3);
  setVelocity(world, body, [3, 0, 4]);
  run(2);
  const [x, , z] = getCenterOfMass(world, body);
  expectWithin(Math.hypot(x, z), 25 / G, 0.04);
  expectWithin(x / z, 0.75, 0.01);
});

test.each(["kinematicVelocityBased", "kinematicPositionBased"])("a %s platform carries a block along", async (kind) => {
  const { world, add, run, rigidBody } = await createScene();
  const platform = rigidBody(kind, [0, -0.1, 0], ColliderDesc.cuboid(2, 0.1, 2));
  const body = add(tile(0.3), elastic(1e6));
  run(1.5);
  platform.setLinvel(xyz([0.6, 0.2, 0]), true);
  run(2, (time) => platform.setNextKinematicTranslation(xyz([0.6 * time, 0.2 * time - 0.1, 0])));
  expectNear(getVelocity(world, body), [0.6, 0.2, 0], 0.005);
});

test("a turntable turns a block with it", async () => {
  const { world, add, run, rigidBody } = await createScene();
  rigidBody("kinematicVelocityBased", [0, -0.1, 0], ColliderDesc.cylinder(0.1, 2)).setAngvel(xyz([0, 1, 0]), true);
  const body = add(block([0.3, 0.1, 0.3], 2, [0.8, 0.001, 0]), elastic(1e6));
  run(1);
  const radius = () => Math.hypot(...getCenterOfMass(world, body).with(1, 0));
  const before = radius();
  run(6);
  expectNear(getAngularVelocity(world, body), [0, 1, 0], 0.02);
  expectWithin(radius(), before, 0.01);
});

test("a meshed ball rolls down a slope without slipping", async () => {
  const gravity = tilted(15);
  const scene = await createScene({ gravity });
  scene.floor(1);
  const surface = boundarySurface(ballMesh({ radius: 0.25, center: [0, 0.255, 0], tets: 6000 }));
  const body = scene.add(meshSurface(surface, { tets: 1500 }), elastic(2e6), { friction: 1 });
  // A solid sphere gains 5/7 of g sin θ. Facets and viscosity can only take from that.
  const share = accelerationOf(scene, body) / ((5 / 7) * gravity[0]);
  expect(share).toBeGreaterThan(0.8);
  expect(share).toBeLessThan(1.02);
  expectWithin(-0.25 * getAngularVelocity(scene.world, body)[2], getVelocity(scene.world, body)[0], 0.05);
});

test("a meshed box lies flat", async () => {
  const { world, add, run, floor } = await createScene();
  floor();
  const body = add(meshSurface(boundarySurface(block([0.5, 0.2, 0.3], 1, [0, 0.02, 0])), { tets: 400 }), elastic(1e7));
  run(2);
  const { min, max } = getBounds(world, body);
  expectNear(getRotation(world, body).slice(0, 3), ZERO, 2e-3);
  expectNear([min[1], max[1]], [0, 0.2], 2e-3);
  expectWithin(total(getContacts(world, body).map(({ force }) => force))[1], 30 * G, 0.02);
});
