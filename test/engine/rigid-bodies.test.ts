import {
  applyImpulse,
  getBounds,
  getCenterOfMass,
  getContacts,
  getMass,
  getVelocity,
  isSleeping,
  setVelocity,
} from "@pliant/ecs";
import { entityOf } from "@pliant/rapier";
import { removeEntity } from "bitecs";
import { expect, test } from "vitest";
import { expectNear, expectWithin, face, largest, meanAt, total } from "./measure.ts";
import { block, ColliderDesc, createScene, elastic, G, listOf, RAPIER, xyz, ZERO } from "./scene.ts";

const crate = (half, mass) => ColliderDesc.cuboid(...half).setMass(mass);

test.each([
  [0.001, 1e5],
  [1, 1e5],
  [30, 5e5],
  [1000, 1e7],
])(
  "a weight of %s times a pad's mass rests on it at E = %s Pa, and shortens it by stress / E",
  async (ratio, young) => {
    const { world, add, run, floor, rigidBody, Position } = await createScene();
    const ground = floor();
    const mesh = block([0.3, 0.1, 0.3], [3, 2, 3], [0, 0.001, 0]);
    const body = add(mesh, elastic(young, { poisson: 0, density: 500 }), { canSleep: false });
    const mass = getMass(world, body);
    const weight = rigidBody("dynamic", [0, 0.153, 0], crate([0.2, 0.05, 0.2], ratio * mass));
    run(3);
    expect(largest(run(1, () => Math.hypot(...listOf(weight.linvel()))))).toBeLessThan(2e-3);
    const [top, bottom] = [1, -1].map((side) => meanAt(Position[body], face(mesh, 1, side))[1]);
    expectWithin(0.1 - (top - bottom), (0.1 * G * mass * (ratio + 0.5)) / (0.09 * young), 0.05);
    expect(Math.abs(weight.translation().y - 0.05 - top)).toBeLessThan(2e-3);
    const below = getContacts(world, body).filter(({ other }) => other === entityOf(world, ground));
    expectWithin(total(below.map(({ force }) => force))[1], (1 + ratio) * mass * G, 0.02);
  },
);

test.each([0.001, 0.05, 1])("a crate of %s times a body's mass bears it on the floor", async (ratio) => {
  const { world, add, run, floor, rigidBody } = await createScene();
  floor();
  const box = rigidBody("dynamic", [0, 0.1, 0], crate([0.3, 0.1, 0.3], 27 * ratio));
  const body = add(block(0.3, 3, [0, 0.22, 0]), elastic(1e6));
  run(4);
  expectNear(listOf(box.translation()), [0, 0.1, 0], 0.01);
  expectNear(getCenterOfMass(world, body), [0, 0.35, 0], 0.01);
  expect(isSleeping(world, body)).toBe(true);
});

test("a body pushes a crate whose axes are locked only along the free one", async () => {
  const { world, add, run, rigidBody } = await createScene({ gravity: ZERO });
  const box = rigidBody("dynamic", [0.5, 0, 0], crate([0.1, 1, 1], 8));
  box.setEnabledTranslations(true, false, false, true);
  box.lockRotations(true, true);
  const body = add(block(0.2, 2, [0, 0.3, 0]), elastic(1e6));
  setVelocity(world, body, [2, 0.5, 0]);
  run(1);
  expect(box.linvel().x).toBeGreaterThan(0.95);
  expectWithin(box.linvel().x + getVelocity(world, body)[0], 2, 0.01);
  expectNear([box.translation().y, box.translation().z, ...listOf(box.angvel())], [0, 0, 0, 0, 0], 1e-6);
});

test("a crate locked in height bears a body in mid-air", async () => {
  const { world, add, run, rigidBody } = await createScene();
  const box = rigidBody("dynamic", [0, -0.1, 0], crate([0.5, 0.1, 0.5], 0.5));
  box.setEnabledTranslations(true, false, true, true);
  box.lockRotations(true, true);
  const body = add(block(0.3, 2, [0.1, 0.05, 0]), elastic(1e6));
  run(2);
  expectNear([getBounds(world, body).min[1], box.translation().y], [0, -0.1], 1e-3);
});

test("an off-centre blow keeps the angular momentum of a body and a plank", async () => {
  const { world, add, run, rigidBody } = await createScene({ gravity: ZERO });
  const plank = rigidBody("dynamic", ZERO, crate([0.05, 0.8, 0.2], 10).setFriction(0));
  const body = add(block(0.1, 2, [-0.3, 0.45, 0]), elastic(1e6), { friction: 0 });
  setVelocity(world, body, [2, 0, 0]);
  run(0.3);
  const impulse = 2 - getVelocity(world, body)[0];
  expect(impulse).toBeGreaterThan(1.5);
  expectWithin(10 * plank.linvel().x, impulse, 0.01);
  expectWithin(plank.principalInertia().z * plank.angvel().z, -0.5 * impulse, 0.1);
});

test("a hinged plank with limits tips under a body, and bears it", async () => {
  const { world, rigid, add, run, rigidBody } = await createScene();
  const post = rigidBody("fixed", ZERO, ColliderDesc.ball(0.01).setSensor(true));
  const plank = rigidBody("dynamic", ZERO, crate([1, 0.02, 0.3], 3).setFriction(1));
  const hinge = RAPIER.JointData.revolute(xyz(ZERO), xyz(ZERO), xyz([0, 0, 1]));
  rigid.createImpulseJoint(hinge, post, plank, true).setLimits(-0.2, 0.2);
  const body = add(block([0.3, 0.1, 0.3], 2, [0.6, 0.025, 0]), elastic(1e6), { friction: 1 });
  run(3);
  expectWithin(2 * Math.asin(plank.rotation().z), -0.2, 0.05);
  const [x, y] = getCenterOfMass(world, body);
  expectWithin(x * Math.sin(0.2) + y * Math.cos(0.2), 0.07, 0.15);
  expectNear(getVelocity(world, body), ZERO, 0.01);
});

test("a sleeping crate wakes when a body hits it", async () => {
  const { world, add, run, floor, rigidBody } = await createScene();
  floor(0.1);
  const box = rigidBody("dynamic", [1, 0.1, 0], crate([0.1, 0.1, 0.1], 2).setFriction(0.1));
  const body = add(block(0.2, 2, [0, 0.001, 0]), elastic(1e6), { friction: 0.1 });
  run(3);
  expect([box.isSleeping(), isSleeping(world, body)]).toEqual([true, true]);
  applyImpulse(world, body, [24, 0, 0]);
  run(1);
  expect(box.translation().x).toBeGreaterThan(1.5);
  expect(getBounds(world, body).max[0]).toBeLessThan(box.translation().x - 0.095);
});

test("a sleeping body wakes when a ball hits it", async () => {
  const { world, add, run, floor, rigidBody } = await createScene();
  floor(0.1);
  const body = add(block(0.2, 2, [0, 0.001, 0]), elastic(1e6), { friction: 0.1 });
  run(2);
  expect(isSleeping(world, body)).toBe(true);
  rigidBody("dynamic", [-0.5, 0.1, 0], ColliderDesc.ball(0.1).setMass(8)).setLinvel(xyz([4, 0, 0]), true);
  run(0.3);
  expect(getVelocity(world, body)[0]).toBeGreaterThan(1);
});

test("a crate that sleeps on a body falls when the body is removed", async () => {
  const { world, add, run, floor, rigidBody } = await createScene();
  floor();
  const body = add(block([0.4, 0.2, 0.4], 2, [0, 0.001, 0]), elastic(1e6));
  const box = rigidBody("dynamic", [0, 0.305, 0], crate([0.1, 0.1, 0.1], 5));
  run(4);
  expect([box.isSleeping(), isSleeping(world, body)]).toEqual([true, true]);
  expect(box.gravityScale()).toBe(1);
  removeEntity(world, body);
  run(1);
  expectWithin(box.translation().y, 0.1, 0.03);
});

test("a body that sleeps on a crate wakes when the crate is pushed", async () => {
  const { world, add, run, floor, rigidBody } = await createScene();
  floor(0);
  const box = rigidBody("dynamic", [0, 0.1, 0], crate([0.5, 0.1, 0.5], 20).setFrictionCombineRule(1).setFriction(1));
  const body = add(block([0.4, 0.125, 0.4], 2, [0, 0.202, 0]), elastic(1e6));
  run(4);
  expect(isSleeping(world, body)).toBe(true);
  box.applyImpulse(xyz([20, 0, 0]), true);
  run(1);
  expectNear([getVelocity(world, body)[0], box.linvel().x], [0.5, 0.5], 0.02);
});
