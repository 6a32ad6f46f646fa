import * as q from "@pliant/quadrature";
import { expect, test } from "vitest";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const near = (values) => Array.from(values, (value) => expect.closeTo(value, 12));
const TETS = { positions: [0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 1, 2, 3, 1], elements: [0, 1, 2, 3, 1, 2, 3, 4] };
const HEX = { positions: [0, 0, 0, 2, 0, 0, 2, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1] };
const QUADS = { positions: [0, 1, 1, 1, 2, 1, 0, 2, 1.3, 2, 2, 2], elements: [0, 1, 4, 3, 1, 2, 5, 4] };

test.each([
  ["tet4", TETS, {}, 3],
  ["tet4", TETS, { rule: q.gaussRule("tet4") }, 3],
  ["tet4", TETS, { rule: q.nodalRule("tet4") }, 3],
  ["hex8", HEX, {}, 1.5],
  ["hex8", HEX, { rule: q.gaussRule("hex8", 3) }, 1.5],
  ["hex8", HEX, { rule: { points: [0.3, 0.1, 0], weights: [8] } }, 1.5],
  ["quad4", QUADS, { rule: q.midpointRule("quad4") }, 2],
  ["quad4-planar", QUADS, { thickness: 0.25 }, 0.5],
  ["quad4-axisymmetric", QUADS, {}, 2 * Math.PI * (2 ** 2 - 1)],
])("%s (case %#) has its volume, and the gradient of its positions is the identity", (type, mesh, options, volume) => {
  const quadrature = q.createQuadrature(type, mesh, options);
  expect(sum(quadrature.volumes)).toBeCloseTo(volume, 12);
  const identity = { quad4: [1, 0, 0, 1], "quad4-planar": [1, 0, 0, 0, 1, 0, 0, 0, 0] }[type] ?? [
    1, 0, 0, 0, 1, 0, 0, 0, 1,
  ];
  const gradients = q.gradient(quadrature, q.gatherVectors(quadrature, mesh.positions));
  expect(Array.from(gradients)).toEqual(near(gradients.map((_, i) => identity[i % identity.length])));
});

test("three Gauss points integrate the fourth power exactly", () => {
  const { points, weights } = q.gaussRule("quad4", 3);
  expect(sum(weights.map((weight, i) => weight * points[2 * i] ** 4 * points[2 * i + 1] ** 2))).toBeCloseTo(4 / 15, 14);
});

test("a tet's mass is V (1 + δ) / 20 with Gauss points, and diagonal with nodal ones", () => {
  const [gauss, nodal] = [q.gaussRule, q.nodalRule].map((rule) =>
    q.createQuadrature("tet4", TETS, { rule: rule("tet4") }),
  );
  const density = q.allocateArray(gauss, "point-scalar", 20);
  const mass = q.integrateScalar(gauss, density);
  expect([mass[0], mass[1], mass[3]]).toEqual(near([2, 0, 1]));
  expect(q.isDiagonal(gauss, mass)).toBe(false);
  expect(q.isDiagonal(nodal, q.integrateScalar(nodal, density))).toBe(true);
});

test("assembly sums what gathering copies", () => {
  const quadrature = q.createQuadrature("quad4", QUADS);
  const corners = q.gatherVectors(quadrature, q.allocateArray(quadrature, "nodal-vector", 1));
  expect(Array.from(q.assembleVectors(quadrature, corners))).toEqual([1, 1, 2, 2, 1, 1, 1, 1, 2, 2, 1, 1]);
});

test("a scalar spreads over its point's tensor", () => {
  const quadrature = q.createQuadrature("quad4", QUADS, { rule: q.midpointRule("quad4") });
  expect(Array.from(q.spreadScalars(quadrature, "point-tensor2", [3, 5]))).toEqual([3, 3, 3, 3, 5, 5, 5, 5]);
});

test("degrees of freedom are sequential when they have no holes", () => {
  expect(
    [
      [2, 0, 1, 1],
      [0, 2],
      [1, 2],
      [0, 0.5],
    ].map(q.isSequential),
  ).toEqual([true, false, false, false]);
});

test("new positions take effect in place, and bad ones change nothing", () => {
  const quadrature = q.createQuadrature("tet4", TETS);
  const { volumes } = quadrature;
  q.updatePositions(
    quadrature,
    TETS.positions.map((x) => 2 * x),
  );
  expect(Array.from(volumes)).toEqual(near([8, 16]));
  expect(() => q.updatePositions(quadrature, [...TETS.positions.slice(0, 12), 0, 0, 0])).toThrow(/Element 1 is flat/);
  expect(Array.from(volumes)).toEqual(near([8, 16]));
});

test("bad input is named", () => {
  const quadrature = q.createQuadrature("tet4", TETS);
  expect(() => q.gradient(quadrature, TETS.positions)).toThrow(/element-vector array of 2 × 4 × 3 numbers, got 15/);
  expect(() => q.bMatrix(quadrature)).toThrow(/Only an axisymmetric/);
  expect(() => q.createQuadrature("tri3", TETS)).toThrow(/tet4, hex8 or quad4/);
  expect(() => q.createQuadrature("tet4", { ...TETS, elements: [0, 1, 2, 5] })).toThrow(/Element 0 has node 5/);
  expect(() => q.createQuadrature("quad4", QUADS, { thickness: 2 })).toThrow(/Only quad4-planar/);
  expect(() => q.createQuadrature("quad4", QUADS, { rule: q.gaussRule("hex8") })).toThrow(/2 coordinates/);
  expect(() => q.createQuadrature("quad4-axisymmetric", { positions: [0, -2, 1, -2, 1, -1, 0, -1] })).toThrow(/r > 0/);
});
