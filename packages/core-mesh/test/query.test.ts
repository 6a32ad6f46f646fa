import { createHexMesh, createLocator, createTetMesh, elementContains, elementWeights } from "@pliant/core-mesh";
import { describe, expect, test } from "vitest";
import { CUBE, chunks, GRIDS, largestGap, mapPoints, minus, seeded, sum, tetGrid } from "./grids.ts";

const blend = (points, weights) => [0, 1, 2].map((axis) => sum(points.map((point, i) => weights[i] * point[axis])));
const nearest = (points, point) => {
  const distances = points.map((other) => Math.hypot(...minus(other, point)));
  return distances.indexOf(Math.min(...distances));
};

describe.each(GRIDS)("%s", (_, grid) => {
  const mesh = grid(4);
  const nodes = chunks(mesh.positions, 3);
  const elements = chunks(mesh.elements, mesh.kind === "tet" ? 4 : 8).map((element) =>
    element.map((node) => nodes[node]),
  );
  const random = seeded(7);
  const points = Array.from({ length: 300 }, () => [0, 0, 0].map(() => 1.6 * random() - 0.3));
  const locator = createLocator(mesh);

  test("the index agrees with a search through everything", () => {
    const centroids = elements.map((corners) => blend(corners, Array(8).fill(1 / corners.length)));
    for (const point of points) {
      const holder = elements.findIndex((_, element) => elementContains(mesh, element, point));
      expect(holder >= 0).toBe(point.every((x) => x >= 0 && x <= 1));
      expect(locator.containingElement(point)).toBe(holder);
      expect(locator.closestElement(point, "centroid")).toBe(nearest(centroids, point));
      expect(locator.closestNode(point)).toBe(nearest(nodes, point));
    }
  });

  test("the closest element holds the closest point of the solid", () => {
    for (const point of points) {
      const foot = point.map((x) => Math.min(1, Math.max(0, x)));
      expect(elementContains(mesh, locator.closestElement(point), foot)).toBe(true);
    }
  });

  test("weights give the point back from any element, however far", () => {
    for (const [i, point] of points.entries()) {
      const element = i % mesh.elementCount;
      const weights = elementWeights(mesh, element, point);
      const size = sum(weights.map(Math.abs));
      expect(Math.abs(sum(weights) - 1) / size).toBeLessThan(1e-13);
      expect(largestGap(blend(elements[element], weights), point) / size).toBeLessThan(1e-13);
    }
  });

  test("a millimetre-sized copy far away is queried through outside coordinates", () => {
    const move = (point) => point.map((x) => 3000 + 1e-3 * x);
    const positions = mapPoints(mesh.positions, move);
    const moved = createLocator(mesh, positions);
    positions.fill(0);
    for (const point of points) expect(moved.containingElement(move(point))).toBe(locator.containingElement(point));
    for (const node of nodes) expect(moved.containingElement(move(node))).toBeGreaterThanOrEqual(0);
  });
});

test("weights in a cube are trilinear", () => {
  const weights = elementWeights(createHexMesh(CUBE, [0, 1, 2, 3, 4, 5, 6, 7]), 0, [0.25, 0.5, 2]);
  expect(largestGap(weights, [-0.375, -0.125, -0.125, -0.375, 0.75, 0.25, 0.25, 0.75])).toBeLessThan(1e-14);
});

test("unused nodes are never the closest, and an empty mesh finds nothing", () => {
  expect(createLocator(createTetMesh(CUBE, [0, 1, 3, 4])).closestNode([1, 1, 1.1])).toBe(4);
  const empty = createLocator(createTetMesh(CUBE, []));
  for (const query of Object.values(empty)) expect(query([0, 0, 0])).toBe(-1);
});

test("bad queries are named", () => {
  const mesh = tetGrid(1);
  const collapsed = new Float32Array(24);
  expect(() => createLocator(mesh).closestNode([0, NaN, 0])).toThrow(/three finite numbers/);
  expect(() => elementContains(mesh, 6, [0, 0, 0])).toThrow(/element 6/);
  expect(() => elementWeights(mesh, 2, [0, 0, 0], collapsed)).toThrow(/Element 2 is flat/);
  expect(createLocator(mesh, collapsed).closestElement([1, 1, 1])).toBe(0);
});
