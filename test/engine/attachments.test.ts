import {
  addTarget,
  attach,
  drag,
  getCenterOfMass,
  getMass,
  getRotation,
  getVelocity,
  grab,
  isSleeping,
  release,
  setVelocity,
  step,
} from "@pliant/ecs";
import { entityOf } from "@pliant/rapier";
import { entityExists, query, removeEntity } from "bitecs";
import { describe, expect, test } from "vitest";
import {
  distance,
  expectNear,
  expectWithin,
  face,
  largest,
  mean,
  meanAt,
  plus,
  pointOf,
  quaternion,
  rotate,
  times,
} from "./measure.ts";
import { block, ColliderDesc, createScene, DT, elastic, G, listOf, xyz, ZERO } from "./scene.ts";

const bar = (length, bottom) => block([0.1, length, 0.1], [2, Math.round(10 * length), 2], [0, bottom, 0]);

test.each([1e5, 1e7, 1e10])("at E = %s Pa, attached nodes are on a moving target in the same step", async (young) => {
  const { world, add, Position, Pose } = await createScene();
  const mesh = bar(0.4, -0.4);
  const [body, target, nodes] = [add(mesh, elastic(young)), addTarget(world), face(mesh, 1, 1)];
  attach(world, body, target, { nodes });
  let worst = 0;
  for (let time = DT; time < 2; time += DT) {
    const [position, rotation] = [
      [0.3 * (1 - Math.cos(4 * time)), 0.1 * time * time, 0],
      quaternion([1, 1, 0], 1 - Math.cos(2 * time)),
    ];
    Pose[target].set([...position, ...rotation]);
    step(world, DT);
    for (const node of nodes)
      worst = Math.max(
        worst,
        distance(pointOf(Position[body], node), plus(position, rotate(rotation, pointOf(mesh.positions, node)))),
      );
  }
  expect(worst).toBeLessThan(1e-4);
});

test.each(["kinematicVelocityBased", "dynamic"])(
  "attached nodes are on a %s Rapier body in the same step",
  async (kind) => {
    const { world, add, run, rigidBody, Position } = await createScene();
    const hook = rigidBody(kind, ZERO, ColliderDesc.ball(0.05).setMass(20).setSensor(true));
    hook.setLinvel(xyz([1, 0.5, 0]), true);
    hook.setAngvel(xyz([0, 1, 1]), true);
    const mesh = bar(0.3, -0.3);
    const [body, nodes] = [add(mesh, elastic(1e6)), face(mesh, 1, 1)];
    attach(world, body, entityOf(world, hook), { nodes });
    const gaps = run(1.5, () => distance(meanAt(Position[body], nodes), listOf(hook.translation())));
    expect(largest(gaps)).toBeLessThan(1e-3);
  },
);

test.each([0.1, 1, 100])(
  "a Rapier box of %s times a bar's mass hangs from it, settles and never gains energy",
  async (ratio) => {
    const { world, add, run, rigidBody, energy } = await createScene();
    const mesh = bar(0.5, 0);
    const body = add(mesh, elastic(5e6, { poisson: 0, damping: 0.02 }), { pinned: face(mesh, 1, 1), canSleep: false });
    const mass = 5 * ratio;
    const box = rigidBody("dynamic", [0, -0.11, 0], ColliderDesc.cuboid(0.1, 0.1, 0.1).setMass(mass));
    attach(world, body, entityOf(world, box), { nodes: face(mesh, 1, -1) });
    const whole = () => energy(body) + mass * (G * box.translation().y + Math.hypot(...listOf(box.linvel())) ** 2 / 2);
    const stretch = (0.5 * G * (mass + 2.5)) / (0.01 * 5e6);
    const before = whole();
    const energies = run(8, whole);
    expect(Math.max(...energies) - before).toBeLessThan(0.02 * (mass + 5) * G * stretch);
    expect(Math.abs(box.linvel().y)).toBeLessThan(2e-3);
    // At 10% strain, the law is a few percent softer than Hooke's.
    expectWithin(-0.11 - box.translation().y, stretch, ratio > 10 ? 0.1 : 0.03);
  },
);

test("a Rapier body feels the pull of a body that is thrown from it", async () => {
  const { world, add, run, rigidBody } = await createScene({ gravity: ZERO });
  const box = rigidBody("dynamic", [0, -0.2, 0], ColliderDesc.cuboid(0.1, 0.1, 0.1).setMass(9));
  const mesh = bar(0.3, 0);
  const body = add(mesh, elastic(1e6, { damping: 0.02 }));
  attach(world, body, entityOf(world, box), { nodes: face(mesh, 1, -1) });
  setVelocity(world, body, [0, 2, 0]);
  run(2);
  expectNear([box.linvel().y, getVelocity(world, body)[1]], [0.5, 0.5], 0.01);
});

test.each([1e6, 1e9])("two bars at E = %s Pa joined end to end hang like one", async (young) => {
  const { world, add, run, Position } = await createScene();
  const material = elastic(young, { poisson: 0 });
  const [upperMesh, lowerMesh] = [bar(0.5, 0.5), bar(0.5, 0)];
  const upper = add(upperMesh, material, { pinned: face(upperMesh, 1, 1) });
  const lower = add(lowerMesh, material);
  attach(world, lower, upper, { nodes: face(lowerMesh, 1, 1) });
  run(3);
  expectWithin(-meanAt(Position[lower], face(lowerMesh, 1, -1))[1], (1000 * G) / (2 * young), 0.02);
});

describe("a spring", () => {
  async function hang(options) {
    const scene = await createScene();
    const body = scene.add(block(0.2, 2, [0, -0.1, 0]), elastic(1e8));
    attach(scene.world, body, addTarget(scene.world), options);
    return { ...scene, body, drop: () => -getCenterOfMass(scene.world, body)[1] };
  }

  test.each([
    ["a point", { point: [0, 0.1, 0] }],
    ["many nodes", { nodes: (_, y) => y > 0.05 }],
  ])("at %s stretches by mg / k", async (_, where) => {
    const { run, drop } = await hang({ ...where, stiffness: 800, damping: 100 });
    run(3);
    expectWithin(drop(), (8 * G) / 800, 0.01);
  });

  test("swings with the period 2π √(m / k)", async () => {
    const { run, drop } = await hang({ point: [0, 0.1, 0], stiffness: 8 * 4 * Math.PI ** 2 });
    const drops = run(3, drop);
    expectWithin(mean(drops), G / (4 * Math.PI ** 2), 0.02);
    expectWithin(drops.indexOf(Math.max(...drops.slice(120))) + 1, 150, 0.02);
  });

  test("gives way at its maxForce", async () => {
    const { world, run, body } = await hang({ nodes: (_, y) => y > 0.05, maxForce: 2 * G });
    run(1);
    expectWithin(getVelocity(world, body)[1], -0.75 * G, 0.02);
  });
});

test("a body hung by a point swings as a pendulum", async () => {
  const { world, add, run } = await createScene({ gravity: [0.5, -G, 0] });
  const body = add(bar(1, -1), elastic(1e9));
  attach(world, body, addTarget(world), { point: [0, 0, 0] });
  const swings = run(3, () => getCenterOfMass(world, body)[0]);
  const period = 2 * Math.PI * Math.sqrt((2 * (1 / 3 + 0.01 / 12)) / G);
  expectWithin((swings.indexOf(Math.max(...swings.slice(120))) + 1) * DT, 1.5 * period, 0.02);
  expectWithin(Math.max(...swings.slice(120)), 0.5 / G, 0.05);
});

test("a sleeping body wakes when its target moves", async () => {
  const { world, add, run, Pose } = await createScene();
  const mesh = bar(0.3, -0.3);
  const [body, target] = [add(mesh, elastic(1e7)), addTarget(world)];
  attach(world, body, target, { nodes: face(mesh, 1, 1) });
  run(3);
  expect(isSleeping(world, body)).toBe(true);
  Pose[target][1] = 0.01;
  run(1);
  expectNear(getCenterOfMass(world, body), [0, -0.14, 0], 1e-3);
});

test.each([
  ["a target", ({ world }) => addTarget(world)],
  ["a soft body", ({ add }) => add(block(0.1, 1, [0, 0.01, 0]), elastic(1e7), { pinned: () => true })],
  ["a Rapier body", ({ world, rigidBody }) => entityOf(world, rigidBody("fixed", [0, 1, 0], ColliderDesc.ball(0.1)))],
])("removing %s ends its attachment, and an entity that reuses its id inherits nothing", async (_, makeTarget) => {
  const scene = await createScene();
  const { world, add, run, Attachment } = scene;
  const mesh = bar(0.3, -0.3);
  const [body, target] = [add(mesh, elastic(1e7)), makeTarget(scene)];
  attach(world, body, target, { nodes: face(mesh, 1, 1) });
  run(2);
  expect(Math.abs(getVelocity(world, body)[1])).toBeLessThan(1e-3);
  removeEntity(world, target);
  expect([addTarget(world), addTarget(world)]).toContain(target);
  expect(query(world, [Attachment])).toHaveLength(0);
  run(0.5);
  expectWithin(getVelocity(world, body)[1], -0.5 * G, 0.02);
});

test("removing a body from Rapier's own world ends its attachment", async () => {
  const { world, rigid, add, run, rigidBody } = await createScene();
  const hook = rigidBody("fixed", [0, 1, 0], ColliderDesc.ball(0.1));
  const body = add(bar(0.3, -0.3), elastic(1e7));
  const link = attach(world, body, entityOf(world, hook), { point: ZERO });
  run(2);
  rigid.removeRigidBody(hook);
  run(0.5);
  expect(entityExists(world, link)).toBe(false);
  expectWithin(getVelocity(world, body)[1], -0.5 * G, 0.02);
});

test.each([5e4, 1e9])("a hand lifts a sleeping body at E = %s Pa, carries it and throws it", async (young) => {
  const { world, add, run, floor } = await createScene();
  floor();
  const body = add(block(0.2, 3, [0, 0.001, 0]), elastic(young));
  run(3);
  const hand = grab(world, body, [0, 0.2, 0]);
  run(1, (time) => drag(world, hand, [0, 0.2 + time, 0]));
  run(1);
  expectNear(getCenterOfMass(world, body), [0, 1.1, 0], 0.03);
  expectNear(getRotation(world, body).slice(0, 3), ZERO, 0.05);
  run(2, (time) => drag(world, hand, [time, 1.2, 0]));
  release(world, hand);
  run(0.2);
  expectNear(getVelocity(world, body), [1, -0.2 * G, 0], 0.1);
  expect(entityExists(world, hand)).toBe(false);
});

test("a hand cannot drag a body through the floor, and pulls no harder than its limit", async () => {
  const { world, add, run, floor } = await createScene();
  floor();
  const body = add(block(0.2, 3, [0, 0.001, 0]), elastic(1e6));
  const hand = grab(world, body, [0, 0.2, 0]);
  drag(world, hand, [0, -5, 0]);
  run(1);
  expect(getCenterOfMass(world, body)[1]).toBeGreaterThan(0.08);
  drag(world, hand, [0, 500, 0]);
  run(0.2);
  expectNear(getVelocity(world, body), times([0, 300 - G, 0], 0.2), 3);
  expectWithin(getMass(world, body), 8, 1e-9);
});
