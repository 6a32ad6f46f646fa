import { checkMaterial } from "@pliant/core-mesh";
import * as fem from "@pliant/fem-materials";
import { dot, multiplyVector } from "@pliant/linalg";
import { expect, test } from "vitest";
import { box, fieldOf, noise, relativeError } from "./bodies.ts";

const SOFT = { young: 1e5, poisson: 0.3, density: 1000 };
const RUBBER = { law: "mooney-rivlin", mu01: 6e3, mu10: 1.4e4, v1: 4e4, density: 1000 };
const cube = box("tet", [1, 1, 1], [1, 1, 1]);
const restStiffness = (material) => fem.createForceModel(cube, material).stiffness(new Float64Array(24));

function isotropicTwin(material) {
  const { mu, lambda } = fem.lameParameters(material);
  return {
    young: (mu * (3 * lambda + 2 * mu)) / (lambda + mu),
    poisson: lambda / (2 * (lambda + mu)),
    density: 1,
    law: "linear",
  };
}

test.each(Object.values(fem.materials))("$name is a possible solid", (material) => {
  expect(() => checkMaterial(material)).not.toThrow();
});

test.each([...["stable-neo-hookean", "corotational", "stvk", "neo-hookean"].map((law) => ({ ...SOFT, law })), RUBBER])(
  "$law has its Lamé parameters at small strain",
  (material) => {
    expect(relativeError(restStiffness(material).values, restStiffness(isotropicTwin(material)).values)).toBeLessThan(
      1e-12,
    );
  },
);

test("the Lamé parameters of an orthotropic material bound it from above", () => {
  const [wood, bound] = [fem.materials.grainedWood, isotropicTwin(fem.materials.grainedWood)].map(restStiffness);
  const random = noise(1);
  for (let i = 0; i < 200; i++) {
    const [a, b, c, d] = [random(), random(), random(), random() ** 5];
    const u = fieldOf(cube, (x, y, z) => [a * x + d * y, b * y + d * z, c * z]);
    expect(dot(u, multiplyVector(bound, u))).toBeGreaterThanOrEqual(dot(u, multiplyVector(wood, u)));
  }
});

test("an orthotropic material obeys its engineering constants along its own axes", () => {
  // The axes 1, 2 and 3 lie along y, z and -x, which is left-handed.
  const material = { ...fem.materials.grainedWood, axes: [0, 1, 0, 0, 0, 1, -1, 0, 0] };
  const {
    youngs: [e1, , e3],
    poissons: [v12, , v31],
    shears: [g12, g23, g31],
  } = material;
  const energy = (field) => fem.createLinearModel(cube, material).energy(fieldOf(cube, field));
  expect(energy((x, y, z) => [(-v31 * e1 * x) / e3, y, -v12 * z]) / (e1 / 2)).toBeCloseTo(1, 12);
  expect(energy((_x, _y, z) => [0, z, 0]) / (g12 / 2)).toBeCloseTo(1, 12);
  expect(energy((x) => [0, 0, x]) / (g23 / 2)).toBeCloseTo(1, 12);
  expect(energy((_x, y) => [y, 0, 0]) / (g31 / 2)).toBeCloseTo(1, 12);
});

test.each(["tet", "hex"])("springs on a %s mesh resist swelling as a solid with ν = 1/4 does", (kind) => {
  const mesh = box(kind, [2, 2, 2], [1, 2, 1], { jitter: 0.1 });
  const u = mesh.positions.map((x) => 0.01 * x);
  const solid = fem.createLinearModel(mesh, { ...SOFT, poisson: 0.25 });
  expect(fem.createMassSpringModel(mesh, SOFT).energy(u) / solid.energy(u)).toBeCloseTo(1, 10);
});

test.each(["tet", "hex"])("mass and weight of a %s mesh follow its regions", (kind) => {
  const mesh = box(kind, [2, 1, 1], [2, 1, 1], {
    regions: [{ name: "heavy", elements: [1], material: { ...SOFT, density: 3000 } }],
  });
  const weight = fem.gravityLoad(mesh, SOFT, { gravity: [1, 0, 0] });
  expect(weight.reduce((a, b) => a + b)).toBeCloseTo(4000, 8);
  // ∫ ρ x² dV, which the consistent mass gives exactly.
  const x = fieldOf(mesh, (x) => [x, 0, 0]);
  expect(dot(x, multiplyVector(fem.consistentMass(mesh, SOFT), x))).toBeCloseTo((1000 + 3000 * 7) / 3, 8);
  expect(() => fem.gravityLoad(mesh, SOFT, { gravity: [0, 1] })).toThrow(/three finite numbers/);
});

test("the standard laws pass their own check", () => {
  for (const [law, material] of [
    [fem.stvkLaw, SOFT],
    [fem.neoHookeanLaw, SOFT],
    [fem.mooneyRivlinLaw, RUBBER],
  ]) {
    const { gradientError, hessianError } = fem.checkLaw(fem.resistCompression(law(material), material, 500));
    expect(Math.max(gradientError, hessianError)).toBeLessThan(1e-9);
  }
});

test("the check names a wrong or a missing derivative", () => {
  const law = fem.mooneyRivlinLaw(RUBBER);
  const spoil = (name, entry, factor) => ({
    ...law,
    [name](i, ii, iii, out) {
      law[name](i, ii, iii, out);
      out[entry] *= factor;
    },
  });
  expect(() => fem.checkLaw(spoil("gradient", 1, 1.001))).toThrow(/gradient by II is/);
  expect(() => fem.checkLaw(spoil("hessian", 4, 1.001))).toThrow(/hessian by II III is/);
  expect(() => fem.checkLaw({ ...law, hessian() {} })).toThrow(/hessian by I I is NaN/);
});

test("a law may differ from element to element", () => {
  const u = fieldOf(cube, (x) => [0.2 * x, 0, 0]);
  const graded = fem.createIsotropicModel(cube, SOFT, {
    law: (material, element) => fem.stvkLaw({ ...material, young: 1e5 * (element + 1) }),
  });
  expect(graded.energy(u) / fem.createStvkModel(cube, SOFT).energy(u)).toBeCloseTo(3.5, 10);
});
