import { elementVolumes } from "@pliant/core-mesh";
import { ballMesh, boxHexMesh, boxMesh, capsuleMesh, cylinderMesh, torusMesh } from "@pliant/meshing";
import { describe, expect, test } from "vitest";
import { measure, point, points } from "./measure.ts";

test("a box has six tets or one hex to a cell, and its exact size and place", () => {
  const options = { size: [1, 2, 3], cells: [2, 3, 4], center: [10, 0, 0] };
  const [tets, hexes] = [boxMesh(options), boxHexMesh(options)];
  expect([tets.elementCount, hexes.elementCount, tets.nodeCount]).toEqual([144, 24, 60]);
  expect(hexes.positions).toEqual(tets.positions);
  expect([point(tets.positions, 0), point(tets.positions, 59)]).toEqual([
    [9.5, -1, -1.5],
    [10.5, 1, 1.5],
  ]);
  expect(measure(tets).volume).toBeCloseTo(6, 12);
  expect(measure(tets).boundary).toHaveLength(4 * (6 + 12 + 8));
  for (const volume of elementVolumes(hexes)) expect(volume).toBeCloseTo(0.25, 12);
});

test("default cells stay few for a plate and a rod", () => {
  for (const size of [
    [1, 1, 1],
    [1, 0.001, 1],
    [1, 0.001, 0.001],
  ])
    expect(boxMesh({ size }).elementCount).toBe(384);
});

const { PI, hypot, abs, max } = Math;
describe.each([
  ["ball", (tets) => ballMesh({ radius: 2, tets }), (32 * PI) / 3, (p) => hypot(...p) - 2],
  [
    "cylinder",
    (tets) => cylinderMesh({ radius: 1, height: 3, tets }),
    3 * PI,
    ([x, y, z]) => max(hypot(x, z) - 1, abs(y) - 1.5),
  ],
  [
    "capsule",
    (tets) => capsuleMesh({ radius: 1, height: 4, tets }),
    (10 * PI) / 3,
    ([x, y, z]) => hypot(x, max(0, abs(y) - 1), z) - 1,
  ],
  [
    "torus",
    (tets) => torusMesh({ radius: 1, tubeRadius: 0.3, tets }),
    0.18 * PI * PI,
    ([x, y, z]) => hypot(hypot(x, z) - 1, y) - 0.3,
  ],
])("a %s", (_, make, volume, distance) => {
  test.each([200, 750, 3000])("of %i tets lies on its surface", (tets) => {
    const mesh = make(tets);
    const found = measure(mesh);
    expect(abs(mesh.elementCount / tets - 1)).toBeLessThan(0.15);
    expect(found).toMatchObject({ parts: 1, pinched: 0 });
    expect(found.minDihedral).toBeGreaterThan(12);
    expect(found.volume / volume).toBeGreaterThan(tets < 3000 ? 0.8 : 0.96);
    expect(found.volume).toBeLessThan(volume);
    for (const node of found.boundaryNodes) expect(distance(point(mesh.positions, node))).toBeCloseTo(0, 12);
  });
});

test("a capsule with almost no shaft has no flat tets", () => {
  for (const height of [2, 2.001, 2.1])
    expect(measure(capsuleMesh({ radius: 1, height })).minDihedral).toBeGreaterThan(12);
});

test("center moves a round shape", () => {
  const moved = ballMesh({ radius: 1, tets: 48, center: [0, 5, 0] });
  expect(points(moved.positions)).toEqual(
    points(ballMesh({ radius: 1, tets: 48 }).positions).map(([x, y, z]) => [x, y + 5, z]),
  );
});

test("bad options are named", () => {
  expect(() => boxMesh({ size: [1, 0, 1] })).toThrow("size[1] must be a length above 0, got 0");
  expect(() => boxMesh({ size: 1 })).toThrow("size must be three numbers");
  expect(() => boxMesh({ size: [1, 1, 1], cells: [1, 1, 1.5] })).toThrow("cells[2]");
  expect(() => boxMesh({ size: [1, 1, 1], cells: [1e3, 1e3, 1e3] })).toThrow("limit");
  expect(() => ballMesh({ radius: 1, center: [0, Number.NaN, 0] })).toThrow("center[1]");
  expect(() => ballMesh({ radius: 1, tets: -5 })).toThrow("tets");
  expect(() => capsuleMesh({ radius: 1, height: 1 })).toThrow("includes both caps");
  expect(() => torusMesh({ radius: 1, tubeRadius: 1 })).toThrow("below radius");
});
