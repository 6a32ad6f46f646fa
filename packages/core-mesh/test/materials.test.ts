import { addRegion, checkMaterial, elementMaterials, replaceMaterial } from "@pliant/core-mesh";
import { expect, test } from "vitest";
import { hexGrid } from "./grids.ts";

const jelly = { young: 1e5, poisson: 0.4, density: 1000 };
const rubber = { law: "mooney-rivlin", mu01: -1e4, mu10: 5e5, v1: 1e7, density: 1100 };
const wood = {
  law: "orthotropic",
  youngs: [1e10, 8e8, 5e8],
  poissons: [0.4, 0.4, 0.02],
  shears: [7e8, 5e7, 7e8],
  density: 500,
};

test.each([
  [jelly, { poisson: 0.5 }, /^Body 3: poisson must be below 0.5, got 0.5. Use 0.49/],
  [jelly, { poisson: -1 }, /poisson must be a number above -1/],
  [jelly, { young: "1e5" }, /young must be a positive number of Pa, got "1e5"/],
  [jelly, { density: undefined }, /density.*got undefined/],
  [jelly, { damping: -1 }, /damping/],
  [jelly, { law: "hooke" }, /law must be one of stable-neo-hookean/],
  [rubber, { mu01: -5e5 }, /mu01 \+ mu10 must be positive/],
  [rubber, { v1: 0 }, /v1/],
  [wood, { shears: [1, 1] }, /shears must be three/],
  [wood, { poissons: [0.4, 0.4, 0.4] }, /every strain costs energy/],
  [wood, { axes: [1, 0, 0, 1, 0, 0, 0, 0, 1] }, /axes/],
])("an impossible material %# is refused", (material, change, message) => {
  checkMaterial(material);
  expect(() => checkMaterial({ ...material, ...change }, "Body 3")).toThrow(message);
});

test("an orthotropic material with equal axes has the isotropic limits", () => {
  const check = (poisson) => () => checkMaterial({ ...wood, youngs: [1, 1, 1], poissons: [poisson, poisson, poisson] });
  for (const poisson of [-0.99, 0.499]) expect(check(poisson)).not.toThrow();
  for (const poisson of [-1.01, 0.501]) expect(check(poisson)).toThrow(/poissons/);
});

const mesh = hexGrid(2, {
  regions: [
    { name: "hidden", elements: [1], material: { ...jelly } },
    { name: "left", elements: [0, 1, 2], material: rubber },
    { name: "grain", elements: [2, 3], material: wood },
    { name: "right", elements: [4], material: rubber },
    { name: "label", elements: [0, 5] },
  ],
});
const assigned = (of, fallback = jelly) => {
  const { materials, indices } = elementMaterials(of, fallback);
  return Array.from(indices.subarray(0, 6), (index) => materials[index]);
};

test("the later region wins, and only materials in use are listed", () => {
  expect(assigned(mesh)).toEqual([rubber, rubber, wood, wood, rubber, jelly]);
  expect(elementMaterials(mesh, jelly).materials).toEqual([rubber, wood, jelly]);
  expect(() => elementMaterials(mesh)).toThrow(/Element 5 has no material/);
});

test("replacing a material updates its regions in a new mesh", () => {
  const foam = { ...jelly, young: 1e4 };
  expect(assigned(replaceMaterial(mesh, rubber, foam))).toEqual([foam, foam, wood, wood, foam, jelly]);
  expect(assigned(replaceMaterial(mesh, "right", foam))).toEqual([rubber, rubber, wood, wood, foam, jelly]);
  expect(assigned(addRegion(mesh, { name: "cap", elements: [3], material: foam }))[3]).toBe(foam);
  expect(assigned(mesh)).toEqual([rubber, rubber, wood, wood, rubber, jelly]);
  expect(() => replaceMaterial(mesh, "top", foam)).toThrow(/No region is named "top".*"left"/);
  expect(() => replaceMaterial(mesh, "left", { ...foam, young: 0 })).toThrow(/young/);
});
