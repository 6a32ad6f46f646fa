// Colliders that change while bodies lie on them, and what is reported of contact.
import {
  addRigidBody,
  getBounds,
  getContacts,
  getVelocity,
  isSleeping,
  setBodySettings,
  setVelocity,
  teleport,
} from "@pliant/ecs";
import { colliderOf, entityOf, rigidBodyOf } from "@pliant/rapier";
import { entityExists, removeEntity } from "bitecs";
import { describe, expect, test } from "vitest";
import { cross, expectNear, expectWithin, total } from "./measure.ts";
import { block, ColliderDesc, createScene, elastic, G, RAPIER, RigidBodyDesc, tilted, xyz, ZERO } from "./scene.ts";

/** A sleeping cube of 2 kg on a shelf at y = 0, a metre above the ground. */
async function shelved(shape = ColliderDesc.cuboid(0.5, 0.1, 0.5).setTranslation(0, -0.1, 0), bystanders = 0) {
  const scene = await createScene();
  const { world, rigid, add, run, slab } = scene;
  const ground = slab([5, 0.5, 5], [0, -1.5, 0]);
  for (let n = 0; n < bystanders; n++) slab([0.1, 0.1, 0.1], [10 + n, 0, 0]);
  const holder = rigid.createRigidBody(RigidBodyDesc.fixed());
  const shelf = rigid.createCollider(shape, holder);
  const body = add(block(0.2, 2, [0, 0.01, 0]), elastic(3e5, { density: 250, damping: 0.02 }));
  run(1.2);
  expect(isSleeping(world, body)).toBe(true);
  return { ...scene, ground, holder, shelf, body, height: () => getBounds(world, body).min[1] };
}

describe.each([0, 150])("among %i other colliders, a sleeping body follows when its shelf is", (bystanders) => {
  test.each([
    ["removed", -1, ({ rigid, shelf }) => rigid.removeCollider(shelf, true)],
    ["removed with its body", -1, ({ rigid, holder }) => rigid.removeRigidBody(holder)],
    ["disabled", -1, ({ shelf }) => shelf.setEnabled(false)],
    ["disabled with its body", -1, ({ holder }) => holder.setEnabled(false)],
    ["made a sensor", -1, ({ shelf }) => shelf.setSensor(true)],
    ["put in another group", -1, ({ shelf }) => shelf.setCollisionGroups(0x00010000)],
    ["left out of the solver's groups", -1, ({ shelf }) => shelf.setSolverGroups(0)],
    ["moved away", -1, ({ holder }) => holder.setTranslation(xyz([3, 0, 0]), true)],
    ["lowered", -0.3, ({ holder }) => holder.setTranslation(xyz([0, -0.3, 0]), true)],
    ["raised into it", 0.05, ({ shelf }) => shelf.setTranslationWrtParent(xyz([0, -0.05, 0]))],
    ["made thinner", -0.08, ({ shelf }) => shelf.setHalfExtents(xyz([0.5, 0.02, 0.5]))],
    ["made thicker", 0.04, ({ shelf }) => shelf.setHalfExtents(xyz([0.5, 0.14, 0.5]))],
    ["given another shape", -0.05, ({ shelf }) => shelf.setShape(new RAPIER.Cylinder(0.05, 1))],
    ["made dynamic", -0.8, ({ holder }) => holder.setBodyType(RAPIER.RigidBodyType.Dynamic, true)],
    ["covered by a new collider", 0.03, ({ slab }) => slab([1, 0.1, 1], [0, -0.07, 0])],
  ])("%s", async (_, expected, change) => {
    const scene = await shelved(undefined, bystanders);
    change(scene);
    scene.run(1.5);
    expectNear([scene.height()], [expected], 0.01);
  });
});

test("a body falls through voxels that are cleared, down to the last", async () => {
  const shape = ColliderDesc.voxels(Int32Array.of(0, -1, 0, 0, -2, 0), xyz([1, 0.25, 1])).setTranslation(-0.5, 0, -0.5);
  const { shelf, run, height } = await shelved(shape);
  shelf.setVoxel(0, -1, 0, false);
  run(1.5);
  expectNear([height()], [-0.25], 0.002);
  shelf.setVoxel(0, -2, 0, false);
  run(1.5);
  expectNear([height()], [-1], 0.002);
});

test("a body follows a round shelf's radius, height and rounding", async () => {
  const { shelf, run, height } = await shelved(ColliderDesc.roundCylinder(0.1, 0.5, 0.1).setTranslation(0, -0.2, 0));
  shelf.setRoundRadius(0.05);
  run(1);
  expectNear([height()], [-0.05], 0.002);
  shelf.setHalfHeight(0.02);
  run(1);
  expectNear([height()], [-0.13], 0.002);
});

test("a shelf that is enabled again bears again", async () => {
  const { world, shelf, body, run, height } = await shelved();
  shelf.setEnabled(false);
  run(1);
  shelf.setEnabled(true);
  teleport(world, body, { position: [0, 0.2, 0] });
  run(1);
  expectNear([height()], [0], 0.002);
});

test("a body and a collider meet only if each is in the other's filter", async () => {
  const { world, shelf, body, run, height } = await shelved();
  shelf.setCollisionGroups(0x80000003);
  setBodySettings(world, body, { groups: 0x00028001 });
  run(1);
  expectNear([height()], [0], 0.002);
  setBodySettings(world, body, { groups: 0x00020001 });
  run(1.5);
  expectNear([height()], [-1], 0.002);
});

test("soft bodies in groups that do not meet pass through each other", async () => {
  const { world, add, run } = await createScene({ gravity: ZERO });
  const [left] = [-1, 1].map((side) => add(block(0.2, 1, [0.3 * side, 0, 0]), elastic(1e6), { groups: 0x00010002 }));
  setVelocity(world, left, [1, 0, 0]);
  run(1);
  expectNear(getVelocity(world, left), [1, 0, 0], 1e-6);
});

describe("reports", () => {
  test("the forces under a resting body of 2 kg are its weight, awake and asleep", async () => {
    const { world, shelf, body, run } = await shelved();
    for (const canSleep of [true, false]) {
      setBodySettings(world, body, { canSleep });
      run(1);
      const contacts = getContacts(world, body);
      expect(isSleeping(world, body)).toBe(canSleep);
      expectNear(total(contacts.map(({ force }) => force)), [0, 2 * G, 0], 0.02 * 2 * G);
      expectNear(total(contacts.map(({ point, force }) => cross(point, force))), ZERO, 0.02);
      for (const { other, point, normal } of contacts) {
        expect(colliderOf(world, other)).toBe(shelf);
        expectNear([point[1], ...normal], [0, 0, 1, 0], 2e-3);
      }
    }
  });

  test("the forces on a slope include friction, and two soft bodies feel opposite ones", async () => {
    const gravity = tilted(15);
    const { world, add, run, floor } = await createScene({ gravity });
    floor();
    const lower = add(block([0.4, 0.1, 0.4], 2, [0, 0.001, 0]), elastic(1e6));
    const upper = add(block([0.2, 0.1, 0.2], 2, [0, 0.103, 0]), elastic(1e6));
    run(2);
    const between = (body, from) => getContacts(world, body).filter(({ other }) => other === from);
    expectNear(
      total(between(lower, upper).map(({ force }) => force)),
      gravity.map((value) => 4 * value),
      0.5,
    );
    expectNear(
      total(between(upper, lower).map(({ force }) => force)),
      gravity.map((value) => -4 * value),
      0.5,
    );
    for (const { point, normal } of between(upper, lower)) expectNear([point[1], normal[1]], [0.1, 1], 0.02);
  });

  test("contact begins once and ends once, and names the other party", async () => {
    const { world, rigid, shelf, ground, body, run, events } = await shelved();
    const other = entityOf(world, shelf);
    expect(events.splice(0)).toEqual([{ type: "contact-begin", body, other }]);
    shelf.setHalfExtents(xyz([0.6, 0.1, 0.6]));
    run(0.5);
    expect(events).toEqual([]);
    rigid.removeCollider(shelf, true);
    run(1);
    expect(events.slice(0, 2)).toEqual([
      { type: "contact-end", body, other },
      { type: "contact-begin", body, other: entityOf(world, ground) },
    ]);
    expect(entityExists(world, other)).toBe(false);
  });

  test("two soft bodies each get their events", async () => {
    const { world, add, run, events } = await createScene({ gravity: ZERO });
    const [a, b] = [-1, 1].map((side) => add(block(0.2, 2, [0.2 * side, 0, 0]), elastic(1e5)));
    setVelocity(world, a, [1, 0, 0]);
    run(2);
    expect(events).toEqual(
      ["contact-begin", "contact-end"].flatMap((type) => [
        { type, body: a, other: b },
        { type, body: b, other: a },
      ]),
    );
  });

  test.each([
    ["a box that it fits in", () => ColliderDesc.cuboid(1, 0.5, 1)],
    ["a ball that fits in it", () => ColliderDesc.ball(0.03)],
    [
      "a sheet",
      () =>
        ColliderDesc.triangle(
          ...[
            [-1, 0, -1],
            [1, 0, -1],
            [0, 0, 1],
          ].map(xyz),
        ),
    ],
  ])("a body falls freely through a sensor, which reports it once: %s", async (_, shape) => {
    const { world, rigid, add, run, events } = await createScene({ gravity: [0, -1, 0] });
    const sensor = rigid.createCollider(shape().setSensor(true));
    const body = add(block(0.3, 2, [0.02, 0.6, 0.04]), elastic(1e6));
    run(2, () => expect(getContacts(world, body)).toEqual([]));
    const other = entityOf(world, sensor);
    expect(events).toEqual(["sensor-enter", "sensor-exit"].map((type) => ({ type, body, other })));
    expectNear(getVelocity(world, body), [0, -2, 0], 1e-5);
  });

  test("Rapier's own events reach the queue that the plugin was given", async () => {
    const eventQueue = new RAPIER.EventQueue(false);
    const { run, floor, rigidBody } = await createScene({ rapier: { eventQueue } });
    floor();
    rigidBody("dynamic", [0, 0.2, 0], ColliderDesc.ball(0.1).setActiveEvents(RAPIER.ActiveEvents.COLLISION_EVENTS));
    run(0.5);
    const started = [];
    eventQueue.drainCollisionEvents((_first, _second, begins) => started.push(begins));
    eventQueue.free();
    expect(started).toEqual([true]);
  });
});

describe("addRigidBody", () => {
  const plate = [-1, 0.1, -1, 1, 0.1, -1, 1, 0.1, 1, -1, 0.1, 1];

  test.each([
    [{ kind: "box", size: [1, 0.2, 1] }, 0.1],
    [{ kind: "ball", radius: 1 }, 1],
    [{ kind: "capsule", radius: 1, height: 2.4 }, 1.2],
    [{ kind: "cylinder", radius: 1, height: 0.4 }, 0.2],
    [{ kind: "hull", positions: [...plate, 0, -1, 0] }, 0.1],
    [{ kind: "mesh", positions: plate, triangles: [0, 1, 2, 0, 2, 3] }, 0.1],
  ])("makes a shape of the size given (%#)", async (shape, top) => {
    const { world, add, run, events } = await createScene();
    const other = addRigidBody(world, { shape, position: [0, -top, 0] });
    const body = add(block([0.2, 0.05, 0.2], [2, 1, 2], [0, 0.01, 0]), elastic(1e7));
    run(1);
    expectNear([getBounds(world, body).min[1]], [0], 2e-3);
    expect(events[0]).toEqual({ type: "contact-begin", body, other });
  });

  test("a dynamic body shows its pose, and leaves Rapier with its entity", async () => {
    const { world, rigid, run, Pose } = await createScene();
    const ball = addRigidBody(world, { shape: { kind: "ball", radius: 0.1 }, mass: 3, position: [1, 0, 2] });
    run(1);
    expectNear(Pose[ball], [1, -G / 2, 2, 0, 0, 0, 1], 0.03);
    expectWithin(rigidBodyOf(world, ball).mass(), 3, 1e-6);
    removeEntity(world, ball);
    expect([rigid.bodies.len(), rigid.colliders.len(), rigidBodyOf(world, ball)]).toEqual([0, 0, undefined]);
    run(0.1);
  });

  test.each([
    ["kinematic", 1],
    ["fixed", 0],
  ])("a %s body goes where its Pose says, and drags what lies on it by %s m/s", async (motion, speed) => {
    const { world, add, run, Pose } = await createScene();
    const belt = addRigidBody(world, { shape: { kind: "box", size: [6, 0.2, 2] }, motion, position: [0, -0.1, 0] });
    const body = add(block([0.2, 0.1, 0.2], 2, [0, 0.001, 0]), elastic(1e6));
    run(1, (time) => Pose[belt].set([time]));
    expectNear([getVelocity(world, body)[0], rigidBodyOf(world, belt).translation().x], [speed, 59 / 60], 0.01);
  });
});
