import { createTetMesh } from "@pliant/core-mesh";
import * as io from "@pliant/io";
import { parseXml } from "@rgrove/parse-xml";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CUBE, CUBE_TETS, cube, fixture, hexCube, plain, regionsOf } from "./models.ts";

const FORMATS = {
  veg: async (mesh) => io.readVeg(io.writeVeg(mesh)),
  gmsh: async (mesh) => io.readGmsh(io.writeGmsh(mesh)),
  vtu: (mesh) => io.readVtu(io.writeVtu(mesh)),
  tetgen: async (mesh) => io.readTetGen(io.writeTetGen(mesh)),
  opentissue: async (mesh) => io.readOpenTissue(io.writeOpenTissue(mesh)),
  prepared: async (mesh) => io.readPreparedBody(io.writePreparedBody({ mesh })),
};

const MATERIALS = [
  undefined,
  { young: 1e5, poisson: 0.4, density: 1000 },
  { young: 1e9, poisson: 0.45, density: 1000 },
  { name: "gel, é", law: "stvk", young: 1 / 3, poisson: -0.2, density: 7, damping: 0 },
  { law: "mooney-rivlin", mu01: 1, mu10: 2, v1: 3, density: 4, damping: 0.1 },
  {
    law: "orthotropic",
    youngs: [3, 2, 1],
    poissons: [0.1, 0.2, 0.1],
    shears: [1, 2, 3],
    density: 5,
    axes: [0, 1, 0, -1, 0, 0, 0, 0, 1],
  },
];
const AWKWARD = [
  "allElements",
  "a b",
  "a_b",
  "A_B",
  "1",
  "7",
  "",
  "défaut",
  "-->",
  '"<&>"',
  "$EndComments",
  "*SET",
  "a\nb",
  "@pliant-note 1 {",
  "defaultMaterial",
  "unassigned",
  "x".repeat(300),
];
const names = fc.uniqueArray(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: "binary", maxLength: 5 })), {
  maxLength: 3,
});
const sets = (count) =>
  names.chain((keys) =>
    fc.tuple(...keys.map((key) => fc.tuple(fc.constant(key), fc.subarray([...Array(count).keys()])))),
  );
const meshes = fc
  .record({
    jitter: fc.array(fc.double({ min: -0.05, max: 0.05, noNaN: true }), { minLength: 24, maxLength: 24 }),
    owners: fc.array(fc.nat(3), { minLength: 6, maxLength: 6 }),
    regionNames: names,
    materials: fc.array(fc.constantFrom(...MATERIALS), { minLength: 3, maxLength: 3 }),
    nodeSets: sets(9),
    elementSets: sets(6),
  })
  .map(({ jitter, owners, regionNames, materials, nodeSets, elementSets }) =>
    createTetMesh([...CUBE.map((value, i) => value + jitter[i]), -0, 1e-300, 1e21], CUBE_TETS, {
      regions: regionNames
        .map((name, i) => ({
          name,
          elements: [...owners.keys()].filter((e) => owners[e] === i),
          material: materials[i],
        }))
        .filter(({ elements }) => elements.length > 0),
      nodeSets: new Map(nodeSets),
      elementSets: new Map(elementSets),
    }),
  );
const inOrder = (mesh) => ({ ...mesh, regions: mesh.regions.toSorted((a, b) => a.elements[0] - b.elements[0]) });

describe.each(Object.entries(FORMATS))("%s", (format, roundTrip) => {
  test("reads back the same nodes, tets, regions, materials and sets, whatever their names", async () => {
    const property = fc.asyncProperty(meshes, async (mesh) => {
      const { mesh: back, warnings = [] } = await roundTrip(mesh);
      expect(inOrder(back)).toEqual(inOrder(mesh));
      expect(warnings.filter((warning) => !warning.includes("kept as node sets"))).toEqual([]);
    });
    await fc.assert(property, { seed: 5, numRuns: 150 });
  });

  test("holds hexes, or says that it cannot", async () => {
    const mesh = hexCube({ regions: [{ name: "all", elements: [0], material: MATERIALS[1] }] });
    if (format === "tetgen" || format === "opentissue")
      await expect(roundTrip(mesh)).rejects.toThrow(/only tets.*splitHexes/);
    else expect((await roundTrip(mesh)).mesh).toEqual(mesh);
  });
});

test("of regions that overlap, the one that gives the material is written", () => {
  const regions = [
    { name: "all", elements: [0, 1, 2, 3, 4, 5], material: MATERIALS[1] },
    { name: "core", elements: [1, 2], material: MATERIALS[3] },
  ];
  expect(regionsOf(io.readGmsh(io.writeGmsh(cube({ regions }))).mesh)).toEqual({ all: [0, 3, 4, 5], core: [1, 2] });
});

test("an edit to a written .veg file overrules its notes", () => {
  const edit = (mesh, from) => io.readVeg(io.writeVeg(mesh).replace(from, "ENU, 2, 3, 0.1")).mesh.regions[0].material;
  const elements = [0, 1, 2, 3, 4, 5];
  expect(edit(cube({ regions: [{ name: "a", elements, material: MATERIALS[3] }] }), /ENU.*/)).toMatchObject({
    young: 3,
    law: "stvk",
  });
  expect(edit(cube(), /ENU.*/)).toMatchObject({ density: 2, young: 3, poisson: 0.1 });
});

test("a VTU file holds its fields, and their names stay text", () => {
  const name = '"><Piece a="&\n';
  const stress = new Float64Array(36).map((_, i) => i / 7);
  const text = io.writeVtu(cube(), { positions: CUBE.map((x) => 2 * x), elementFields: { [name]: stress } });
  const find = (node, wanted) =>
    node.attributes?.Name === wanted ? node : node.children?.map((child) => find(child, wanted)).find(Boolean);
  const valuesOf = (array) => new Float64Array(Uint8Array.from(Buffer.from(array.text, "base64").subarray(4)).buffer);
  const array = find(parseXml(text), name);
  expect([array.attributes.NumberOfComponents, valuesOf(array)]).toEqual(["6", stress]);
  expect(valuesOf(find(parseXml(text), "Points"))[3]).toBe(2);
  expect(() => io.writeVtu(cube(), { nodeFields: { u: [1, 2, 3] } })).toThrow(/"u" has 3 values.*8 nodes/);
  const series = parseXml(io.writePvd([{ time: 0.5, name, file: "a&b.vtu" }]));
  expect(series.root.children[1].children[1].attributes).toEqual({ timestep: "0.5", part: "0", name, file: "a&b.vtu" });
});

// These files must open, unchanged, in every later release.
test.each(["veg", "msh", "vtu", "xml", "ele"])("the notes of version 1 in a .%s file are read", async (extension) => {
  const files = (extension === "ele" ? ["ele", "node"] : [extension]).map((ending) => `version-1.${ending}`);
  const { mesh } = await io.loadMesh(Object.fromEntries(files.map((name) => [name, fixture(`notes/${name}`)])));
  expect(regionsOf(mesh)).toEqual({ "gelée molle": [1] });
  expect(mesh.regions[0].material).toEqual({ law: "stvk", young: 2e5, poisson: 0.3, density: 900, damping: 0.02 });
  expect([plain(mesh.nodeSets), plain(mesh.elementSets)]).toEqual([{ base: [0, 1, 2] }, { both: [0, 1] }]);
});
