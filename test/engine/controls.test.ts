import { createTetMesh } from "@pliant/core-mesh";
import {
  applyForce,
  applyImpulse,
  applyTorque,
  applyTorqueImpulse,
  getAngularVelocity,
  getBodySettings,
  getBounds,
  getCenterOfMass,
  getEnergies,
  getMass,
  getPinned,
  getRotation,
  getStrain,
  getVelocity,
  getVolume,
  getVonMisesStress,
  isSleeping,
  pin,
  raycast,
  resetToRest,
  selectNodes,
  setBodySettings,
  setMaterial,
  setVelocity,
  teleport,
  unpin,
  wakeUp,
} from "@pliant/ecs";
import { lumpedMass } from "@pliant/fem-materials";
import { describe, expect, test } from "vitest";
import {
  countInverted,
  cross,
  dot,
  expectNear,
  expectWithin,
  face,
  largest,
  meanAt,
  minus,
  plus,
  pointOf,
  pointsOf,
  quaternion,
  rotate,
  times,
  total,
} from "./measure.ts";
import { block, ColliderDesc, createScene, DT, elastic, G, ZERO } from "./scene.ts";

/** A box of 24 kg about the origin, with no gravity. */
async function floating(young = 1e6, cells = [4, 3, 2]) {
  const scene = await createScene({ gravity: ZERO });
  const mesh = block([0.4, 0.3, 0.2], cells, [0, -0.15, 0]);
  const body = scene.add(mesh, elastic(young));
  const masses = lumpedMass(mesh, elastic(young));
  const momenta = () => pointsOf(scene.Velocity[body]).map((velocity, node) => times(velocity, masses[node]));
  const angularMomentum = () => total(momenta().map((own, node) => cross(pointOf(scene.Position[body], node), own)));
  return { ...scene, mesh, body, momentum: () => total(momenta()), angularMomentum };
}

/** A bar of 1 m that hangs from its pinned top. */
async function hanging(young) {
  const scene = await createScene();
  const plain = block([0.1, 1, 0.1], [1, 8, 1]);
  const lower = [...Array(plain.elementCount / 2).keys()];
  const mesh = createTetMesh(plain.positions, plain.elements, {
    regions: [{ name: "lower", elements: lower }],
    nodeSets: { top: face(plain, 1, 1) },
  });
  const material = elastic(young, { poisson: 0, damping: 0.02 });
  const body = scene.add(mesh, material, { pinned: "top" });
  return { ...scene, mesh, body, material, stretch: () => -meanAt(scene.Position[body], face(mesh, 1, -1))[1] };
}

describe("nodes", () => {
  test("are chosen by box, sphere, predicate, set, region or list, where they now are", async () => {
    const { world, body, mesh } = await hanging(1e6);
    const choose = (selection) => selectNodes(world, body, selection).toSorted((a, b) => a - b);
    const top = face(mesh, 1, 1);
    teleport(world, body, { position: [5, 0.5, 0] });
    expect(choose({ min: [4, 0.99, -Infinity], max: [6, Infinity, Infinity] })).toEqual(top);
    expect(choose({ center: [5, 1, 0], radius: 0.08 })).toEqual(top);
    expect(choose((x, y) => x > 4 && y > 0.99)).toEqual(top);
    expect(choose("top")).toEqual(top);
    expect(choose(Uint16Array.from(top))).toEqual(top);
    expect(choose("lower")).toEqual(choose((_, y) => y < 0.51));
  });

  test("are pinned where they are and freed while the body runs", async () => {
    const { world, body, mesh, run, Position } = await hanging(1e6);
    const bottom = face(mesh, 1, -1);
    run(0.1);
    pin(world, body, bottom);
    unpin(world, body, "top");
    const held = meanAt(Position[body], bottom);
    expect(getPinned(world, body)).toEqual(bottom);
    run(0.5);
    expect(meanAt(Position[body], bottom)).toEqual(held);
    unpin(world, body);
    const before = getVelocity(world, body)[1];
    run(1);
    expectWithin(getVelocity(world, body)[1] - before, -G, 1e-3);
    expect(getPinned(world, body)).toEqual([]);
  });

  test("that are pinned follow a write to their position", async () => {
    const { body, mesh, run, Position } = await hanging(1e7);
    run(1, (time) => {
      for (const node of face(mesh, 1, 1)) Position[body][3 * node + 1] = 1 + 0.2 * time;
    });
    run(1);
    expectNear(meanAt(Position[body], face(mesh, 1, -1)), [0, 0.2 - (500 * G) / 1e7, 0], 2e-3);
  });

  test("that no element uses are harmless", async () => {
    const { world, add, run, floor, Position } = await createScene();
    floor();
    const cube = block(0.2, 2, [0, 0.1, 0]);
    const body = add(
      createTetMesh(
        [7, -7, 7, ...cube.positions],
        cube.elements.map((node) => node + 1),
      ),
      elastic(1e7),
      { pinned: [0] },
    );
    run(1.5);
    expectNear(getBounds(world, body).max, [0.1, 0.2, 0.1], 5e-3);
    expect(pointOf(Position[body], 0)).toEqual([7, -7, 7]);
  });
});

describe("pushes", () => {
  const point = [0.2, 0.11, -0.03];

  test.each([
    ["on the whole body", undefined, [4, 3, 2]],
    ["at a point", point, [4, 3, 2]],
    ["at a point of a fine mesh", point, [12, 9, 6]],
  ])("an impulse %s changes the momentum by exactly that impulse", async (_, at, cells) => {
    const { world, body, mesh, run, momentum, angularMomentum, Position } = await floating(1e6, cells);
    const impulse = [-24, 6, 12];
    const moment = cross(at ?? ZERO, impulse);
    applyImpulse(world, body, impulse, at);
    expectNear(momentum(), impulse, 1e-7);
    expectNear(angularMomentum(), moment, 1e-7);
    run(0.5);
    expectNear(momentum(), impulse, 1e-3);
    expectNear(angularMomentum(), moment, 0.05);
    expect(countInverted(mesh, Position[body])).toBe(0);
  });

  test("a force acts for one step", async () => {
    const { world, body, run, momentum, angularMomentum, Force } = await floating();
    applyForce(world, body, [60, 0, 0]);
    applyForce(world, body, [0, 0, 120], point);
    run(0.5);
    expectNear(momentum(), [1, 0, 2], 1e-4);
    expectNear(angularMomentum(), cross(point, [0, 0, 2]), 2e-3);
    expect(largest(Force[body])).toBe(0);
  });

  test("a torque and a torque impulse turn a body and do not move it", async () => {
    const { world, body, run, momentum, angularMomentum } = await floating();
    applyTorqueImpulse(world, body, [0.1, 0.2, -0.3]);
    expectNear(angularMomentum(), [0.1, 0.2, -0.3], 1e-9);
    for (let n = 0; n < 30; n++) {
      applyTorque(world, body, [0, 0, 1]);
      run(DT);
    }
    expectNear([...momentum(), ...angularMomentum()], [...ZERO, 0.1, 0.2, 0.2], 2e-3);
  });

  test("writes to Position, Velocity and Force take effect, and wake the body", async () => {
    const { world, body, run, Position, Velocity, Force } = await floating();
    for (const [component, expected] of [
      [Position, 0.5],
      [Force, 0.5],
      [Velocity, 0.5],
    ]) {
      resetToRest(world, body);
      run(1);
      expect(isSleeping(world, body)).toBe(true);
      const added = component === Force ? (0.5 * 24) / (60 * DT) : 0.5;
      for (let i = 0; i < component[body].length; i += 3) component[body][i] += added;
      run(1);
      expectWithin(getCenterOfMass(world, body)[0], expected, 0.01);
    }
  });
});

describe("placing", () => {
  const rotation = quaternion([1, 2, 3], 2);

  test("teleport moves and turns a body, with its deformation and its velocity", async () => {
    const { world, body, run, Position } = await floating();
    Position[body].forEach((value, i, all) => {
      all[i] = 1.1 * value;
    });
    setVelocity(world, body, [1, 0, 0]);
    const [before, energies] = [pointsOf(Position[body]), getEnergies(world, body)];
    teleport(world, body, { position: [100, 5, 0], rotation: times(rotation, 3) });
    expectNear(
      Position[body],
      before.flatMap((point) => plus([100, 5, 0], rotate(rotation, point))),
      1e-9,
    );
    expectWithin(getEnergies(world, body).elastic, energies.elastic, 1e-4);
    run(1);
    expectNear(getCenterOfMass(world, body), [101, 5, 0], 1e-4);
    expectWithin(Math.abs(dot(getRotation(world, body), rotation)), 1, 1e-3);
  });

  test("a teleport past a wall is no motion through it", async () => {
    const { world, body, run, slab, events } = await floating();
    slab([0.1, 5, 5], [2, 0, 0]);
    run(1);
    teleport(world, body, { position: [4, 0, 0] });
    run(0.5);
    expectNear(getCenterOfMass(world, body), [4, 0, 0], 1e-6);
    expect(events).toEqual([]);
  });

  test("resetToRest stops a body in its rest shape, where it began or where it is told", async () => {
    const { world, body, mesh, run, Position } = await floating(1e4);
    for (const placement of [undefined, { position: [1, 2, 3], rotation }]) {
      applyImpulse(world, body, [20, 0, 0], [0, 0.15, 0]);
      run(0.2);
      resetToRest(world, body, placement);
      run(0.2);
      const expected = pointsOf(mesh.positions).flatMap((point) =>
        placement ? plus([1, 2, 3], rotate(rotation, point)) : point,
      );
      expectNear(Position[body], expected, 1e-5);
    }
  });

  test("setVelocity keeps a spin unless it is given one", async () => {
    const { world, body } = await floating();
    setVelocity(world, body, [1, 0, 0], [0, 2, 3]);
    setVelocity(world, body, [0, 4, 0]);
    expectNear([...getVelocity(world, body), ...getAngularVelocity(world, body)], [0, 4, 0, 0, 2, 3], 1e-9);
    setVelocity(world, body, [0, 4, 0], ZERO);
    expectWithin(getEnergies(world, body).kinetic, 12 * 16, 1e-9);
  });

  test("a disabled body stands still, is not touched or hit by rays, and goes on as it was", async () => {
    const { world, body, add, run } = await floating();
    setVelocity(world, body, [0, 1, 0]);
    setBodySettings(world, body, { enabled: false });
    const passer = add(block(0.1, 1, [-0.5, 0, 0]), elastic(1e6));
    setVelocity(world, passer, [1, 0, 0]);
    run(1, () => applyForce(world, body, [0, 0, 0]));
    expectNear([...getCenterOfMass(world, body), ...getVelocity(world, passer)], [...ZERO, 1, 0, 0], 1e-6);
    expect(raycast(world, [0, 1, 0], [0, -1, 0])).toBeUndefined();
    setBodySettings(world, body, { enabled: true });
    run(1);
    expectNear(getCenterOfMass(world, body), [0, 1, 0], 1e-5);
  });

  test("wakeUp wakes a body, which falls asleep again", async () => {
    const { world, body, run } = await floating();
    run(1);
    wakeUp(world, body);
    expect(run(1, () => isSleeping(world, body)).indexOf(true)).toBeGreaterThan(20);
  });
});

describe("settings", () => {
  test("read back as they were set, over the defaults", async () => {
    const { world, body } = await floating();
    setBodySettings(world, body, { drag: 2, selfCollision: true });
    setBodySettings(world, body, { friction: 0 });
    expect(getBodySettings(world, body)).toEqual({
      friction: 0,
      frictionRule: "average",
      groups: 0xffffffff,
      selfCollision: true,
      canSleep: true,
      gravityScale: 1,
      drag: 2,
      enabled: true,
    });
  });

  test("gravityScale multiplies gravity", async () => {
    const { world, add, run } = await createScene();
    const body = add(block(0.2, 1), elastic(1e6), { gravityScale: -0.5 });
    run(1);
    expectWithin(getVelocity(world, body)[1], G / 2, 1e-5);
  });

  test.each([2, 20])("a drag of %s / s gives the terminal velocity g / drag", async (drag) => {
    const { world, add, run } = await createScene();
    const body = add(block(0.2, 1), elastic(1e6), { drag });
    run(4);
    expectWithin(getVelocity(world, body)[1], -G / drag, 0.01);
  });

  test("a change of gravity wakes a body, and holds for Rapier too", async () => {
    const { world, add, run, floor, rigidBody } = await createScene();
    floor();
    const body = add(block(0.2, 2, [0, 0.001, 0]), elastic(1e7));
    run(2);
    const ball = rigidBody("dynamic", [3, 1, 0], ColliderDesc.ball(0.1));
    world.gravity[1] = 2;
    run(1);
    expectNear([getVelocity(world, body)[1], ball.linvel().y], [2, 2], 0.03);
  });

  test.each([0.2, 100])("a material %s times as stiff takes over with no jolt", async (factor) => {
    const { world, body, material, run, stretch, Velocity } = await hanging(2e6);
    run(2);
    const before = stretch();
    setMaterial(world, body, { ...material, young: 2e6 * factor });
    const speeds = run(3, () => largest(Velocity[body]));
    expectWithin(stretch(), before / factor, 0.03);
    // A sudden change would release the whole difference in stretch at the bar's own frequency.
    const sudden = Math.abs(before - before / factor) * (Math.PI / 2) * Math.sqrt(2e3 * factor);
    expect(Math.max(...speeds)).toBeLessThan(0.4 * sudden);
  });

  test("a region takes a material of its own, with its density", async () => {
    const { world, body, material, run, stretch } = await hanging(4e6);
    run(0.5);
    setMaterial(world, body, { ...material, young: 1e6, density: 2000 }, "lower");
    run(3);
    expectWithin(getMass(world, body), 15, 1e-9);
    expectWithin(stretch(), (250 * G) / 1e6 + (625 * G) / 4e6, 0.03);
  });
});

describe("queries", () => {
  test("give the mass, centre, rotation, bounds, volume, strain and stress of a stretched box", async () => {
    const { world, body, mesh, Position } = await floating();
    const turn = quaternion([0, 0, 1], Math.PI / 2);
    Position[body].set(
      pointsOf(mesh.positions).flatMap(([x, y, z]) =>
        plus([1, 2, 3], rotate(turn, [1.001 * x, 0.9997 * y, 0.9997 * z])),
      ),
    );
    const { min, max } = getBounds(world, body);
    expectWithin(getMass(world, body), 24, 1e-9);
    expectNear(getCenterOfMass(world, body), [1, 2, 3], 1e-9);
    expectWithin(Math.abs(dot(getRotation(world, body), turn)), 1, 1e-6);
    expectNear(minus(max, min), [0.3 * 0.9997, 0.4 * 1.001, 0.2 * 0.9997], 1e-9);
    expectWithin(getVolume(world, body), 0.024 * 1.001 * 0.9997 ** 2, 1e-9);
    expectNear(getStrain(world, body).subarray(0, 6), [1e-3, -3e-4, -3e-4, 0, 0, 0], 2e-6);
    for (const stress of getVonMisesStress(world, body)) expectWithin(stress, 1e3, 0.005);
    expectWithin(getEnergies(world, body).elastic, 0.024 * 0.5, 0.005);
  });

  test("a ray meets the deformed surface of the nearest body", async () => {
    const { world, body, mesh, add, Position } = await floating();
    const far = add(block(1, 1, [0, -3, 0]), elastic(1e6));
    Position[body].set(pointsOf(mesh.positions).flatMap(([x, y, z]) => [x, y + 0.75 * x, z]));
    const hit = raycast(world, [0.12, 2, 0.03], [0, -5, 0]);
    expect(hit.body).toBe(body);
    expectNear([hit.distance, ...hit.point, ...hit.normal], [1.76, 0.12, 0.24, 0.03, -0.6, 0.8, 0], 1e-9);
    expectNear(
      total(hit.nodes.map((node, n) => times(pointOf(Position[body], node), hit.weights[n]))),
      hit.point,
      1e-9,
    );
    expect(raycast(world, [0.12, 2, 0.03], [0, -1, 0], { maxDistance: 1.7 })).toBeUndefined();
    expect(raycast(world, [0.12, 2, 0.03], [0, 1, 0])).toBeUndefined();
    expect(raycast(world, [0, 2, 0], [0, -1, 0], { filter: (entity) => entity !== body })).toMatchObject({
      body: far,
      distance: 4,
    });
    expectNear(raycast(world, ZERO, [0, 0, 1]).point, [0, 0, 0.1], 1e-9);
  });
});
