import { delaunay } from "@pliant/meshing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cross, dot, measure, points, sub } from "./measure.ts";
import { random, turn } from "./shapes.ts";

/** Checks the definition in integers: positive tets, empty spheres, a convex hull, and every position used once. */
function expectDelaunay(coordinates) {
  const tets = delaunay(coordinates);
  const mesh = { positions: coordinates, elements: tets, elementCount: tets.length / 4 };
  const exact = points(coordinates.map((value) => BigInt(value * 2 ** 120)));
  const side = (a, b, c, p) => dot(cross(sub(b, a), sub(c, a)), sub(p, a));
  let faults = 0;
  let volume = 0n;
  for (let at = 0; at < tets.length; at += 4) {
    const [a, b, c, d] = [...tets.subarray(at, at + 4)].map((node) => exact[node]);
    const [u, v, w] = [b, c, d].map((corner) => sub(corner, a));
    const six = side(a, b, c, d);
    const terms = [cross(v, w), cross(w, u), cross(u, v)];
    const centre = [0, 1, 2].map((x) => dot(u, u) * terms[0][x] + dot(v, v) * terms[1][x] + dot(w, w) * terms[2][x]);
    volume += six;
    if (six <= 0n || exact.some((p) => six * dot(sub(p, a), sub(p, a)) < dot(sub(p, a), centre))) faults++;
  }
  const { boundary, pinched } = measure(mesh);
  for (const face of boundary) {
    const [a, b, c] = face.map((node) => exact[node]);
    volume -= dot(a, cross(b, c));
    if (exact.some((p) => side(a, b, c, p) > 0n)) faults++;
  }
  expect({ faults, volume, pinched }).toEqual({ faults: 0, volume: 0n, pinched: 0 });
  const keys = exact.map(String);
  expect(new Set(tets)).toEqual(new Set(keys.map((key) => keys.indexOf(key))));
  return mesh;
}

const grid = (n) => Array.from({ length: n ** 3 }, (_, i) => [i % n, Math.floor(i / n) % n, Math.floor(i / n / n)]);

test("random points", () => {
  expectDelaunay(Array.from({ length: 450 }, random(1)));
});

test("a grid, whose points are coplanar and cospherical, is filled exactly", () => {
  expect(measure(expectDelaunay(grid(5).flat())).volume).toBeCloseTo(64, 10);
  const elements = delaunay(grid(20).flat());
  expect(measure({ positions: grid(20).flat(), elements, elementCount: elements.length / 4 }).volume).toBeCloseTo(
    19 ** 3,
    6,
  );
});

test("a turned grid, whose ties are broken only by rounding", () => {
  expectDelaunay(grid(5).flatMap(turn));
});

test("points that all lie on one sphere", () => {
  const sphere = grid(19)
    .map((p) => sub(p, [9, 9, 9]))
    .filter((p) => dot(p, p) === 81);
  expect(sphere.length).toBeGreaterThan(100);
  expectDelaunay(sphere.flat());
});

test("a plane of points with one above it, and a tight cluster", () => {
  expectDelaunay([
    ...grid(8)
      .filter((p) => p[2] === 0)
      .flat(),
    3,
    3,
    1,
  ]);
  const next = random(2);
  expectDelaunay([...grid(2).flat(), ...Array.from({ length: 240 }, () => 0.5 + 1e-9 * next())]);
});

test("any draw from a small grid, duplicates included", () => {
  const coordinate = fc.constantFrom(-1, -0, 0, 1, 2);
  const draws = fc.array(fc.tuple(coordinate, coordinate, coordinate), { maxLength: 60, size: "max" });
  fc.assert(
    fc.property(draws, (draw) => void expectDelaunay([...draw.flat(), 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1])),
    { seed: 1, numRuns: 60 },
  );
});

test("the scale does not matter", () => {
  const coordinates = Array.from({ length: 300 }, random(3));
  for (const scale of [2 ** -600, 2 ** 600])
    expect(delaunay(coordinates.map((x) => x * scale))).toEqual(delaunay(coordinates));
});

test("points with no volume, and bad numbers, are refused", () => {
  expect(() => delaunay([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0])).toThrow("4 distinct points, got 3");
  expect(() => delaunay([0, 1, 2, 3].flatMap((t) => [t, t, t]))).toThrow("on one line");
  expect(() => delaunay(grid(3).flatMap(([x, y]) => [x, y, x + y]))).toThrow("in one plane");
  expect(() => delaunay([0, 0, 0, 1, Number.NaN, 0])).toThrow("y of point 1");
  expect(() => delaunay([0, 0])).toThrow("length is 2");
});
