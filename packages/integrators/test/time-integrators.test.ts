import { createTetMesh } from "@pliant/core-mesh";
import * as fem from "@pliant/fem-materials";
import {
  backwardEuler,
  centralDifferences,
  newmark,
  staticEquilibrium,
  symplecticEuler,
  verlet,
  vibrationModes,
} from "@pliant/integrators";
import { describe, expect, test } from "vitest";
import { box, fieldOf, largest, nodesWhere, noise, pointOf, relativeError } from "../../fem-materials/test/bodies.ts";

const DT = 1 / 60;
const JELLY = { young: 1e5, poisson: 0.4, density: 1000 };
const METHODS = { backwardEuler, newmark, centralDifferences, symplecticEuler, verlet };
const bar = box("tet", [4, 2, 2], [0.8, 0.3, 0.3]);
const clamp = nodesWhere(bar, (x) => x === 0);
const nothing = new Float64Array(3 * bar.nodeCount);
const masses = fem.lumpedMass(bar, JELLY);
const tumble = (rate) =>
  fieldOf(bar, (x, y, z) => [-rate * (y - 0.15), rate * (x - 0.4 - 0.4 * (z - 0.15)), 0.4 * rate * (y - 0.15)]);
const energyOf = (body) =>
  body.velocities.reduce((sum, v, i) => sum + (masses[Math.floor(i / 3)] * v * v) / 2, body.elasticEnergy());

function run(body, steps, forces, dt = DT) {
  for (let i = 0; i < steps; i++) expect(body.step(dt, forces).converged, `step ${i}`).toBe(true);
  return body;
}

/** The same stiffness at small strain, in every continuum law. */
function everyLaw(material) {
  const { young, poisson, density } = material;
  const { mu, lambda } = fem.lameParameters(material);
  return [
    ...["linear", "corotational", "stvk", "neo-hookean", "stable-neo-hookean"].map((law) => ({ ...material, law })),
    { law: "mooney-rivlin", mu01: mu / 8, mu10: (3 * mu) / 8, v1: lambda / 2 + mu / 3, density },
    {
      law: "orthotropic",
      youngs: [young, young, young],
      poissons: [poisson, poisson, poisson],
      shears: [mu, mu, mu],
      density,
    },
  ];
}

describe.each(Object.entries(METHODS))("%s", (name, method) => {
  test.each(["tet", "hex"])("under a light load every law bends a %s beam alike, within 2%%", (kind) => {
    const mesh = box(kind, [4, 1, 1], [0.8, 0.3, 0.3]);
    const pinned = nodesWhere(mesh, (x) => x === 0);
    const load = fem.gravityLoad(mesh, JELLY, { gravity: [0, -0.1, 0] });
    const expected = staticEquilibrium({ mesh, material: JELLY, pinned }, load, { linear: true }).displacements;
    for (const material of everyLaw(JELLY)) {
      const body = run(method({ damping: { mass: 8 } })({ mesh, material, pinned }), 60, load, 1 / 30);
      expect(relativeError(body.displacements, expected), material.law).toBeLessThan(0.02);
    }
  });

  test.each([
    JELLY,
    { ...JELLY, damping: 0 },
    { ...JELLY, law: "stvk" },
    { ...JELLY, law: "neo-hookean" },
    { ...JELLY, law: "corotational" },
  ])("a body that tumbles and is struck stays stable (%o)", (material) => {
    const body = method()({ mesh: bar, material });
    const random = noise(7);
    body.velocities.set(tumble(10));
    for (let blow = 0; blow < 3; blow++) {
      for (let axis = 0; axis < 3; axis++) body.velocities[3 * 17 * blow + axis] += 25 * random();
      const before = energyOf(body);
      expect(energyOf(run(body, 15, nothing))).toBeLessThan(1.1 * before);
    }
  });

  test("a free body falls at g through changing steps, whatever its damping and unused nodes", () => {
    const mesh = createTetMesh([...bar.positions, 1e6, 0, 0], bar.elements);
    const body = method()({ mesh, material: JELLY });
    const weight = fem.gravityLoad(mesh, JELLY);
    weight[weight.length - 1] = 5;
    for (const dt of [0.01, 0.02, 0.005, 0.03, 0.015, 0.01, 0.01]) run(body, 1, weight, dt);
    expect(
      relativeError(
        body.velocities,
        fieldOf(mesh, (x) => [0, x < 1e6 ? -0.981 : 0, 0]),
      ),
    ).toBeLessThan(1e-9);
    expect(pointOf(body.displacements, bar.nodeCount)).toEqual([0, 0, 0]);
  });

  test("the two arrays are the whole state, to the bit", () => {
    const weight = fem.gravityLoad(bar, JELLY);
    const [veteran, novice] = [0, 1].map(() => method()({ mesh: bar, material: JELLY }));
    veteran.velocities.set(tumble(8));
    run(run(veteran, 3, weight, 0.03), 5, nothing);
    veteran.displacements[4] += 0.02;
    novice.displacements.set(veteran.displacements);
    novice.velocities.set(veteran.velocities);
    expect(run(novice, 4, weight).displacements).toEqual(run(veteran, 4, weight).displacements);
    expect(novice.velocities).toEqual(veteran.velocities);
  });

  test("a teleport changes nothing but the place", () => {
    const [near, far] = [0, 5000].map((offset) => {
      const body = method()({ mesh: bar, material: JELLY });
      body.displacements.fill(offset);
      body.velocities.set(tumble(3));
      return run(body, 5, nothing);
    });
    expect(relativeError(far.velocities, near.velocities)).toBeLessThan(1e-6);
  });

  test("pins hold where they are put, and a fixed axis lets the others move", () => {
    const body = method({ fixedDofs: [3 * 44 + 1], mass: "consistent" })({ mesh: bar, material: JELLY, pinned: clamp });
    for (const node of clamp) body.displacements[3 * node] = 0.01;
    body.velocities.fill(0.1);
    run(body, 5, fem.gravityLoad(bar, JELLY));
    for (const node of clamp) expect(pointOf(body.displacements, node)).toEqual([0.01, 0, 0]);
    expect(pointOf(body.displacements, 44).map((u) => u === 0)).toEqual([false, true, false]);
  });

  test.runIf(name !== "backwardEuler")("the default damping does not brake a spin", () => {
    const body = method()({ mesh: bar, material: JELLY });
    const momentum = () =>
      masses.reduce((sum, mass, node) => {
        const [x, y] = pointOf(bar.positions, node).map((rest, axis) => rest + body.displacements[3 * node + axis]);
        return sum + mass * (x * body.velocities[3 * node + 1] - y * body.velocities[3 * node]);
      }, 0);
    body.velocities.set(tumble(6));
    const before = momentum();
    run(body, 60, nothing);
    expect(Math.abs(momentum() / before - 1)).toBeLessThan(0.01);
  });

  test("a mode rings at its frequency and decays as its damping says", () => {
    const material = { ...JELLY, damping: 0.01 };
    const setup = { mesh: bar, material, pinned: clamp };
    const { frequencies, shapes } = vibrationModes(setup, 1, { mass: "lumped" });
    const omega = 2 * Math.PI * frequencies[0];
    const ratio = (0.01 * omega) / 2;
    const period = 1 / (frequencies[0] * Math.sqrt(1 - ratio ** 2));
    const steps = name === "backwardEuler" ? 1500 : 100;
    const body = method()(setup);
    body.displacements.set(shapes[0].map((u) => 1e-4 * u));
    const expected = body.displacements.map((u) => u * Math.exp(-ratio * omega * period));
    expect(relativeError(run(body, steps, nothing, period / steps).displacements, expected)).toBeLessThan(0.02);
  });

  test("a model of one's own, with its own pattern and no viscosity, settles where it should", () => {
    const forceModel = ({ nodeCount }) =>
      fem.defineForceModel({
        nodeCount,
        elements: [],
        nodesPerElement: 1,
        linear: true,
        accumulate(u, force, stiffness) {
          force?.set(u.map((x) => 500 * x));
          stiffness?.values.set(stiffness.values.map((_, i) => ((i % 9) % 4 === 0 ? 500 : 0)));
          return u.reduce((sum, x) => sum + 250 * x * x, 0);
        },
      });
    const body = method({ forceModel, mass: "consistent" })({ mesh: bar, material: { ...JELLY, damping: 0.1 } });
    run(
      body,
      90,
      nothing.map(() => 5),
    );
    expect(
      relativeError(
        body.displacements,
        nothing.map(() => 0.01),
      ),
    ).toBeLessThan(1e-3);
  });

  test("bad input is named and changes nothing", () => {
    const setup = { mesh: bar, material: JELLY };
    expect(() => method()({ ...setup, pinned: [0, 45] })).toThrow(/pinned\[1\] must be .* 0 to 44/);
    expect(() => method({ damping: { mass: -1 } })(setup)).toThrow(/damping.mass/);
    expect(() => method({ mass: "diagonal" })(setup)).toThrow(/mass must be/);
    expect(() => method({ forceModel: fem.createLinearModel(box("hex", [1, 1, 1], [1, 1, 1]), JELLY) })(setup)).toThrow(
      /8 nodes/,
    );
    const body = method()({ ...setup, pinned: clamp });
    body.velocities.fill(1);
    expect(() => body.step(0, nothing)).toThrow(/dt must be/);
    expect(() => body.step(DT, nothing.subarray(3))).toThrow(/forces must have 135/);
    expect(() => body.step(DT, nothing.with(7, Number.NaN))).toThrow(/forces holds NaN at node 2/);
    expect(body.displacements).toEqual(nothing);
    expect(body.velocities).toEqual(nothing.map(() => 1));
  });
});

test.each([backwardEuler, newmark])("%o keeps tumbling steel rigid", (method) => {
  const body = method()({ mesh: bar, material: { ...fem.materials.steel, density: 1000 } });
  body.velocities.set(tumble(10));
  const before = energyOf(body);
  expect(energyOf(run(body, 30, nothing))).toBeLessThan(1.01 * before);
  expect(energyOf(body)).toBeGreaterThan(0.3 * before);
  expect(body.elasticEnergy()).toBeLessThan(1e-3 * before);
});

test.each(everyLaw(JELLY).filter(({ law }) => law !== "stvk"))(
  "a $law body recovers from being crushed inside out",
  (material) => {
    const body = backwardEuler()({ mesh: bar, material });
    body.displacements.set(fieldOf(bar, (_, y) => [0, -1.2 * y, 0]));
    const before = body.elasticEnergy();
    for (let i = 0; i < 45; i++) body.step(DT, nothing);
    expect(run(body, 1, nothing).elasticEnergy()).toBeLessThan(1e-4 * before);
  },
);

test("too few Newton iterations are reported", () => {
  const body = backwardEuler({ newton: { maxIterations: 1, tolerance: 1e-12 } })({ mesh: bar, material: JELLY });
  body.velocities.set(tumble(10));
  expect(body.step(DT, nothing)).toEqual({ iterations: 1, converged: false });
  expect(largest(body.displacements)).toBeLessThan(0.1);
});

describe("explicit substeps", () => {
  const undamped = { mesh: bar, material: { ...JELLY, damping: 0 } };

  test.each([0, 0.02])("the stable step is stable, and twice it is not, at a damping of %d s", (damping) => {
    const growth = (factor) => {
      const body = verlet({ substeps: 60 })({ mesh: bar, material: { ...JELLY, law: "linear", damping } });
      body.displacements.set(nothing.map(noise(1)));
      const before = energyOf(body);
      body.step(60 * factor * body.stableStep(), nothing);
      return energyOf(body) / before;
    };
    expect(growth(1)).toBeLessThan(1.5);
    expect(growth(2)).toBeGreaterThan(1e6);
  });

  test("stiffening shortens them", () => {
    const body = verlet({ forceModel: fem.createStvkModel })(undamped);
    const atRest = body.stableStep();
    body.displacements.set(bar.positions);
    expect(body.stableStep()).toBeLessThan(atRest / 2);
  });

  test("central differences stay stable when a heavily damped body is struck", () => {
    const body = centralDifferences()({ mesh: bar, material: { ...JELLY, young: 1e7, damping: 0.05 } });
    body.velocities[0] = 20;
    const before = energyOf(body);
    expect(energyOf(run(body, 3, nothing))).toBeLessThan(before);
  });

  test.each([symplecticEuler, verlet, centralDifferences])("%o survives a sudden crushing load", (method) => {
    const body = method()({ mesh: bar, material: JELLY, pinned: clamp });
    const load = nothing.with(3 * 44, -1e6);
    run(body, 1, load, 0.002);
    expect(energyOf(body)).toBeLessThan(1.1 * load[3 * 44] * body.displacements[3 * 44]);
  });

  test("a body that is too stiff is refused with the cure", () => {
    const body = symplecticEuler()({ mesh: bar, material: fem.materials.steel });
    expect(() => body.step(DT, nothing)).toThrow(/needs \d+ explicit substeps.*implicit integrator/);
  });

  test("a fixed count that blows up is reported and undone", () => {
    const body = verlet({ substeps: 200 })(undamped);
    body.velocities[0] = 1;
    expect(body.step(100, nothing).converged).toBe(false);
    expect(body.displacements).toEqual(nothing);
  });
});
