import {
  addPlugin,
  addTarget,
  attach,
  contactAccess,
  createSoftWorld,
  restoreSnapshot,
  SnapshotError,
  takeSnapshot,
} from "@pliant/ecs";
import { backwardEuler } from "@pliant/integrators";
import { ContactRecord } from "@pliant/kernels";
import { addEntity, createEntityIndex, createWorld } from "bitecs";
import { expect, test } from "vitest";
import { block, createScene, DT, elastic } from "../scene.ts";
import { rewritten } from "./rewrite.ts";

const options = { integrators: { euler: backwardEuler() } };

/** Entity 1 lies on the floor, and entity 2 hangs from entity 3 by attachment 4. */
async function smallScene(size = 0.2) {
  const scene = await createScene();
  const { world, floor, add, run } = scene;
  floor();
  add(block(size, 1), elastic(1e5));
  const hanging = add(block(size, 1, [1, 1, 0]), elastic(1e5), { integrator: options.integrators.euler });
  attach(world, hanging, addTarget(world), { nodes: [0] });
  run(2 * DT);
  return scene;
}

const changed = (change) => (bytes) => rewritten(bytes, change);
const withWord = (at, value) => (bytes) => {
  const copy = bytes.slice();
  new DataView(copy.buffer).setUint32(at, value, true);
  return copy;
};
let good = new Uint8Array();
const firstSlot = ContactRecord.size / 4;

test.each([
  [/not the Uint8Array/, (bytes) => bytes.buffer],
  [/not the Uint8Array/, () => new Uint8Array(100)],
  [/version 2, and this release reads version 1/, withWord(8, 2)],
  [/should have \d+ bytes, not 500/, (bytes) => bytes.slice(0, 500)],
  [/checksum is wrong/, (bytes) => bytes.with(bytes.length - 50, bytes.at(-50) ^ 1)],
  [/limits are 1 GiB and 32 MiB/, withWord(12, 2 ** 26)],
  [/limits are 1 GiB and 32 MiB/, withWord(16, 2 ** 31)],
  [/limit is 1000000/, changed((saved) => (saved.entities = new Uint32Array(1_000_001)))],
  [/over 4000000 tets/, changed((saved) => (saved.meshes[0].elements = new Uint32Array(16_000_004)))],
  [/over 500000 contacts/, changed((saved) => (saved.pairs[0].warm.capacity = 2 ** 31))],
  [/snapshot.bodies\[1\].positions must be of type Float64Array/, changed((saved) => (saved.bodies[1].positions = []))],
  [/Velocity of entity 2 must be 24 finite/, changed((saved) => (saved.bodies[1].velocities[3] = Number.NaN))],
  [/entity 1 is dead, or is listed twice/, changed((saved) => (saved.bodies[1].entity = 1))],
  [/entity 2: Tet 0/, changed((saved) => (saved.meshes[1].elements = Uint32Array.of(0, 1, 2, 99)))],
  [/entity 2: poisson must be below 0.5/, changed((saved) => (saved.bodies[1].material.poisson = 0.7))],
  [/entity 2: .*integrator "other"/, changed((saved) => (saved.bodies[1].integrator = "other"))],
  [/entity 2: the solver's state/, changed((saved) => (saved.bodies[1].warm.solid.arrays = new Int32Array(4)))],
  [/entity 2: its mover/, changed((saved) => saved.bodies[1].warm.party.mover.fill(-1))],
  [/attachment 4 holds a node/, changed((saved) => (saved.attachments[0].ties[0].point.nodes[0] = 8))],
  [/attachment 4 lacks an end/, changed((saved) => (saved.attachments[0].target = 9))],
  [/contacts of entity 1/, changed((saved) => (saved.pairs[0].warm.contacts[firstSlot] = 8))],
  [/contacts of entity 1/, changed((saved) => (saved.pairs[0].warm.capacity = 1))],
  [/plugin "wind". Add that plugin/, changed((saved) => (saved.plugins.wind = 1))],
  [/has no Rapier world/, changed((saved) => (saved.plugins = {}))],
  [/cannot read this snapshot of Rapier 0.1.0/, changed((saved) => (saved.plugins.rapier.version = "0.1.0"))],
  [/cannot read this snapshot of Rapier/, changed((saved) => (saved.plugins.rapier.world = new Uint8Array(9)))],
  [/do not match those of Rapier/, changed((saved) => (saved.plugins.rapier.colliders[0].handle = 7))],
])("a snapshot is refused with %s, and the world is as it was", async (message, spoil) => {
  if (good.length === 0) good = takeSnapshot((await smallScene()).world, options);
  const bytes = spoil(good);
  // Its bodies have other meshes, so that those of the snapshot are built before it is refused.
  const { world } = await smallScene(0.3);
  const { heap } = contactAccess(world).solver.kernels;
  const [before, used] = [takeSnapshot(world, options), heap.used];
  const restore = () => restoreSnapshot(world, bytes, options);
  expect(restore).toThrow(message);
  expect(restore).toThrow(SnapshotError);
  expect(Buffer.compare(takeSnapshot(world, options), before)).toBe(0);
  expect(heap.used).toBe(used);
});

test("a plugin that refuses its state stops the others", async () => {
  const { world } = await smallScene();
  const calls = [];
  const pending = { apply: () => calls.push("apply"), discard: () => calls.push("discard") };
  addPlugin(world, { name: "willing", restore: () => pending });
  addPlugin(world, {
    name: "picky",
    restore() {
      throw new Error("Not today.");
    },
  });
  expect(() => restoreSnapshot(world, takeSnapshot(world, options), options)).toThrow(/plugin "picky": Not today/);
  expect(calls).toEqual(["discard"]);
});

test("what could not be restored is not stored", async () => {
  const { world, Position } = await smallScene();
  expect(() => takeSnapshot(world)).toThrow(/entity 2 has an integrator.*Name the one/);
  const kept = Position[1][4];
  Position[1][4] = Number.NaN;
  expect(() => takeSnapshot(world, options)).toThrow(/Position of entity 1/);
  Position[1][4] = kept;
  const state = { scores: new Map() };
  addPlugin(world, { name: "game", save: () => state });
  expect(() => takeSnapshot(world, options)).toThrow(/plugins.game.scores cannot be stored/);
  state.scores = state;
  expect(() => takeSnapshot(world, options)).toThrow(/plugins.game.scores.* is over 64 levels deep/);
});

test("neither call works within a step, or in a world that shares its ids", async () => {
  const { world, run } = await smallScene();
  const snapshot = takeSnapshot(world, options);
  addPlugin(world, { name: "eager", systems: { input: () => restoreSnapshot(world, snapshot, options) } });
  expect(() => run(DT)).toThrow(/a step is in its "input" phase/);
  const index = createEntityIndex();
  addEntity(createWorld(index));
  const sharing = await createSoftWorld({ world: createWorld(index) });
  expect(() => takeSnapshot(sharing)).toThrow(/shares its entity index/);
});
