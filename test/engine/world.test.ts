// The front door, the phases and plugins, on bitECS.
import { createTetMesh } from "@pliant/core-mesh";
import {
  addPlugin,
  addRigidBody,
  addSoftBody,
  addTarget,
  attach,
  createSoftWorld,
  disposeWorld,
  getBounds,
  getVelocity,
  step,
} from "@pliant/ecs";
import { addComponent, addEntity, createWorld, entityExists, getAllEntities, query, removeEntity } from "bitecs";
import { expect, test } from "vitest";
import { Sail, windPlugin } from "../../examples/wind/wind.ts";
import { expectNear, expectWithin, pointOf } from "./measure.ts";
import { block, createScene, DT, elastic, G, ZERO } from "./scene.ts";

const PHASES = ["input", "forces", "collide", "solve", "output"];
const cube = { mesh: block(0.2, 2, [0, 0.001, 0]), material: elastic(1e6) };

test("a world with no plugins holds a pinned tet's nodes in the mesh's order", async () => {
  const world = await createSoftWorld();
  const positions = [0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0];
  const body = addSoftBody(world, {
    mesh: createTetMesh(positions, [0, 1, 2, 3]),
    material: elastic(1e7, { poisson: 0 }),
    pinned: [0, 1, 2],
  });
  const { Position, Velocity, Force } = world.components;
  expect([Position, Velocity, Force].map((component) => component[body])).toEqual(
    [positions, Array(12).fill(0), Array(12).fill(0)].map((values) => Float64Array.from(values)),
  );
  for (let n = 0; n < 120; n++) step(world, DT);
  expect([...Position[body].subarray(0, 9)]).toEqual(positions.slice(0, 9));
  expectWithin(-1 - pointOf(Position[body], 3)[1], (250 * G) / 1e7, 0.01);
});

test("systems run by phase, and within one in the order of their plugins", async () => {
  const calls = [];
  const plugin = (name) => ({
    name,
    setup: () => calls.push(`${name} setup`),
    dispose: () => calls.push(`${name} dispose`),
    systems: Object.fromEntries(
      PHASES.toReversed().map((phase) => [phase, (_, dt) => calls.push(`${name} ${phase} ${dt}`)]),
    ),
  });
  const world = await createSoftWorld({ plugins: [plugin("a")] });
  addPlugin(world, plugin("b"));
  step(world, 0.01);
  disposeWorld(world);
  disposeWorld(world);
  expect(calls).toEqual(
    ["setup", ...PHASES.map((phase) => `${phase} 0.01`), "dispose"].flatMap((call) => [`a ${call}`, `b ${call}`]),
  );
});

test("the wind example brings a body with a sail to the air's speed, and leaves others alone", async () => {
  const { world, add, run } = await createScene({ gravity: ZERO, plugins: [windPlugin([5, 0, 0])] });
  const [boat, stone] = [0, 1].map((z) => add(block(0.2, 1, [0, 0, z]), elastic(1e6)));
  Sail[boat] = 8;
  addComponent(world, boat, Sail);
  run(1);
  expectWithin(getVelocity(world, boat)[0], 5 * (1 - Math.exp(-1)), 0.01);
  expectNear(getVelocity(world, stone), ZERO, 1e-9);
  expect(world.components.Sail).toBe(Sail);
});

test("an existing bitECS world keeps its own things, and can be used again", async () => {
  const Health = [];
  const base = createWorld({ components: { Health }, score: 3 });
  const player = addEntity(base);
  for (let round = 0; round < 2; round++) {
    const world = await createSoftWorld({ world: base });
    const body = addSoftBody(world, cube);
    addComponent(world, body, Health);
    attach(world, body, addTarget(world), { point: ZERO });
    step(world, DT);
    expect(world).toBe(base);
    expect([...query(world, [Health, world.components.Position])]).toEqual([body]);
    disposeWorld(world);
    expect([getAllEntities(base), base.score]).toEqual([[player], 3]);
  }
});

test("a removed body leaves no data for the entity that reuses its id", async () => {
  const world = await createSoftWorld();
  const body = addSoftBody(world, cube);
  removeEntity(world, body);
  expect(addEntity(world)).toBe(body);
  for (const component of Object.values(world.components)) expect(component[body]).toBeUndefined();
  expect(() => getBounds(world, body)).toThrow(`Entity ${body} is not a soft body`);
});

test.each(PHASES)("a system of the %s phase may remove and add bodies that are in contact", async (phase) => {
  const { world, run, floor, events } = await createScene();
  floor();
  const make = () => [
    addSoftBody(world, cube),
    addRigidBody(world, { shape: { kind: "box", size: [0.1, 0.1, 0.1] }, mass: 1, position: [0, 0.252, 0] }),
  ];
  let [pair, count] = [make(), 0];
  const renew = () => {
    if (++count % 10 || count > 40) return;
    for (const entity of count % 20 ? pair : pair.toReversed()) removeEntity(world, entity);
    pair = make();
  };
  addPlugin(world, { name: "renewal", systems: { [phase]: renew } });
  run(1.5);
  expectNear([getBounds(world, pair[0]).min[1], world.components.Pose[pair[1]][1]], [0, 0.25], 3e-3);
  expect(pair.map((entity) => entityExists(world, entity))).toEqual([true, true]);
  expect(events.filter(({ type }) => type === "failure")).toEqual([]);
});

test("two worlds do not affect each other, and the same inputs give the same bits", async () => {
  async function drop() {
    const scene = await createScene();
    scene.floor();
    const bodies = [0.1, 0.4].map((height) => scene.add(block(0.2, 2, [height / 4, height, 0]), elastic(2e5)));
    return { ...scene, state: () => bodies.map((body) => scene.Position[body]) };
  }
  const [alone, disturbed, other] = [await drop(), await drop(), await drop()];
  alone.run(1);
  other.world.gravity[0] = 3;
  disturbed.run(1, (time) => (time < 0.5 ? step(other.world, 0.01) : other.close()));
  expect(disturbed.state()).toEqual(alone.state());
});
