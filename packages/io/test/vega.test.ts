import { readBou, readInterp, readVeg, writeBou, writeInterp } from "@pliant/io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { plain, regionsOf, VEG } from "./models.ts";

const materialOf = (line) => readVeg(`${VEG}*MATERIAL m\n${line}\n*REGION\nallElements, m`).mesh.regions[0].material;

test("a later region wins, and a material that is left on nothing is no region", () => {
  const { mesh, warnings } = readVeg(`${VEG}*SET tip
2,
*MATERIAL unused
ENU, 1, 1, 0
*MATERIAL soft
ENU, 900, 1E5, 0.4
*MATERIAL hard
ENU, 1000, 1E7, 0.3
*REGION
allElements, unused
*REGION
allElements, soft
*REGION
tip, hard`);
  expect(regionsOf(mesh)).toEqual({ soft: [0], hard: [1] });
  expect(mesh.regions[0].material).toEqual({ name: "soft", density: 900, young: 1e5, poisson: 0.4 });
  expect([plain(mesh.elementSets), warnings]).toEqual([{ tip: [1] }, []]);
});

test("elements in no region get the last material, or Vega's default", () => {
  expect(readVeg(VEG).mesh.regions[0].material).toMatchObject({ young: 1e9, poisson: 0.45, density: 1000 });
  const { mesh, warnings } = readVeg(`${VEG}*MATERIAL a\nENU, 1, 1, 0\n*MATERIAL b\nENU, 2, 2, 0`);
  expect(regionsOf(mesh)).toEqual({ b: [0, 1] });
  expect(warnings[0]).toMatch(/2 elements are in no \*REGION/);
});

test("Mooney-Rivlin and every orthotropic variant give their numbers", () => {
  expect(materialOf("MOONEYRIVLIN, 500, 1, 2, 3")).toMatchObject({
    law: "mooney-rivlin",
    density: 500,
    mu01: 1,
    mu10: 2,
    v1: 3,
  });
  const axes = [0, 1, 0, -1, 0, 0, 0, 0, 1];
  const full = { youngs: [16, 4, 1], poissons: [0.1, 0.2, 0.03], shears: [5, 6, 7] };
  const derived = (scale) => ({ poissons: [0.5, 0.5, 0.0625], shears: [3.2, 0.8, 1.6].map((shear) => scale * shear) });
  for (const [variant, numbers, expected] of [
    ["_N3G3", "0.1, 0.2, 0.03, 5, 6, 7", full],
    ["_N1G1", "0.25, 2", derived(2)],
    ["_N1", "0.25", derived(1)],
  ]) {
    expect(materialOf(`ORTHOTROPIC${variant}, 9, 16, 4, 1, ${numbers}`)).toMatchObject(expected);
    expect(materialOf(`ORTHOTROPIC${variant}R9, 9, 16, 4, 1, ${numbers}, ${axes}`)).toMatchObject({
      ...expected,
      axes,
    });
  }
  expect(materialOf(`ORTHOTROPIC, 9, 16, 4, 1, 0.1, 0.2, 0.03, 5, 6, 7, ${axes}`)).toMatchObject({ ...full, axes });
});

test("nodes and elements count from 0 where an id 0 appears", () => {
  const { mesh } = readVeg(
    "*VERTICES\n4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1\n*ELEMENTS\nTETS\n1 4 0\n0 0 1 2 3\n*SET s\n0",
  );
  expect([[...mesh.elements], plain(mesh.elementSets)]).toEqual([[0, 1, 2, 3], { s: [0] }]);
});

test("an include may stand anywhere, and an error in it names its own file and line", () => {
  const [, nodes, elements] = VEG.split(/\*VERTICES\n|\*ELEMENTS\nTET\n/);
  const text =
    "*VERTICES\n*INCLUDE a.node\n*ELEMENTS\nTET\n*INCLUDE parts/a.ele\n*SET s\n1,\n*INCLUDE parts/list.txt\n";
  const files = {
    "a.node": nodes,
    "parts/a.ele": elements,
    "parts/list.txt": "*INCLUDE more.txt",
    "parts/more.txt": "2",
  };
  expect(plain(readVeg(text, { files }).mesh.elementSets)).toEqual({ s: [0, 1] });
  expect(() => readVeg(text, { name: "m/a.veg", files: { ...files, "parts/more.txt": "\n7" } })).toThrow(
    "m/parts/more.txt, line 2: there is no element 7",
  );
});

test("an include that loops, is missing or leaves the folder is refused", () => {
  const read = (path, options) => () => readVeg(`${VEG}*SET s\n*INCLUDE ${path}`, { name: "a.veg", ...options });
  expect(read("b", { files: { b: "*INCLUDE ./c", c: "*INCLUDE b" } })).toThrow(/c, line 1: the includes form a loop/);
  expect(read("b")).toThrow(/a.veg, line 14: it needs the file "b"/);
  for (const path of ["../b", "x/../../b", "..\\b", "/b", "C:\\b"]) {
    expect(read(path, { files: { [path]: "1", "../b": "1" } })).toThrow(/outside the model's folder/);
  }
  expect(read("../b", { files: { "../b": "1" }, allowOutside: true })().mesh.elementSets.size).toBe(1);
});

test("fixed nodes count from 0 once read, and may be none", () => {
  expect([...readBou("1,3,\n6,\n")]).toEqual([0, 2, 5]);
  expect(readBou("\n")).toHaveLength(0);
  expect(() => readBou("1,\n0")).toThrow(/line 2: expected the number of a node, from 1/);
  fc.assert(fc.property(fc.array(fc.nat(1e6)), (nodes) => void expect([...readBou(writeBou(nodes))]).toEqual(nodes)));
});

test("weights read back with every bit", () => {
  const numbers = fc.float64Array({ minLength: 16, maxLength: 16, noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(numbers, fc.constantFrom(4, 8), (weights, nodesPerPoint) => {
      const binding = { nodesPerPoint, nodes: new Uint32Array(16).map((_, i) => 3 * i), weights };
      expect(readInterp(writeInterp(binding))).toEqual(binding);
    }),
  );
  expect(() => readInterp("0 1 .5 2 .5\n1 1 .5")).toThrow(/line 2: expected a node, found the end of the file/);
  expect(() => readInterp("0 1 1\n2 1 1")).toThrow(/line 2: expected point 1/);
});

test("numbers round as the engine's own parser rounds them", () => {
  const digits = fc.stringMatching(/^-?\d{1,20}\.\d{0,20}(e[+-]?\d{1,2})?$/);
  fc.assert(
    fc.property(digits, (text) => void expect(readInterp(`0 0 ${text}`).weights[0]).toBe(Number(text))),
    { numRuns: 2000 },
  );
  expect([...readInterp("0 0 1.5D+02 0 -.25d-1 0 1.0-120 0 +2.").weights]).toEqual([150, -0.025, 1e-120, 2]);
});
