import {
  boundaryFaces,
  createHexMesh,
  createTetMesh,
  elementVolumes,
  exportMesh,
  pointBounds,
  splitHexes,
} from "@pliant/core-mesh";
import fc from "fast-check";
import { expect, test } from "vitest";
import { CUBE, chunks, hexGrid, mapPoints, sum, tetGrid } from "./grids.ts";

const CORNER = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
const HEX = [0, 1, 2, 3, 4, 5, 6, 7];

test("either winding is stored positive, in copies, beside unused nodes", () => {
  const positions = new Float64Array([...CORNER, 9, 9, 9]);
  const tets = new Uint32Array([0, 1, 2, 3, 1, 0, 2, 3]);
  const mesh = createTetMesh(positions, tets);
  expect([...tets]).toEqual([0, 1, 2, 3, 1, 0, 2, 3]);
  positions.fill(0);
  expect([mesh.nodeCount, ...elementVolumes(mesh)]).toEqual([5, 1 / 6, 1 / 6]);
  expect([...elementVolumes(createHexMesh(CUBE, [4, 5, 6, 7, 0, 1, 2, 3]))]).toEqual([1]);
});

test.each([
  [1, 0],
  [1e-3, 3000],
  [1e-9, 0],
  [1e6, -1e6],
])("at size %d and offset %d a sliver is accepted and a flat tet is not", (size, offset) => {
  const tilted = (height) =>
    mapPoints([0, 0, 0, 1, 0, 0, 1, 1, height, 0, 1, 0], ([x, y, z]) =>
      [0.6 * x - 0.8 * z, 0.7 * y + 0.1 * x, 0.8 * x + 0.6 * z].map((value) => offset + size * value),
    );
  expect(elementVolumes(createTetMesh(tilted(1e-6), [0, 1, 2, 3]))[0] / size ** 3).toBeCloseTo(0.7e-6 / 6, 9);
  expect(() => createTetMesh(tilted(0), [0, 1, 2, 3])).toThrow(/Tet 0 is flat: nodes 0, 1, 2, 3/);
});

test.each([
  [CORNER, [0, 1, 2, 3, 0, 1, 2, 4], {}, /Tet 1 refers to node 4.*0 to 3/],
  [CORNER, [0, 1, 2, -1], {}, /node -1/],
  [CORNER, [0, 1, 2, 2.5], {}, /node 2.5/],
  [CORNER, [0, 1, 2, 2], {}, /Tet 0 is flat/],
  [CORNER, [0, 1, 2], {}, /tets has 3 numbers/],
  [CORNER, undefined, {}, /tets must be a flat array/],
  [chunks(CORNER, 3), [0, 1, 2, 3], {}, /positions must be a flat array/],
  [CORNER.with(7, NaN), [0, 1, 2, 3], {}, /Node 2 has y = NaN/],
  [CORNER, [0, 1, 2, 3], { regions: [{ name: "shell", elements: [1] }] }, /Region "shell" refers to element 1/],
  [CORNER, [0, 1, 2, 3], { nodeSets: { feet: [7] } }, /node set "feet" refers to node 7/],
])("bad input %# is named", (positions, tets, options, message) => {
  expect(() => createTetMesh(positions, tets, options)).toThrow(message);
});

test("a hex in the wrong corner order is refused", () => {
  expect(() => createHexMesh(CUBE, [0, 1, 3, 2, 4, 5, 7, 6])).toThrow(/Hex 0 is flat or folded/);
});

test("volumes follow outside coordinates, and are exact for a warped hex", () => {
  const mesh = createHexMesh(CUBE, HEX);
  // The top is z = 1 + xy, which holds 1 + 1/4.
  expect(elementVolumes(mesh, new Float32Array(CUBE.with(20, 2)))[0]).toBeCloseTo(1.25, 14);
  expect(
    elementVolumes(
      mesh,
      mapPoints(CUBE, ([x, y, z]) => [-2 * x, y, z]),
    )[0],
  ).toBeCloseTo(-2, 14);
  expect(() => elementVolumes(mesh, CORNER)).toThrow(/12 numbers.*need 24/);
});

test("split hexes conform and fill the same volume under any numbering", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const tets = splitHexes(hexGrid(3, { seed }));
      expect(Math.min(...elementVolumes(tets))).toBeGreaterThan(0);
      expect(sum(elementVolumes(tets))).toBeCloseTo(1, 12);
      expect(boundaryFaces(tets).elements.length).toBe(6 * 9 * 2);
    }),
    { seed: 1, numRuns: 50 },
  );
});

const groups = {
  regions: [{ name: "core", elements: [1], material: { young: 1e5, poisson: 0.3, density: 900 } }],
  nodeSets: { feet: [2, 5] },
  elementSets: new Map([["tip", [0]]]),
};

test("splitting carries regions and sets over", () => {
  expect(exportMesh(tetGrid(2, groups))).toMatchObject({
    regions: [{ ...groups.regions[0], elements: [6, 7, 8, 9, 10, 11] }],
    nodeSets: groups.nodeSets,
    elementSets: { tip: [0, 1, 2, 3, 4, 5] },
  });
});

test("an exported mesh survives JSON", () => {
  const mesh = tetGrid(2, groups);
  const data = JSON.parse(JSON.stringify(exportMesh(mesh)));
  expect(createTetMesh(data.positions, data.elements, data)).toEqual(mesh);
});

test("the bounds of points take each axis by itself", () => {
  expect(pointBounds([1, -2, 3, 0, 5, -6, 4, 0, 0])).toEqual({ min: [0, -2, -6], max: [4, 5, 3] });
});
