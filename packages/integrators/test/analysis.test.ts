import { createMassSpringModel, gravityLoad, materials } from "@pliant/fem-materials";
import { staticEquilibrium, vibrationModes } from "@pliant/integrators";
import { expect, test } from "vitest";
import { box, fieldOf, nodesWhere, pointOf, relativeError } from "../../fem-materials/test/bodies.ts";

const SOFT = { young: 1e6, poisson: 0.3, density: 1000 };
const sumAlong = (vector, axis) => vector.reduce((sum, value, i) => (i % 3 === axis ? sum + value : sum), 0);

test.each(["tet", "hex"])("a %s cube on rollers stretches as St. Venant-Kirchhoff theory says", (kind) => {
  const mesh = box(kind, [2, 2, 2], [1, 1, 1]);
  const rollers = [0, 1, 2].flatMap((axis) =>
    nodesWhere(mesh, (...point) => point[axis] === 0).map((node) => 3 * node + axis),
  );
  const pulled = nodesWhere(mesh, (x) => x === 1).map((node) => 3 * node);
  const { displacements, reactions, converged } = staticEquilibrium(
    { mesh, material: { ...SOFT, law: "stvk" } },
    new Float64Array(81),
    {
      fixedDofs: [...rollers, ...pulled],
      prescribed: fieldOf(mesh, (x) => [0.5 * x, 0, 0]),
      loadSteps: 2,
    },
  );
  const strain = (1.5 ** 2 - 1) / 2;
  const sideways = Math.sqrt(1 - 2 * SOFT.poisson * strain) - 1;
  expect(converged).toBe(true);
  expect(
    relativeError(
      displacements,
      fieldOf(mesh, (x, y, z) => [0.5 * x, sideways * y, sideways * z]),
    ),
  ).toBeLessThan(1e-7);
  expect(pulled.reduce((sum, dof) => sum + reactions[dof], 0) / (1.5 * SOFT.young * strain)).toBeCloseTo(1, 7);
});

test.each(["stable-neo-hookean", "corotational", "stvk", "neo-hookean"])(
  "a slender %s beam droops far, and its clamp bears it",
  (law) => {
    const mesh = box("tet", [24, 1, 1], [1, 0.04, 0.04]);
    const weight = gravityLoad(mesh, SOFT);
    const result = staticEquilibrium(
      { mesh, material: { ...SOFT, law }, pinned: nodesWhere(mesh, (x) => x === 0) },
      weight,
    );
    expect(result.converged).toBe(true);
    const drop = -pointOf(result.displacements, mesh.nodeCount - 1)[1];
    expect(drop).toBeGreaterThan(0.7);
    expect(drop).toBeLessThan(1);
    expect(sumAlong(result.reactions, 1) / sumAlong(weight, 1)).toBeCloseTo(-1, 6);
  },
);

test.each([materials.jelly, materials.steel])("a metre of $name stands, and sags by about ρ g L² / 2E", (material) => {
  const mesh = box("hex", [3, 3, 3], [1, 1, 1]);
  const result = staticEquilibrium(
    { mesh, material, pinned: nodesWhere(mesh, (_, y) => y === 0) },
    gravityLoad(mesh, material),
  );
  const sag =
    -pointOf(result.displacements, mesh.nodeCount - 1)[1] / ((material.density * 9.81) / (2 * material.young));
  expect(result.converged).toBe(true);
  expect(sag).toBeGreaterThan(0.6);
  expect(sag).toBeLessThan(1.1);
});

test("a static solve needs no material if its model has none", () => {
  const mesh = box("tet", [1, 1, 1], [1, 1, 1]);
  const forceModel = createMassSpringModel(mesh, undefined, { stiffness: 100 });
  const load = fieldOf(mesh, (x) => [5 * x, 0, 0]);
  const { displacements, reactions } = staticEquilibrium({ mesh, pinned: [0, 1, 2, 3] }, load, { forceModel });
  expect(
    relativeError(
      forceModel.force(displacements),
      load.map((force, i) => force + reactions[i]),
    ),
  ).toBeLessThan(1e-7);
});

test("a loose body is an error, and a solve that stops early says so", () => {
  const mesh = box("tet", [8, 1, 1], [1, 0.1, 0.1]);
  const weight = gravityLoad(mesh, SOFT);
  for (const pinned of [[], [0], [0, 3]]) {
    expect(() => staticEquilibrium({ mesh, material: SOFT, pinned }, weight)).toThrow(/can move without strain/);
  }
  const setup = { mesh, material: SOFT, pinned: [0, 1, 2, 3] };
  expect(staticEquilibrium(setup, weight, { newton: { maxIterations: 2 } })).toMatchObject({
    iterations: 2,
    converged: false,
  });
});

test("a free rod has six rigid modes, and an axial one at c / 2L", () => {
  const mesh = box("hex", [20, 1, 1], [1, 0.05, 0.05]);
  const material = { ...SOFT, poisson: 0 };
  const free = vibrationModes({ mesh, material }, 7).frequencies;
  expect(free[5] / free[6]).toBeLessThan(1e-4);
  const fixedDofs = nodesWhere(mesh, () => true).flatMap((node) => [3 * node + 1, 3 * node + 2]);
  const { frequencies } = vibrationModes({ mesh, material }, 2, { fixedDofs });
  expect(frequencies[1] / (Math.sqrt(SOFT.young / SOFT.density) / 2)).toBeCloseTo(1, 2);
});

test("tension raises the pitch of a string to √(T / m) / 2L", () => {
  const mesh = box("hex", [100, 1, 1], [1, 0.005, 0.005]);
  const setup = {
    mesh,
    material: { ...SOFT, poisson: 0, law: "corotational" },
    pinned: nodesWhere(mesh, (x) => x === 0 || x === 1),
  };
  const { frequencies } = vibrationModes(setup, 1, { displacements: fieldOf(mesh, (x) => [0.2 * x, 0, 0]) });
  const expected = Math.sqrt((0.2 * SOFT.young) / (1.2 * SOFT.density)) / 2;
  expect(Math.abs(frequencies[0] / expected - 1)).toBeLessThan(0.02);
});
