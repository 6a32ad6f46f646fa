import { createTetMesh } from "@pliant/core-mesh";
import {
  getAngularVelocity,
  getBounds,
  getCenterOfMass,
  getStepReport,
  getVelocity,
  getVolume,
  setVelocity,
} from "@pliant/ecs";
import { gravityLoad } from "@pliant/fem-materials";
import { staticEquilibrium, vibrationModes } from "@pliant/integrators";
import { describe, expect, test } from "vitest";
import { countInverted, expectNear, expectWithin, face, largest, mean, meanAt, pointOf, random } from "./measure.ts";
import { block, createScene, elastic, G, ZERO } from "./scene.ts";

const beam = (length, foot = ZERO) => block([length, length / 5, length / 5], [10, 2, 2], foot);

async function tipDrops(mesh, material, seconds, dt = undefined) {
  const { add, run, Position } = await createScene({ dt });
  const body = add(mesh, material, { pinned: face(mesh, 0, -1), canSleep: false });
  const tip = face(mesh, 0, 1);
  return run(seconds, () => meanAt(mesh.positions, tip)[1] - meanAt(Position[body], tip)[1]);
}

function staticDrop(mesh, material) {
  const { displacements, converged } = staticEquilibrium(
    { mesh, material, pinned: face(mesh, 0, -1) },
    gravityLoad(mesh, material),
  );
  expect(converged).toBe(true);
  return -meanAt(displacements, face(mesh, 0, 1))[1];
}

describe("a cantilever", () => {
  test.each([
    [0.05, 1e4, 0.3],
    [0.4, 3e5, 0.45],
    [2, 4e7, 0.49],
    [8, 2e11, 0.3],
  ])("of %s m at E = %s Pa and ν = %s sags as statics says", async (length, young, poisson) => {
    const [mesh, material] = [beam(length), elastic(young, { poisson })];
    expectWithin(mean((await tipDrops(mesh, material, 5)).slice(120)), staticDrop(mesh, material), 0.02);
  });

  test("sags the same five kilometres from the origin", async () => {
    const drops = await tipDrops(beam(0.5, [-4000, 900, 3000]), elastic(3e7), 2);
    expectWithin(drops.at(-1), staticDrop(beam(0.5), elastic(3e7)), 0.01);
  });

  test.each([5e5, 2e7, 1e10])("at E = %s Pa sags the same at every step length", async (young) => {
    const [mesh, material] = [beam(0.6), elastic(young, { damping: 0.03 })];
    const expected = staticDrop(mesh, material);
    for (const rate of [30, 60, 120, 240])
      expectWithin((await tipDrops(mesh, material, 3, 1 / rate)).at(-1), expected, 0.01);
  });

  test.each([
    [0.5, 3e5],
    [3, 1.2e7],
  ])("of %s m with no damping rings at its lowest mode, and keeps ringing", async (length, young) => {
    const mesh = block([length, length / 5, length / 3], [10, 2, 3]);
    const [material, pinned, tip] = [elastic(young, { damping: 0 }), face(mesh, 0, -1), face(mesh, 0, 1)];
    const period = 1 / vibrationModes({ mesh, material, pinned }, 1).frequencies[0];
    const { add, run, Position } = await createScene({ gravity: [0, -1, 0] });
    const body = add(mesh, material, { pinned });
    const heights = run(4.1 * period, () => meanAt(Position[body], tip)[1]);
    const cycle = (n) => heights.slice(Math.round(60 * n * period), Math.round(60 * (n + 1) * period));
    const swing = (n) => Math.max(...cycle(n)) - Math.min(...cycle(n));
    const trough = (n) => heights.indexOf(Math.min(...cycle(n))) / 60;
    expectWithin((trough(3) - trough(0)) / 3, period, 0.04);
    expectWithin(swing(3), swing(0), 0.2);
  });
});

test("a hanging bar of two materials stretches by each part's own law", async () => {
  const plain = block([0.1, 1, 0.1], [2, 10, 2]);
  const upper = [...Array(plain.elementCount).keys()].filter(
    (tet) => meanAt(plain.positions, [...plain.elements.subarray(4 * tet, 4 * tet + 4)])[1] > 0.5,
  );
  const regions = [{ name: "upper", elements: upper, material: elastic(4e6, { poisson: 0, density: 500 }) }];
  const mesh = createTetMesh(plain.positions, plain.elements, { regions });
  const { add, run, Position } = await createScene();
  const body = add(mesh, elastic(1e6, { poisson: 0, density: 2000 }), { pinned: face(mesh, 1, 1) });
  run(3);
  const [lowerStretch, upperStretch] = [(2000 * G * 0.125) / 1e6, ((500 * 0.125 + 2000 * 0.25) * G) / 4e6];
  expectWithin(-meanAt(Position[body], face(mesh, 1, -1))[1], lowerStretch + upperStretch, 0.02);
});

test("damping does not brake a fall", async () => {
  const { world, add, run } = await createScene();
  const body = add(block(0.3, 2), elastic(1e5, { damping: 0.1 }));
  run(2);
  expectNear(getVelocity(world, body), [0, -2 * G, 0], 1e-4);
  expectWithin(0.15 - getCenterOfMass(world, body)[1], 2 * G, 0.02);
  expect(getStepReport(world, body)).toMatchObject({ converged: true });
});

test.each([
  [0.1, 2e4, 10],
  [0.6, 3e6, 12],
  [4, 2e11, 3],
])("damping does not brake the spin of a bar of %s m at E = %s Pa", async (length, young, rate) => {
  const { world, add, run } = await createScene({ gravity: ZERO });
  const body = add(beam(length), elastic(young));
  setVelocity(world, body, ZERO, [0, 0, rate]);
  run(3);
  expectWithin(getAngularVelocity(world, body)[2], rate, 0.05);
  expectNear(getVelocity(world, body), ZERO, 1e-5);
});

describe.each([
  [0.1, 2e4],
  [1.5, 3e7],
])("a cube of %s m at E = %s Pa finds its shape again", (size, young) => {
  const { between } = random(5);
  test.each([
    ["flattened", ([x, y]) => [x, y, 0]],
    ["turned inside out", ([x, y, z]) => [x, y, -0.5 * z]],
    ["scattered", () => ZERO.map(() => between(0, size))],
  ])("once %s", async (_, move) => {
    const { world, add, run, Position } = await createScene({ gravity: ZERO });
    const mesh = block(size, 3);
    const body = add(mesh, elastic(young, { poisson: 0.4 }));
    for (let node = 0; node < mesh.nodeCount; node++) Position[body].set(move(pointOf(mesh.positions, node)), 3 * node);
    run(6);
    expect(countInverted(mesh, Position[body])).toBe(0);
    expectWithin(getVolume(world, body), size ** 3, 0.03);
  });
});

/** A cube whose inner nodes are moved until some tets are nearly flat. */
function withSlivers(size, draw) {
  const mesh = block(size, 3, [0, 0.3 * size, 0]);
  const positions = mesh.positions.slice();
  for (const node of [21, 26, 38, 41]) {
    const [start, direction] = [pointOf(positions, node), draw.vector(size)];
    const moveTo = (share) =>
      positions.set(
        start.map((value, axis) => value + share * direction[axis]),
        3 * node,
      );
    let share = 0;
    for (let stride = 1; stride > 1e-3; stride /= 2) {
      moveTo(share + stride);
      if (countInverted(mesh, positions) === 0) share += stride;
    }
    moveTo(0.999 * share);
  }
  return createTetMesh(positions, mesh.elements);
}

test.each([...Array(60).keys()])(
  "sweep %i: a dropped cube of any size, stiffness and step stays sound",
  async (seed) => {
    const draw = random(seed + 1);
    const corner = (bit, low, high, inside) => (seed < 16 ? ((seed >> bit) & 1 ? high : low) : inside);
    const young = corner(0, 1e3, 2e11, draw.magnitude(1e3, 2e11));
    const poisson = corner(1, 0, 0.49, draw.between(0, 0.49));
    const size = corner(2, 0.01, 10, draw.magnitude(0.01, 10));
    const dt = 1 / corner(3, 30, 240, draw.magnitude(30, 240));
    const { world, add, run, floor, energy, events } = await createScene({ dt });
    floor();
    const body = add(
      seed % 3 ? block(size, 3, [0, 0.3 * size, 0]) : withSlivers(size, draw),
      elastic(young, { poisson }),
    );
    setVelocity(world, body, ZERO, draw.vector(0.3 / Math.sqrt(size)));
    const before = energy(body);
    const samples = run(Math.min(0.5 + Math.sqrt(size), 250 * dt), () => [energy(body), getBounds(world, body).min[1]]);
    const label = JSON.stringify({ young, poisson, size, dt });
    expect(
      events.filter(({ type }) => type === "failure"),
      label,
    ).toEqual([]);
    expect(largest(samples.map(([joules]) => joules)) / before, label).toBeLessThan(1.1);
    expect(Math.min(...samples.map(([, lowest]) => lowest)) / size, label).toBeGreaterThan(-0.05);
  },
);
