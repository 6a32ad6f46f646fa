import { addSoftBody, attach, contactAccess, createSoftWorld, disposeWorld, getThreads, step } from "@pliant/ecs";
import { rapierPlugin } from "@pliant/rapier";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { face } from "./measure.ts";
import { block, ColliderDesc, DT, elastic, G, RAPIER, RigidBodyDesc, xyz } from "./scene.ts";

/** The index in the memory of the count of workers that are inside a job: the sixth word of the pool. */
const ACTIVE = 16 + 5;

afterEach(() => vi.unstubAllGlobals());

/** A heap of cubes under a crate, cubes that lie alone, and a long beam with a cube tied to it. */
async function busyWorld(threads) {
  const rigid = new RAPIER.World(xyz([0, -G, 0]));
  const world = await createSoftWorld({ threads, plugins: [rapierPlugin(RAPIER, rigid)] });
  onTestFinished(() => disposeWorld(world));
  rigid.createCollider(ColliderDesc.cuboid(50, 0.5, 50).setTranslation(0, -0.5, 0));
  const crate = rigid.createRigidBody(RigidBodyDesc.dynamic().setTranslation(0, 0.9, 0));
  rigid.createCollider(ColliderDesc.cuboid(0.2, 0.05, 0.2).setMass(5), crate);
  const add = (mesh, young, options) => addSoftBody(world, { mesh, material: elastic(young), ...options });
  for (let n = 0; n < 12; n++) add(block(0.2, 2, [0.21 * (n % 4) + 0.07 * (n >> 2), 0.01 + 0.25 * (n >> 2), 0]), 2e5);
  for (let n = 0; n < 6; n++) add(block(0.2, 2, [n, 0.02 * n, 3]), 1e6);
  const mesh = block([2, 0.2, 0.2], [40, 3, 3], [0, 2, -3]);
  const beam = add(mesh, 1e7, { pinned: face(mesh, 0, -1) });
  attach(world, add(block(0.2, 2, [0.9, 1.8, -3]), 1e6), beam, { nodes: (_, y) => y > 1.99 });
  return world;
}

const stateOf = ({ components }) => [Object.values(components.Position), Object.values(components.Velocity)];

test("any number of threads gives the same bits, also after the memory has grown", async () => {
  const states = [];
  for (const threads of [1, 2, 3]) {
    const world = await busyWorld(threads);
    expect(getThreads(world)).toEqual({ count: threads });
    for (let n = 0; n < 40; n++) {
      if (n === 20) addSoftBody(world, { mesh: block(1, 10, [0, 0.01, 6]), material: elastic(1e6) });
      step(world, DT);
    }
    states.push(stateOf(world));
  }
  expect(states[1]).toEqual(states[0]);
  expect(states[2]).toEqual(states[0]);
});

test("a body that is solved on two levels gives the same bits on any number of threads", async () => {
  const states = [];
  for (const threads of [1, 4]) {
    const world = await createSoftWorld({ threads });
    onTestFinished(() => disposeWorld(world));
    const mesh = block([1, 0.25, 0.25], [48, 12, 12]);
    addSoftBody(world, { mesh, material: elastic(1e6), pinned: face(mesh, 0, -1) });
    for (let n = 0; n < 5; n++) step(world, DT);
    states.push(stateOf(world));
  }
  expect(states[1]).toEqual(states[0]);
});

test("a page that is not isolated gets one thread, and is told why", async () => {
  vi.stubGlobal("crossOriginIsolated", false);
  const world = await busyWorld(4);
  step(world, DT);
  expect(getThreads(world)).toEqual({ count: 1, warning: expect.stringMatching(/not 4.*cross-origin isolated/) });
});

test.each([0, 1.5, 13, "2", Number.NaN])("threads: %s is refused", async (threads) => {
  await expect(createSoftWorld({ threads })).rejects.toThrow(/threads must be a whole number from 1 to 12/);
});

test("a worker that fails gives an error, and the world goes on from the same state with one thread", async () => {
  const world = await busyWorld(2);
  for (let n = 0; n < 10; n++) step(world, DT);
  const before = structuredClone(stateOf(world));
  // What a worker's script calls once its task has thrown, for a worker that was inside a job.
  const { heap, functions } = contactAccess(world).solver.kernels;
  Atomics.add(heap.i32, ACTIVE, 1);
  functions.giveUp();
  expect(() => step(world, DT)).toThrow(/worker thread failed/);
  expect(stateOf(world)).toEqual(before);
  expect(getThreads(world)).toMatchObject({ count: 1, warning: expect.any(String) });
  step(world, DT);
  expect(world.events.filter(({ type }) => type === "failure")).toEqual([]);
  expect(stateOf(world)).not.toEqual(before);
});
