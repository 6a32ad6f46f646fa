// The files in `samples` were written by version 1, from the world of tools/fuzz/src/snapshot-scene.ts as it then was.
// They must open in every release, so never write them again.
import { readFileSync } from "node:fs";
import * as ecs from "@pliant/ecs";
import { backwardEuler } from "@pliant/integrators";
import { colliderOf, rigidBodyOf } from "@pliant/rapier";
import { getAllEntities, removeEntity } from "bitecs";
import { expect, onTestFinished, test } from "vitest";
import { expectNear, expectWithin, total } from "../measure.ts";
import { block, createScene, DT, elastic, G } from "../scene.ts";
import { fromAnotherRelease } from "./rewrite.ts";

const options = { integrators: { euler: backwardEuler() } };
const sample = (name) => readFileSync(new URL(`samples/${name}.snapshot`, import.meta.url));
const [BASE, TOP, HANGING, TIED, HOOK, HELD, HAND] = [1, 2, 3, 4, 5, 8, 9];

test("a snapshot of version 1 opens whole, and runs on", async () => {
  const world = await ecs.createSoftWorld({ gravity: [0, 0, 0] });
  onTestFinished(() => ecs.disposeWorld(world));
  ecs.restoreSnapshot(world, sample("version-1"), options);
  const { Position, Velocity, Force, SoftBody, Pose, Attachment } = world.components;
  expect([getAllEntities(world).length, [...world.gravity]]).toEqual([10, [0, -G, 0]]);
  expect([Position[TIED][0], Velocity[TIED][1]]).toEqual([0.8930638978630543, 0.09743751334995385]);
  expect([Force[HELD][0], Velocity[HELD][2], Pose[HAND][1]]).toEqual([3, 0.25, 1.1]);
  expect({ ...Attachment }).toEqual({
    6: { body: HANGING, target: HOOK },
    7: { body: TIED, target: HANGING },
    9: { body: HELD, target: HAND },
  });
  expect([SoftBody[TIED].mesh.kind, ecs.selectNodes(world, HANGING, "corner")]).toEqual(["hex", [7]]);
  expect([...SoftBody[HANGING].mesh.elementSets.get("first")]).toEqual([0]);
  expect([ecs.getMaterial(world, HANGING), ecs.getMaterial(world, HANGING, "core")]).toEqual([
    elastic(1e5),
    elastic(4e4),
  ]);
  expect(ecs.getPinned(world, BASE)).toEqual([0, 1, 4, 5]);
  expect([TOP, HANGING, HELD, 10].map((body) => ecs.getBodySettings(world, body))).toMatchObject([
    { friction: 0.8 },
    { selfCollision: true, canSleep: false, drag: 2 },
    { groups: 0x10001 },
    { enabled: false },
  ]);

  const asleep = Position[TOP].slice();
  for (let frame = 0; frame < 60; frame++) {
    ecs.step(world, DT);
    expect(world.events).toEqual([]);
  }
  expect([Position[TOP], ecs.isSleeping(world, BASE)]).toEqual([asleep, true]);
  expectNear(ecs.getCenterOfMass(world, HELD), [2, 1.1, 0], 0.01);
  expectNear(ecs.getCenterOfMass(world, TIED), [1, 0.56, 0], 0.04);
  ecs.wakeUp(world, TOP);
  expect(ecs.isSleeping(world, BASE)).toBe(false);
});

test("a snapshot of version 1 with Rapier 0.21 in it opens whole, and runs on", async () => {
  const { world, rigid, Rigid, Pose, run, events } = await createScene();
  const [cube, crate] = [10, 11];
  ecs.restoreSnapshot(world, sample("version-1-rapier"), options);
  expect([rigid.colliders.len(), Rigid[crate].mass, Pose[crate][1]]).toEqual([3, 1, 0.2507513165473938]);
  expect([...colliderOf(world, 13).shape.vertices]).toEqual([6, 0, 0, 7, 0, 0]);
  run(0.5);
  expectNear([rigidBodyOf(world, crate).translation().y], [0.25], 2e-3);
  const floorForces = ecs.getContacts(world, cube).filter(({ other }) => other === 12);
  expectWithin(total(floorForces.map(({ force }) => force))[1], 9 * G, 0.02);
  expect(events).toEqual([]);
});

test("another release's snapshot goes on from the same state, and its sleepers wake when they should", async () => {
  const [scene, other] = [await createScene(), await createScene()];
  const shelf = ecs.addRigidBody(scene.world, { shape: { kind: "box", size: [1, 1, 1] }, position: [0, -0.5, 0] });
  scene.slab([5, 0.5, 1], [6, -0.5, 0]);
  const [lying, struck] = [0, 8].map((x) => scene.add(block(0.2, 2, [x, 0, 0]), elastic(1e6)));
  scene.run(1.5);
  const sliding = scene.add(block(0.2, 2, [2, 0, 0]), elastic(1e6));
  ecs.setVelocity(scene.world, sliding, [2, 0, 0]);
  scene.run(0.1);
  const snapshot = fromAnotherRelease(ecs.takeSnapshot(scene.world));
  expect(ecs.restoreSnapshot(other.world, snapshot)).toEqual({ exact: false });
  expect([other.Position, other.Velocity]).toEqual([scene.Position, scene.Velocity]);
  for (const { run } of [scene, other]) run(0.5);
  expectNear(ecs.getCenterOfMass(other.world, sliding), ecs.getCenterOfMass(scene.world, sliding), 0.01);
  expect([other.events, ecs.isSleeping(other.world, lying), ecs.isSleeping(other.world, struck)]).toEqual([
    [],
    true,
    true,
  ]);
  removeEntity(other.world, shelf);
  ecs.teleport(other.world, sliding, { position: [8, 0.35, 0] });
  other.run(0.4);
  expect(ecs.getCenterOfMass(other.world, lying)[1]).toBeLessThan(-0.5);
  expectNear([ecs.getCenterOfMass(other.world, sliding)[1]], [0.3], 0.01);
});
