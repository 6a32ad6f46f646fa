import { createHexMesh, createTetMesh, elementQuality } from "@pliant/core-mesh";
import { expect, test } from "vitest";
import { CUBE, mapPoints } from "./grids.ts";

const regular = createTetMesh([1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1], [0, 1, 2, 3]);
const corner = createTetMesh([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 1, 2, 3]);
const cube = createHexMesh(CUBE, [0, 1, 2, 3, 4, 5, 6, 7]);
const sheared = new Float32Array(mapPoints(CUBE, ([x, y, z]) => [x + y, y, z]));

test.each([
  ["min-dihedral", Math.acos(1 / 3), Math.acos(3 ** -0.5), Math.PI / 2, Math.PI / 4],
  ["max-dihedral", Math.acos(1 / 3), Math.PI / 2, Math.PI / 2, (3 * Math.PI) / 4],
  ["edge-ratio", 1, Math.SQRT1_2, 1, Math.SQRT1_2],
  ["volume-length", 1, Math.SQRT2 / 1.5 ** 1.5, 1, 0.75 ** 1.5],
  ["scaled-jacobian", 1, Math.SQRT1_2, 1, Math.SQRT1_2],
  ["radius-ratio", 1, Math.sqrt(3) - 1, undefined, undefined],
])("%s of known shapes", (measure, ofRegular, ofCorner, ofCube, ofSheared) => {
  expect(elementQuality(regular, measure)[0]).toBeCloseTo(ofRegular, 12);
  expect(
    elementQuality(
      corner,
      measure,
      corner.positions.map((x) => x * 1e-3),
    )[0],
  ).toBeCloseTo(ofCorner, 12);
  expect(elementQuality(corner, measure, new Float64Array(12))[0]).toBe(0);
  if (ofCube === undefined) return expect(() => elementQuality(cube, measure)).toThrow(/Only tets/);
  expect(elementQuality(cube, measure)[0]).toBeCloseTo(ofCube, 12);
  expect(elementQuality(cube, measure, sheared)[0]).toBeCloseTo(ofSheared, 12);
});

test("a tet that is inside out scores below zero", () => {
  for (const measure of ["volume-length", "scaled-jacobian", "radius-ratio"]) {
    expect(
      elementQuality(
        regular,
        measure,
        regular.positions.map((x) => -x),
      )[0],
    ).toBeCloseTo(-1, 12);
  }
});

test("a sliver's angle keeps its digits", () => {
  const sliver = createTetMesh([0, 0, 0, 1, 0, 0, 1, 1, 1e-9, 0, 1, 0], [0, 1, 2, 3]);
  expect(elementQuality(sliver, "min-dihedral")[0] / 1e-9).toBeCloseTo(1, 6);
  expect(() => elementQuality(sliver, "beauty")).toThrow(/no quality measure "beauty"/);
});
