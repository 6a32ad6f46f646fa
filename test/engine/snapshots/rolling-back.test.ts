import {
  addRigidBody,
  addTarget,
  attach,
  checkSaved,
  contactAccess,
  getMaterial,
  getPinned,
  pin,
  restoreSnapshot,
  setMaterial,
  setVelocity,
  takeSnapshot,
} from "@pliant/ecs";
import { colliderOf, entityOf, rigidBodyOf } from "@pliant/rapier";
import {
  addComponent,
  addEntity,
  entityExists,
  getAllEntities,
  hasComponent,
  observe,
  onRemove,
  query,
  removeEntity,
} from "bitecs";
import { expect, test } from "vitest";
import { Sail, windPlugin } from "../../../examples/wind/wind.ts";
import { block, ColliderDesc, createScene, DT, elastic, RAPIER, xyz, ZERO } from "../scene.ts";
import { observe as look } from "./yard.ts";

const cube = (foot = ZERO) => block(0.2, 2, foot);
const playOn = (scene, steps) => scene.run(steps * DT, () => look(scene));

test("what lives on keeps its arrays, its factor, its shape and the user's components", async () => {
  const scene = await createScene();
  const { world, Position, Pose, floor, add, run } = scene;
  floor();
  const [body, hook, Health] = [add(cube([0, 0.1, 0]), elastic(1e5)), addTarget(world), []];
  addComponent(world, body, Health);
  run(DT);
  const { solver } = contactAccess(world);
  const held = () => [Position[body], Pose[hook], solver.bodies[0].solid.keeper.model, solver.colliders[0]];
  const [before, start, snapshot] = [held(), Position[body].slice(), takeSnapshot(world)];
  Pose[hook][0] = 5;
  run(0.3);
  restoreSnapshot(world, snapshot);
  for (const [index, object] of held().entries()) expect(object).toBe(before[index]);
  expect([Position[body], Pose[hook][0]]).toEqual([start, 0]);
  expect(hasComponent(world, body, Health)).toBe(true);
});

test("entities come back under their ids, later ones go, and new ones get the ids that they got before", async () => {
  const { world, SoftBody, Attachment, add } = await createScene();
  const [own, body, hook, gone] = [addEntity(world), add(cube(), elastic(1e5)), addTarget(world), addEntity(world)];
  const link = attach(world, body, hook, { nodes: [0] });
  removeEntity(world, gone);
  const snapshot = takeSnapshot(world);
  const next = [addEntity(world), addEntity(world)];
  removeEntity(world, body);
  removeEntity(world, own);
  const strangers = [add(block(0.3, 1), elastic(1e5)), addTarget(world), addEntity(world)];
  const Tag = [];
  for (const entity of strangers.slice(0, 2)) addComponent(world, entity, Tag);
  restoreSnapshot(world, snapshot);
  expect(getAllEntities(world).toSorted()).toEqual([own, body, hook, link]);
  expect([...query(world, [SoftBody])]).toEqual([body]);
  expect([...query(world, [Attachment])].map((entity) => Attachment[entity])).toEqual([{ body, target: hook }]);
  expect(query(world, [Tag])).toHaveLength(0);
  expect([addEntity(world), addEntity(world)]).toEqual(next);
});

test("a body that an observer removes along with a later entity comes back too", async () => {
  const { world, Pose, Position, add } = await createScene();
  const body = add(cube(), elastic(1e5));
  const [snapshot, start] = [takeSnapshot(world), Position[body].slice()];
  addTarget(world);
  observe(world, onRemove(Pose), () => removeEntity(world, body));
  restoreSnapshot(world, snapshot);
  expect([entityExists(world, body), Position[body]]).toEqual([true, start]);
});

test("a body that has been given a Pose since comes back without it", async () => {
  const { world, Pose, Position, add } = await createScene();
  const body = add(cube(), elastic(1e5));
  const [snapshot, start] = [takeSnapshot(world), Position[body].slice()];
  Pose[body] = Float64Array.of(0, 0, 0, 0, 0, 0, 1);
  addComponent(world, body, Pose);
  restoreSnapshot(world, snapshot);
  expect([hasComponent(world, body, Pose), Position[body]]).toEqual([false, start]);
});

test("pins and materials go back", async () => {
  const { world, add, run } = await createScene();
  const body = add(cube(), elastic(1e5), { pinned: [1] });
  const snapshot = takeSnapshot(world);
  pin(world, body, [2]);
  setMaterial(world, body, elastic(1e7));
  run(3 * DT);
  restoreSnapshot(world, snapshot);
  expect([getPinned(world, body), getMaterial(world, body)]).toEqual([[1], elastic(1e5)]);
});

test("factors that are half built, and shared between two bodies, are ready in the same step as before", async () => {
  const [scene, other] = [await createScene(), await createScene()];
  const { world, add } = scene;
  const bodies = [0, 1].map((x) => add(block(0.5, 7, [x, 0, 0]), elastic(1e5), { pinned: (_, y) => y < 0.01 }));
  const keepers = contactAccess(world).solver.bodies.map(({ solid }) => solid.keeper);
  const [snapshots, seen, work] = [[], [], []];
  for (let frame = 0; frame < 14; frame++) {
    if (frame === 1 || frame === 2) setMaterial(world, bodies[2 - frame], elastic(2e5));
    snapshots.push(takeSnapshot(world));
    work.push(keepers[0].save().workDone);
    seen.push(...playOn(scene, 1));
  }
  expect(Math.max(...work)).toBeGreaterThan(0);
  expect(work.at(-1)).toBe(0);
  for (let frame = 0; frame < 12; frame++) {
    restoreSnapshot(other.world, snapshots[frame]);
    const steps = frame < 2 ? 1 : 3;
    expect(playOn(other, steps), `from frame ${frame}`).toEqual(seen.slice(frame, frame + steps));
  }
});

test("Rapier's world, bodies, colliders, joints and controllers stay good", async () => {
  const { world, rigid, floor, rigidBody, run } = await createScene();
  const crate = rigidBody("dynamic", [0, 1, 0], ColliderDesc.ball(0.1));
  const post = rigidBody("fixed", [0.5, 1, 0], ColliderDesc.ball(0.1));
  const joint = rigid.createImpulseJoint(RAPIER.JointData.spherical(xyz([0.5, 0, 0]), xyz(ZERO)), crate, post, true);
  const [ground, controller, entity] = [floor(), rigid.createCharacterController(0.01), entityOf(world, crate)];
  const ball = addRigidBody(world, { shape: { kind: "ball", radius: 0.1 }, mass: 1, position: [3, 1, 0] });
  crate.userData = "crate";
  run(DT);
  const [snapshot, place, ballPlace] = [
    takeSnapshot(world),
    crate.translation(),
    rigidBodyOf(world, ball).translation(),
  ];
  const later = rigidBody("dynamic", [5, 1, 0], ColliderDesc.ball(0.1));
  removeEntity(world, ball);
  run(0.2);
  for (let turn = 0; turn < 2; turn++) restoreSnapshot(world, snapshot);
  expect(crate.translation()).toEqual(place);
  expect([rigidBodyOf(world, entity), joint.body1(), crate.collider(0).parent()].every((body) => body === crate)).toBe(
    true,
  );
  expect(colliderOf(world, entityOf(world, ground)) === ground && ground.parent() === null).toBe(true);
  expect([later.isValid(), rigid.bodies.len(), crate.userData]).toEqual([false, 3, "crate"]);
  expect(rigidBodyOf(world, ball).translation()).toEqual(ballPlace);
  controller.computeColliderMovement(rigidBodyOf(world, ball).collider(0), xyz([0, -5, 0]));
  expect(controller.computedMovement().y).toBeCloseTo(0.11 - ballPlace.y, 2);
  removeEntity(world, ball);
  expect(rigid.bodies.len()).toBe(2);
});

const corners = Float32Array.of(-1, 0, -1, 1, 0, -1, 1, 0, 1, -1, 0, 1, 0, -1, 0);
const cells = Int32Array.from([-9, -1, 0, 8].flatMap((x) => [-9, -1, 0, 8].flatMap((z) => [x, -1, z])));

test.each(
  Object.entries({
    "round hull": () => ColliderDesc.roundConvexHull(corners, 0.01),
    "triangle mesh": () => ColliderDesc.trimesh(corners, Uint32Array.of(0, 2, 1, 0, 3, 2)),
    heightfield: () => ColliderDesc.heightfield(1, 1, Float32Array.of(0, 0.1, 0, -0.1), xyz([2, 1, 2])),
    voxels: () => ColliderDesc.voxels(cells, xyz([0.2, 0.2, 0.2])),
    polyline: () => ColliderDesc.polyline(Float32Array.of(-1, 0, -0.05, 1, 0, -0.05, 1, 0, 0.05, -1, 0, 0.05)),
    "half-space": () => new ColliderDesc(new RAPIER.HalfSpace(xyz([0, 1, 0]))),
    compound: () =>
      ColliderDesc.compound(
        [new RAPIER.Cuboid(0.05, 0.1, 1), new RAPIER.Ball(0.1)],
        [xyz([-0.06, -0.1, 0]), xyz([0.06, -0.1, 0])],
        [0, 1].map(() => ({ x: 0, y: 0, z: 0, w: 1 })),
      ),
  }),
)("a body on a %s goes on bit for bit, in a new world and after the shape was replaced", async (_, describe) => {
  const [scene, other] = [await createScene(), await createScene()];
  const collider = scene.rigid.createCollider(describe());
  setVelocity(scene.world, scene.add(cube([0, 0.03, 0]), elastic(1e5)), [0.3, 0, 0]);
  scene.run(6 * DT);
  expect(scene.events.map(({ type }) => type)).toContain("contact-begin");
  const snapshot = takeSnapshot(scene.world);
  const expected = playOn(scene, 6);
  collider.setShape(new RAPIER.Ball(0.01));
  scene.run(DT);
  for (const restored of [scene, other]) {
    restoreSnapshot(restored.world, snapshot);
    expect(playOn(restored, 6)).toEqual(expected);
  }
});

test("a plugin's state comes back as it was saved, to the last bit", async () => {
  const state = { list: [-0, Infinity, Number.NaN, undefined, null, 5e-324], text: "é\n", bytes: Int16Array.of(-3, 4) };
  const restored = [];
  const keeper = () => ({
    name: "keeper",
    save: () => state,
    restore(_, saved) {
      checkSaved(saved, { text: String, bytes: Int16Array, "more?": [Number] }, "state");
      return { apply: () => restored.push(saved) };
    },
  });
  const [scene, other] = [await createScene({ plugins: [keeper()] }), await createScene({ plugins: [keeper()] })];
  restoreSnapshot(other.world, takeSnapshot(scene.world));
  expect(restored).toEqual([state]);
});

test("the wind example's sails come back", async () => {
  const scene = await createScene({ gravity: ZERO, plugins: [windPlugin([5, 0, 0])] });
  const { world, add } = scene;
  const [sailing, still] = [0, 1].map((y) => add(cube([0, y, 0]), elastic(1e5)));
  addComponent(world, sailing, Sail);
  Sail[sailing] = 20;
  const snapshot = takeSnapshot(world);
  const expected = playOn(scene, 3);
  removeEntity(world, sailing);
  addComponent(world, still, Sail);
  Sail.fill(1);
  restoreSnapshot(world, snapshot);
  expect(playOn(scene, 3)).toEqual(expected);
});
