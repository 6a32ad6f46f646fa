import * as fem from "@pliant/fem-materials";
import { dot, matrixEntry, multiplyVector, polarRotation } from "@pliant/linalg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { box, fieldOf, largest, nodesWhere, noise, pointOf, relativeError } from "./bodies.ts";

const SOFT = { young: 1e5, poisson: 0.3, density: 1000 };
const FIRM = { young: 4e5, poisson: 0.45, density: 1200 };
const RUBBER = { law: "mooney-rivlin", mu01: 6e3, mu10: 1.4e4, v1: 4e4, density: 1000 };
const WOOD = { ...fem.materials.grainedWood, axes: [0.6, 0.8, 0, -0.48, 0.36, 0.8, 0.64, -0.48, 0.6] };
const isotropic = (options) => (mesh, material) => fem.createIsotropicModel(mesh, material, options);
const corotational = (warp) => (mesh, material) => fem.createCorotationalModel(mesh, material, { warp });

const MODELS = [
  { name: "linear", create: fem.createLinearModel, turns: false },
  { name: "linear orthotropic", create: fem.createLinearModel, material: WOOD, turns: false },
  { name: "approximate corotational", create: corotational("approximate"), exact: false },
  { name: "exact corotational", create: corotational("exact"), inverts: true },
  {
    name: "corotational by four corners",
    create: (mesh, material) =>
      fem.createCorotationalModel(mesh, material, { warp: "exact", rotationCorners: [3, 4, 1, 6] }),
  },
  { name: "corotational orthotropic", create: fem.createForceModel, material: WOOD },
  { name: "StVK", create: fem.createStvkModel, inverts: true },
  { name: "stable neo-Hookean", create: fem.createStableNeoHookeanModel, inverts: true },
  { name: "invariant StVK", create: isotropic({ law: fem.stvkLaw, compressionResistance: 500 }) },
  { name: "neo-Hookean", create: isotropic({}), inverts: true },
  { name: "positive neo-Hookean", create: isotropic({ positiveDefinite: true }), exact: false },
  { name: "Mooney-Rivlin", create: isotropic({}), material: RUBBER, inverts: true },
  { name: "mass-spring", create: fem.createMassSpringModel, continuum: false },
];

const forSeeds = (check) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => void check(noise(seed), seed)),
    { seed: 4, numRuns: 8 },
  );
const apply = (m, x, y, z) => [0, 3, 6].map((i) => m[i] * x + m[i + 1] * y + m[i + 2] * z);

function randomRotation(random) {
  const rotation = new Float64Array(9);
  polarRotation(rotation.map(random), rotation);
  return rotation;
}

/** The displacements after `u` and then the linear map `m`. */
const mapped = (mesh, u, m) =>
  fieldOf(mesh, (x, y, z, node) => {
    const [ux, uy, uz] = pointOf(u, node);
    return apply(m, x + ux, y + uy, z + uz).map((moved, axis) => moved - [x, y, z][axis]);
  });

/** A central difference of fourth order along `direction`. */
function slope(value, u, direction, step = 1e-5) {
  const [a, b, c, d] = [1, -1, 2, -2].map((n) => value(u.map((x, i) => x + n * step * direction[i])));
  return Array.from(a, (_, i) => (8 * (a[i] - b[i]) - (c[i] - d[i])) / (12 * step));
}

describe.each(["tet", "hex"])("on a %s mesh", (kind) => {
  describe.each(MODELS)(
    "$name",
    ({ create, material, turns = true, exact = true, inverts = false, continuum = true }) => {
      function sample(random, seed, jitter = 0.12) {
        const regions = material ? [] : [{ name: "firm", elements: [1], material: FIRM }];
        const mesh = box(kind, [2, 2, 1], [2, 2, 1], { jitter, seed, regions });
        let u = mapped(
          mesh,
          mesh.positions.map(() => 0.12 * random()),
          randomRotation(random),
        );
        if (inverts && random() > 0) u = mapped(mesh, u, [2, 0, 0, 0, 1.5, 0, 0, 0, -0.3]);
        return { mesh, model: create(mesh, material ?? SOFT), u, direction: u.map(random) };
      }

      test("force is the gradient of energy", () =>
        forSeeds((random, seed) => {
          const { model, u, direction } = sample(random, seed);
          const force = model.force(u);
          const [expected] = slope((x) => [model.energy(x)], u, direction);
          expect(Math.abs(dot(force, direction) - expected) / largest(force)).toBeLessThan(1e-7);
        }));

      test(exact ? "stiffness is the Jacobian of force" : "stiffness is never negative", () =>
        forSeeds((random, seed) => {
          const { model, u, direction } = sample(random, seed);
          const change = multiplyVector(model.stiffness(u), direction);
          if (exact)
            expect(
              relativeError(
                change,
                slope((x) => model.force(x), u, direction),
              ),
            ).toBeLessThan(1e-7);
          else expect(dot(change, direction)).toBeGreaterThan(0);
        }),
      );

      test("one pass gives what three give", () =>
        forSeeds((random, seed) => {
          const { model, u } = sample(random, seed);
          const [force, stiffness] = [u.map(random), model.stiffness(u.map(random))];
          expect(model.evaluate(u, force, stiffness) / model.energy(u)).toBeCloseTo(1, 12);
          expect(model.evaluate(u, force.slice()) / model.energy(u)).toBeCloseTo(1, 12);
          expect(relativeError(force, model.force(u))).toBeLessThan(1e-12);
          expect(stiffness.values).toEqual(model.stiffness(u).values);
        }));

      test.runIf(turns)("rotation changes no energy, and spin meets no viscosity", () =>
        forSeeds((random, seed) => {
          const { mesh, model, u, direction } = sample(random, seed);
          const turned = mapped(mesh, u, randomRotation(random));
          expect(model.energy(turned) / model.energy(u)).toBeCloseTo(1, 10);
          const spin = mapped(mesh, u, [0, -3, 2, 3, 0, -1, -2, 1, 0]).map((x, i) => x + mesh.positions[i]);
          const [drag, general] = [u.slice(), u.slice()];
          model.viscosity.force(u, spin, drag);
          model.viscosity.force(u, direction, general);
          expect(largest(drag) / largest(general)).toBeLessThan(1e-12);
          model.viscosity.overStep?.(u, 1, turned, drag);
          expect(largest(drag) / largest(general)).toBeLessThan(1e-12);
        }),
      );

      test("viscosity is stiffness damping at rest, and its forms agree", () =>
        forSeeds((random, seed) => {
          // On warped hexes, StVK's 27 points and the viscosity's 8 differ slightly.
          const { model, u, direction } = sample(random, seed, 0);
          const { viscosity } = model;
          const [matrix, force, rest] = [model.createMatrix(), u.slice(), u.map(() => 0)];
          viscosity.matrix(rest, matrix);
          expect(
            relativeError(
              matrix.values,
              model.stiffness(rest).values.map((k) => 0.005 * k),
            ),
          ).toBeLessThan(1e-10);
          viscosity.matrix(u, matrix);
          viscosity.force(u, direction, force);
          expect(relativeError(multiplyVector(matrix, direction), force)).toBeLessThan(1e-12);
          if (!viscosity.overStep) return;
          const start = u.map((x) => x + 0.1 * random());
          const forceAt = (x, out = x.slice()) => [viscosity.overStep(start, 60, x, out), ...out];
          viscosity.overStep(start, 60, u, force, matrix);
          const expected = [dot(force, direction), ...multiplyVector(matrix, direction)];
          expect(relativeError(slope(forceAt, u, direction), expected)).toBeLessThan(1e-7);
        }));

      test.runIf(continuum)("the patch test holds: even strain leaves inner nodes in balance", () =>
        forSeeds((random, seed) => {
          const mesh = box(kind, [3, 2, 2], [3, 2, 2], { jitter: 0.15, seed });
          const map = [1, 0, 0, 0, 1, 0, 0, 0, 1].map((entry) => entry + 0.2 * random());
          const force = create(mesh, material ?? SOFT).force(
            mapped(
              mesh,
              mesh.positions.map(() => 0),
              map,
            ),
          );
          const inner = nodesWhere(mesh, (...point) => point.every((x, axis) => x > 0.5 && x < [2.5, 1.5, 1.5][axis]));
          expect(inner).toHaveLength(2);
          expect(largest(inner.flatMap((node) => pointOf(force, node))) / largest(force)).toBeLessThan(1e-12);
        }),
      );
    },
  );

  test("the default law has the energy of its formula", () => {
    const mesh = box(kind, [1, 1, 1], [1, 1, 1]);
    const { mu, lambda } = fem.lameParameters(FIRM);
    const stretches = [1.3, 0.8, -0.5];
    const u = fieldOf(mesh, (...point) => stretches.map((stretch, axis) => (stretch - 1) * point[axis]));
    const j = stretches[0] * stretches[1] * stretches[2];
    const expected = (mu / 2) * (Math.hypot(...stretches) ** 2 - 3) - mu * (j - 1) + ((lambda + mu) / 2) * (j - 1) ** 2;
    expect(fem.createForceModel(mesh, FIRM).energy(u) / expected).toBeCloseTo(1, 12);
  });

  test("regions of unlike laws add up", () => {
    const laws = [{ ...SOFT, law: "linear" }, { ...FIRM, law: "stvk" }, RUBBER, WOOD, SOFT];
    const regions = laws.map((material, i) => ({ name: `${i}`, elements: [i], material }));
    const mesh = box(kind, [5, 1, 1], [5, 1, 1], { regions });
    const wave = (x, y, z) => [0.1 * Math.sin(x + y), 0.1 * x * z, 0.05 * y];
    const cube = box(kind, [1, 1, 1], [1, 1, 1]);
    const parts = laws.map((material, i) =>
      fem.createForceModel(cube, material).energy(fieldOf(cube, (x, y, z) => wave(x + i, y, z))),
    );
    const model = fem.createForceModel(mesh);
    expect(model.energy(fieldOf(mesh, wave))).toBeCloseTo(
      parts.reduce((a, b) => a + b),
      4,
    );
    expect(model.linear).toBe(false);
  });

  test("the warp can be switched while running", () => {
    const mesh = box(kind, [2, 1, 1], [2, 1, 1]);
    const u = fieldOf(mesh, (x, y) => [-0.4 * y, 0.2 * x * x, 0]);
    const model = fem.createCorotationalModel(mesh, SOFT);
    for (const [warp, create] of [
      ["none", fem.createLinearModel],
      ["exact", corotational("exact")],
    ]) {
      model.warp = warp;
      expect(model.stiffness(u).values).toEqual(create(mesh, SOFT).stiffness(u).values);
      expect(model.linear).toBe(warp === "none");
    }
    expect(() => Object.assign(model, { warp: 2 })).toThrow(/warp must be/);
    expect(model.warp).toBe("exact");
  });

  test.each(["stable-neo-hookean", "corotational", "neo-hookean"])(
    "%s pushes back when crushed flat or to a point",
    (law) => {
      const mesh = box(kind, [1, 1, 1], [1, 1, 1]);
      const model = fem.createForceModel(mesh, { ...SOFT, law });
      const flat = fieldOf(mesh, (_, y) => [0, -y, 0]);
      expect(dot(model.force(flat), flat)).toBeGreaterThan(1e3);
      for (const u of [flat, mesh.positions.map((x) => -x)])
        expect(model.stiffness(u).values.every(Number.isFinite)).toBe(true);
    },
  );
});

test("a model of one's own gets its matrix, its parts and its checks from one function", () => {
  const model = fem.defineForceModel({
    nodeCount: 2,
    elements: [0, 1],
    nodesPerElement: 2,
    accumulate(u, force, stiffness) {
      if (force) force[0] += 4 * u[0];
      if (stiffness) stiffness.values[0] += 4;
      return 2 * u[0] ** 2;
    },
  });
  const u = Float64Array.of(3, 0, 0, 0, 0, 0);
  expect([model.energy(u), model.force(u, u.slice())[0], matrixEntry(model.stiffness(u), 0, 0)]).toEqual([18, 12, 4]);
  expect(() => model.force(u.subarray(1))).toThrow(/displacements must have 6 numbers/);
  expect(() => model.force(u, u)).toThrow(/must not be/);
  expect(() => model.stiffness(u, fem.consistentMass(box("hex", [1, 1, 1], [1, 1, 1]), SOFT))).toThrow(
    /another pattern/,
  );
});

test("the wrong kind of material names its element", () => {
  const mesh = box("hex", [3, 1, 1], [3, 1, 1], { regions: [{ name: "end", elements: [2], material: RUBBER }] });
  for (const create of [
    fem.createLinearModel,
    fem.createCorotationalModel,
    fem.createStvkModel,
    fem.createStableNeoHookeanModel,
    fem.createMassSpringModel,
  ]) {
    expect(() => create(mesh, SOFT)).toThrow(/^Element 2: .* needs young and poisson.* is mooney-rivlin/);
  }
  expect(() => fem.createIsotropicModel(mesh, SOFT, { law: fem.mooneyRivlinLaw })).toThrow(/^Element 0: .* needs mu01/);
  expect(() => fem.createIsotropicModel(mesh, WOOD)).toThrow(/^Element 0: .*"grained wood" is orthotropic/);
  expect(() => fem.createForceModel(mesh)).toThrow(/Element 0 has no material/);
});

test("bad options are named", () => {
  const mesh = box("hex", [1, 1, 1], [1, 1, 1]);
  expect(() => fem.createCorotationalModel(mesh, SOFT, { rotationCorners: [0, 1, 2, 3] })).toThrow(/span a tet/);
  expect(() => fem.createIsotropicModel(mesh, SOFT, { inversionThreshold: 1 })).toThrow(/inversionThreshold/);
  expect(() => fem.createIsotropicModel(mesh, SOFT, { compressionResistance: -1 })).toThrow(/compressionResistance/);
  expect(() => fem.createIsotropicModel(mesh, SOFT, { law: { energy: () => 0 } })).toThrow(/called gradient/);
  expect(() => fem.createMassSpringModel(mesh, SOFT, { stiffness: (a) => 2 - a })).toThrow(/between nodes 3 and 4/);
});
