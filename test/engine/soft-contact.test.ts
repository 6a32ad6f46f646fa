import { createTetMesh } from "@pliant/core-mesh";
import {
  applyImpulse,
  getBounds,
  getCenterOfMass,
  getContacts,
  getVelocity,
  getVolume,
  isSleeping,
  teleport,
} from "@pliant/ecs";
import { ballMesh } from "@pliant/meshing";
import { removeEntity } from "bitecs";
import { expect, test } from "vitest";
import { distance, expectNear, expectWithin, meanAt, pointsOf, random, total } from "./measure.ts";
import { block, createScene, elastic, G, tilted } from "./scene.ts";

function stack({ add, floor }, size, young, count, options = {}) {
  floor();
  return Array.from({ length: count }, (_, n) =>
    add(
      block(
        [size, size / 3, size],
        [2 + (n % 3), 1, 3 - (n % 2)],
        [0.02 * size * (n % 2), size * (0.01 + 0.34 * n), 0],
      ),
      elastic(young),
      options,
    ),
  );
}

test.each([
  [0.12, 2e5, 4],
  [1.5, 1e8, 6],
])("slabs of %s m at E = %s Pa stand in a stack of %s, each bearing those above", async (size, young, count) => {
  const scene = await createScene();
  const { world, run } = scene;
  const slabs = stack(scene, size, young, count, { canSleep: false });
  run(4);
  expectNear(getCenterOfMass(world, slabs.at(-1)), [0.02 * size, ((count - 0.5) * size) / 3, 0], 0.03 * size);
  const between = getContacts(world, slabs[1]).filter(({ other }) => other === slabs[0]);
  expectWithin(total(between.map(({ force }) => force))[1], ((count - 1) * 1000 * G * size ** 3) / 3, 0.03);
});

test("a pile sleeps as one, stands exactly still, and wakes as one", async () => {
  const scene = await createScene();
  const { world, run, Position } = scene;
  const slabs = stack(scene, 0.4, 1e6, 3);
  const asleep = () => slabs.map((body) => isSleeping(world, body));
  run(4);
  expect(asleep()).toEqual([true, true, true]);
  const before = Position[slabs[2]].slice();
  run(1);
  expect(Position[slabs[2]]).toEqual(before);
  applyImpulse(world, slabs[2], [1, 0, 0]);
  run(0.05);
  expect(asleep()).toEqual([false, false, false]);
  run(4);
  expect(asleep()).toEqual([true, true, true]);
  removeEntity(world, slabs[0]);
  run(1);
  expect(getBounds(world, slabs[1]).min[1]).toBeLessThan(0.002);
});

test.each([
  ["removed", (world, body) => removeEntity(world, body)],
  ["teleported", (world, body) => teleport(world, body, { position: [5, 1, 0] })],
])("a sleeping body falls when the soft body under it is %s", async (_, takeAway) => {
  const scene = await createScene();
  const [lower, upper] = stack(scene, 0.4, 1e6, 2);
  scene.run(3);
  expect(isSleeping(scene.world, upper)).toBe(true);
  takeAway(scene.world, lower);
  scene.run(1);
  expect(getBounds(scene.world, upper).min[1]).toBeLessThan(0.002);
});

test("two crossed bars with no node near the crossing meet by their edges", async () => {
  const { world, add, run, floor } = await createScene();
  floor();
  add(block([2, 0.2, 0.3], 1, [0, 0.001, 0]), elastic(1e7));
  const upper = add(block([0.3, 0.1, 1], 1, [0.2, 0.25, 0]), elastic(1e7));
  run(2);
  expectNear(getCenterOfMass(world, upper), [0.2, 0.25, 0], 0.01);
});

test.each([
  [0.3, 1e6],
  [3, 1e9],
])("a slab of %s m at E = %s Pa rests on two thin rails between its nodes", async (size, young) => {
  const { world, add, run, slab } = await createScene();
  for (const side of [-1, 1]) slab([0.005 * size, 0.5, 2 * size], [0.3 * size * side, -0.5, 0]);
  const body = add(block([size, size / 5, size / 2], [2, 1, 1], [0, 0.03 * size, 0]), elastic(young));
  run(2);
  expectNear(getCenterOfMass(world, body), [0, size / 10, 0], 0.01 * size);
});

test("a soft block slides on a soft slab as Coulomb says", async () => {
  const gravity = tilted(25);
  const { world, add, run } = await createScene({ gravity });
  add(block([4, 0.2, 1], [8, 1, 2], [1.5, -0.2, 0]), elastic(1e8), { friction: 0.3, pinned: (_, y) => y < -0.1 });
  const body = add(block([0.3, 0.1, 0.3], 2, [0, 0.002, 0.03]), elastic(1e7), { friction: 0.3 });
  run(1.5);
  expectWithin(getVelocity(world, body)[0], 1.5 * (gravity[0] + 0.3 * gravity[1]), 0.05);
});

/** A C of 0.6 m whose upper arm is narrower than its lower one. */
function clamp() {
  const whole = block([0.6, 0.25, 0.15], [12, 5, 3], [0.3, 0, 0]);
  const tets = Array.from({ length: whole.elementCount }, (_, tet) => [
    ...whole.elements.subarray(4 * tet, 4 * tet + 4),
  ]);
  const kept = tets.filter((nodes) => {
    const [x, y, z] = meanAt(whole.positions, nodes);
    return x < 0.1 || y < 0.1 || (y > 0.2 && x < 0.55 && Math.abs(z) < 0.025);
  });
  return createTetMesh(whole.positions, kept.flat());
}

test.each([true, false])(
  "with selfCollision %s, an arm that sags onto its own body is held or not",
  async (selfCollision) => {
    const { world, add, run, Position, events } = await createScene();
    const mesh = clamp();
    const used = new Set(mesh.elements);
    const arm = pointsOf(mesh.positions).flatMap(([x, y], node) =>
      used.has(node) && x > 0.3 && y > 0.15 ? [node] : [],
    );
    const body = add(mesh, elastic(1e5), { selfCollision, pinned: (_, y) => y < 0.01 });
    run(3);
    const lowest = Math.min(...arm.map((node) => Position[body][3 * node + 1]));
    if (selfCollision) expect(Math.abs(lowest - 0.1)).toBeLessThan(0.01);
    else expect(lowest).toBeLessThan(0.07);
    expect(events.some(({ type, other }) => type === "contact-begin" && other === body)).toBe(selfCollision);
    if (selfCollision) expectNear(total(getContacts(world, body).map(({ force }) => force)), [0, 0, 0], 1e-3);
  },
);

test("balls and cubes tumble into a bin, stay apart and keep their volume", async () => {
  const { world, add, run, floor, slab } = await createScene();
  const draw = random(3);
  floor();
  for (const side of [-0.55, 0.55]) {
    slab([0.3, 3, 1], [side, 3, 0]);
    slab([1, 3, 0.3], [0, 3, side]);
  }
  const meshes = [ballMesh({ radius: 0.1, tets: 160 }), block(0.18, 2)];
  const bodies = Array.from({ length: 10 }, (_, n) => {
    const body = add(meshes[n % 2], elastic(3e5));
    teleport(world, body, { position: draw.vector(0.08).with(1, 0.2 + 0.32 * n), rotation: draw.rotation() });
    return { body, volume: getVolume(world, body) };
  });
  run(4);
  for (const { body, volume } of bodies) {
    const { min, max } = getBounds(world, body);
    expect(Math.max(-min[1], -0.25 - min[0], -0.25 - min[2], max[0] - 0.25, max[2] - 0.25)).toBeLessThan(0.005);
    expectWithin(getVolume(world, body), volume, 0.05);
    for (const other of bodies.filter((other) => other.body > body))
      expect(distance(getCenterOfMass(world, body), getCenterOfMass(world, other.body))).toBeGreaterThan(0.16);
  }
});
