import { meshSurface } from "@pliant/meshing";
import { describe, expect, test } from "vitest";
import { cross, distanceOutside, dot, measure, point, points, sub } from "./measure.ts";
import { ball, box, crumbs, insideOut, mapped, merge, random, sheet, table, torus, turn } from "./shapes.ts";

/** Meshes a surface and checks what holds for every one. */
function meshed(surface, tets) {
  const mesh = meshSurface(surface, { tets });
  const found = measure(mesh);
  expect(Math.abs(mesh.elementCount / tets - 1)).toBeLessThan(0.2);
  expect(found.minDihedral).toBeGreaterThanOrEqual(10);
  expect(found.maxDihedral).toBeLessThanOrEqual(170);
  expect(found.minVolume).toBeGreaterThan(0);
  expect(found.pinched).toBe(0);
  expect(new Set(mesh.elements).size).toBe(mesh.nodeCount);
  return {
    ...found,
    mesh,
    holes: found.parts - (found.boundaryNodes.length - found.boundary.length / 2) / 2,
    outside: (p) => distanceOutside(mesh, found.boundary, p),
  };
}

describe("following the surface", () => {
  test.each([100, 2000])("a box of %i tets keeps its faces, edges and corners, however it is turned", (tets) => {
    for (const surface of [box([1, 0.7, 0.5]), mapped(box([1, 0.7, 0.5], [100, 0, 0]), turn)]) {
      const { mesh, volume } = meshed(surface, tets);
      expect(volume).toBeCloseTo(0.35, 7);
      for (const corner of points(surface.positions)) {
        expect(Math.min(...points(mesh.positions).map((node) => Math.hypot(...sub(node, corner))))).toBeLessThan(1e-6);
      }
    }
  });

  test("a ball has its nodes on one sphere and its faces across its radii, so that it rolls", () => {
    const { mesh, boundary, volume } = meshed(ball(1), 1000);
    expect(volume / ((4 * Math.PI) / 3)).toBeCloseTo(1, 1);
    const radii = boundary.flat().map((node) => Math.hypot(...point(mesh.positions, node)));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(0.025);
    for (const face of boundary) {
      const [a, b, c] = face.map((node) => point(mesh.positions, node));
      const normal = cross(sub(b, a), sub(c, a));
      expect(dot(normal, a) / Math.hypot(...normal)).toBeGreaterThan(0.95);
    }
  });

  test("a thin ring keeps its hole", () => {
    expect(meshed(torus(1, 0.1), 150)).toMatchObject({ parts: 1, holes: 1 });
  });

  test("legs far thinner than a tet stay attached and reach the floor", () => {
    const { parts, holes, outside } = meshed(table(0.02), 500);
    expect({ parts, holes }).toEqual({ parts: 1, holes: 0 });
    for (const x of [-0.4, 0.4]) for (const z of [-0.2, 0.2]) expect(outside([x, 0, z])).toBeLessThan(0.05);
  });

  test("prongs stay apart across a gap of a third of an edge", () => {
    const prongs = [-0.2, 0.2].map((x) => box([0.3, 1, 0.3], [x, 0.5, 0]));
    const { parts, holes, outside } = meshed(merge(box([0.7, 0.2, 0.3]), ...prongs), 100);
    expect({ parts, holes }).toEqual({ parts: 1, holes: 0 });
    for (const y of [0.3, 0.6, 0.9]) expect(outside([0, y, 0])).toBeGreaterThan(0.02);
  });
});

describe("untidy surfaces", () => {
  const cube = box([1, 1, 1]);
  const next = random(1);
  const faces = points(cube.triangles);
  const shifted = box([1, 1, 1], [0.5, 0.25, 0.25]);

  test.each([
    ["inside out", insideOut(cube), 1],
    ["wound at random", { ...cube, triangles: faces.flatMap((face) => (next() < 0.5 ? face : face.toReversed())) }, 1],
    ["two-sided", merge(cube, insideOut(cube)), 1],
    ["missing a side", { ...cube, triangles: faces.filter((f) => f.some((v) => cube.positions[3 * v] < 0)).flat() }, 1],
    [
      "cracked at every seam",
      {
        positions: cube.triangles.flatMap((vertex) => point(cube.positions, vertex)).map((x) => x + 1e-3 * next()),
        triangles: cube.triangles.map((_, i) => i),
      },
      1,
    ],
    [
      "with flat triangles and a stray vertex",
      { positions: [...cube.positions, 1e9, 0, 0], triangles: [...cube.triangles, 0, 0, 1] },
      1,
    ],
    ["overlapping another", merge(cube, shifted), 2 - 0.5 * 0.75 * 0.75],
    ["overlapping a mirrored one", merge(cube, insideOut(shifted)), 2 - 0.5 * 0.75 * 0.75],
    ["sharing a side with another", merge(cube, box([1, 1, 1], [1, 0, 0])), 2],
    ["hollow", merge(cube, insideOut(box([0.6, 0.6, 0.6]))), 1 - 0.216],
  ])("a cube %s", (_, surface, volume) => {
    const found = meshed(surface, 400);
    expect(found.parts).toBe(1);
    expect(Math.abs(found.volume / volume - 1)).toBeLessThan(0.03);
  });

  test("loose triangles at random give a sound mesh", () => {
    meshed(
      { positions: Array.from({ length: 90 }, random(2)), triangles: Array.from({ length: 30 }, (_, i) => i) },
      600,
    );
  });
});

describe("thin and scattered shapes", () => {
  test("a flat open sheet becomes a slab that covers it", () => {
    const surface = mapped(sheet(), turn);
    const { parts, holes, volume, outside } = meshed(surface, 500);
    expect({ parts, holes }).toEqual({ parts: 1, holes: 0 });
    expect(volume).toBeLessThan(0.05);
    for (const corner of points(surface.positions)) expect(outside(corner)).toBeLessThan(0.02);
  });

  test("a thin plate keeps its volume", () => {
    expect(Math.abs(meshed(box([1, 0.02, 1]), 1000).volume / 0.02 - 1)).toBeLessThan(0.1);
  });

  test("small parts stay apart while each can have its own tets, and merge when they cannot", () => {
    const apart = meshed(crumbs(3, 0.2), 600);
    expect(apart.parts).toBe(27);
    expect(Math.abs(apart.volume / (27 * 0.008) - 1)).toBeLessThan(0.1);
    expect(meshed(crumbs(5, 0.2), 60).parts).toBeLessThan(60);
  });

  test("parts that lie far apart are resolved", () => {
    const { parts, volume } = meshed(merge(box([1, 1, 1]), box([1, 1, 1], [1000, 500, 0])), 300);
    expect(parts).toBe(2);
    expect(volume).toBeCloseTo(2, 1);
  });
});

test("bad input is refused with its cause", () => {
  const attempt =
    (surface, tets = 100) =>
    () =>
      meshSurface(surface, { tets });
  expect(attempt({ positions: [], triangles: [] })).toThrow("has no triangles");
  expect(attempt({ positions: [0, 0, 0, 1, 0, 0, 2, 0, 0], triangles: [0, 1, 2] })).toThrow("has an area");
  expect(attempt({ ...sheet(), triangles: [0, 1, 2, 0, 2, 4] })).toThrow("Triangle 1 refers to vertex 4");
  expect(attempt({ ...sheet(), triangles: [0, 1] })).toThrow("length is 2");
  expect(attempt({ ...sheet(), positions: sheet().positions.with(5, Number.NaN) })).toThrow("z of vertex 1");
  expect(attempt(undefined)).toThrow("positions must be a flat array");
  for (const tets of [0, Number.NaN, 1e9, "100"])
    expect(attempt(sheet(), tets)).toThrow("tets must be a number from 1");
});
