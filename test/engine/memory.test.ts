import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import {
  addRigidBody,
  addSoftBody,
  attach,
  contactAccess,
  createSoftWorld,
  disposeWorld,
  getVelocity,
  grab,
  setMaterial,
  step,
} from "@pliant/ecs";
import { rapierPlugin } from "@pliant/rapier";
import { getAllEntities, removeEntity } from "bitecs";
import { expect, onTestFinished, test, vi } from "vitest";
import { expectWithin } from "./measure.ts";
import { block, createScene, DT, elastic, G, RAPIER, xyz } from "./scene.ts";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");
const heapOf = (world) => contactAccess(world).solver.kernels.heap;

async function collect() {
  for (let n = 0; n < 2; n++) {
    await setImmediate();
    gc();
  }
  return process.memoryUsage().heapUsed;
}

/** Ten bodies of shapes and materials of their own, in contact, held, and in the middle of a change of material. */
function populate(world, round) {
  const crate = addRigidBody(world, { shape: { kind: "box", size: [3, 0.2, 1] }, mass: 50, position: [1, -0.1, 0] });
  const bodies = Array.from({ length: 10 }, (_, n) =>
    addSoftBody(world, {
      mesh: block(0.2 + 1e-5 * round * n, 2, [0.21 * n, 0, 0]),
      material: elastic(1e5 + round),
      selfCollision: n === 0,
    }),
  );
  attach(world, bodies[0], crate, { nodes: [0] });
  attach(world, bodies[1], bodies[2], { nodes: [2] });
  grab(world, bodies[3], [0.6, 0.2, 0]);
  step(world, DT);
  setMaterial(world, bodies[4], elastic(1e7));
  step(world, DT);
  return [crate, ...bodies];
}

test("making and removing 1,000 bodies returns memory, entities and Rapier's handles to their baseline", async () => {
  const { world, rigid, floor, Position } = await createScene();
  floor().setTranslation(xyz([0, -0.7, 0]));
  const arrays = [];
  const cycle = (round) => {
    const entities = populate(world, round);
    arrays.push(new WeakRef(Position[entities[1]]));
    for (const entity of entities) removeEntity(world, entity);
    step(world, DT);
  };
  const holdings = () => [heapOf(world).used, getAllEntities(world).length, rigid.bodies.len(), rigid.colliders.len()];
  for (let round = 0; round < 20; round++) cycle(round);
  const [baseline, pages, javascript] = [holdings(), heapOf(world).u8.length, await collect()];
  for (let round = 20; round < 120; round++) cycle(round);
  expect(holdings()).toEqual(baseline);
  expect(heapOf(world).u8.length).toBe(pages);
  // A body that was kept would take over 10 KB.
  expect(((await collect()) - javascript) / 1000).toBeLessThan(2000);
  expect(arrays.slice(0, -1).filter((array) => array.deref())).toHaveLength(0);
});

test("100 worlds that are disposed of give up their memory and their Rapier bodies, even while they are held", async () => {
  const rigid = new RAPIER.World(xyz([0, -G, 0]));
  onTestFinished(() => rigid.free());
  const [worlds, memories] = [[], []];
  async function live(round) {
    const world = await createSoftWorld({ plugins: [rapierPlugin(RAPIER, rigid)] });
    populate(world, round % 2);
    memories.push(new WeakRef(heapOf(world).memory));
    disposeWorld(world);
    worlds.push(world);
  }
  for (let round = 0; round < 100; round++) await live(round);
  await collect();
  // The last may still be in a scratch variable.
  expect(memories.slice(0, -1).filter((memory) => memory.deref())).toHaveLength(0);
  expect([rigid.bodies.len(), rigid.colliders.len(), worlds.flatMap(getAllEntities)]).toEqual([0, 0, []]);
});

test("component arrays stay valid when memory grows", async () => {
  const { world, add, run, Position, Velocity } = await createScene();
  const body = add(block(0.2, 1), elastic(1e6));
  const [positions, velocities, bytes] = [Position[body], Velocity[body], heapOf(world).u8.length];
  run(0.5);
  add(block(1, 8, [5, 0, 0]), elastic(1e6), { enabled: false });
  expect(heapOf(world).u8.length).toBeGreaterThan(4 * bytes);
  velocities.fill(0);
  run(0.25);
  expect(Position[body]).toBe(positions);
  expectWithin(velocities[1], -0.25 * G, 1e-4);
});

test.each([0.2, 0.4, 0.6, 0.8])(
  "a body is refused with its size where %s of that is left, and the world stays usable",
  async (share) => {
    const mesh = block(1, 9, [5, 0, 0]);
    const roomy = await createScene();
    roomy.add(mesh, elastic(1e6));
    const needed = heapOf(roomy.world).used;
    const { world, add, run } = await createScene();
    const body = add(block(0.2, 1), elastic(1e6));
    const [used, { memory }] = [heapOf(world).used, heapOf(world)];
    vi.spyOn(memory, "grow").mockImplementation((pages) => {
      if (memory.buffer.byteLength + 65536 * pages > share * needed)
        throw new RangeError("Maximum memory size exceeded");
      return WebAssembly.Memory.prototype.grow.call(memory, pages);
    });
    let message = "";
    try {
      add(mesh, elastic(1e6));
    } catch (error) {
      message = error.message;
    }
    expectWithin(Number(/4374 elements needs about (\d+) MB/.exec(message)?.[1]), needed / 2 ** 20, 0.4);
    expect([heapOf(world).used, getAllEntities(world)]).toEqual([used, [body]]);
    run(0.5);
    expectWithin(getVelocity(world, body)[1], -0.5 * G, 1e-4);
  },
);

test("a body that WebAssembly could never address is refused before any work on it", async () => {
  const { add } = await createScene();
  expect(() => add({ ...block(1, 1), elementCount: 2e7 }, elastic(1e6))).toThrow(
    /20000000 elements needs about \d{5} MB/,
  );
});
