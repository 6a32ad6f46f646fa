import { createTetMesh } from "@pliant/core-mesh";
import { addPointForces, embedPoints, interpolate } from "@pliant/mesh-coupling";
import { describe, expect, test } from "vitest";
import { chunks, cross, GRIDS, largestGap, mapPoints, seeded, sum, tetGrid } from "../../core-mesh/test/grids.ts";

describe.each(GRIDS)("%s", (_, grid) => {
  const mesh = grid(3);
  const random = seeded(3);
  const points = Float64Array.from({ length: 600 }, () => 1.4 * random() - 0.2);
  const embedding = embedPoints(mesh, points);

  test("points inside and outside follow an affine motion exactly", () => {
    const move = ([x, y, z]) => [2 * y + 1, z - 0.3 * x, x + y];
    expect(embedding.outsideCount).toBe(chunks(points, 3).filter((point) => point.some((x) => x < 0 || x > 1)).length);
    expect(largestGap(interpolate(embedding, mapPoints(mesh.positions, move)), mapPoints(points, move))).toBeLessThan(
      1e-12,
    );
  });

  test("forces carried to the nodes keep their sum and torque in a deformed state", () => {
    const nodes = mesh.positions.map((x) => x + 0.3 * random());
    const forces = points.map(() => random() - 0.3);
    const resultant = (positions, loads) => {
      const arms = chunks(positions, 3);
      const wrenches = chunks(loads, 3).map((force, i) => [...force, ...cross(arms[i], force)]);
      return wrenches[0].map((_, i) => sum(wrenches.map((wrench) => wrench[i])));
    };
    const carried = addPointForces(embedding, forces, new Float64Array(nodes.length).fill(1)).map((x) => x - 1);
    expect(largestGap(resultant(nodes, carried), resultant(interpolate(embedding, nodes), forces))).toBeLessThan(1e-11);
  });
});

test("a point beyond maxDistance stays still, and a force on it is refused", () => {
  const mesh = tetGrid(2);
  const embedding = embedPoints(mesh, [1.1, 1, 1, 3, 1, 1], { maxDistance: 0.7 });
  expect(
    largestGap(
      interpolate(
        embedding,
        mesh.positions.map(() => 1),
      ),
      [1, 1, 1, 0, 0, 0],
    ),
  ).toBeLessThan(1e-14);
  const out = new Float64Array(3 * mesh.nodeCount);
  expect(() => addPointForces(embedding, [1, 0, 0, 1, 0, 0], out)).toThrow(/Point 1 has zero weights/);
  expect(sum(out.map(Math.abs))).toBe(0);
  expect(sum(addPointForces(embedding, [1, 0, 0, 0, 0, 0], out))).toBeCloseTo(1, 14);
});

test("bad input is named", () => {
  const mesh = tetGrid(2);
  const embedding = embedPoints(mesh, [0.5, 0.2, 0.2]);
  expect(() => embedPoints(mesh, [0, 0, 0, 0, NaN, 0])).toThrow(/Item 1 of points holds NaN/);
  expect(() => embedPoints(mesh, [0, 0, 0], { maxDistance: -1 })).toThrow(/maxDistance/);
  expect(() => embedPoints(createTetMesh([], []), [0, 0, 0])).toThrow(/no elements/);
  expect(() => interpolate(embedding, [0, 0, 0])).toThrow(/there are 1 nodes/);
  expect(() => interpolate(embedding, mesh.positions, new Float64Array(6))).toThrow(/out has 6/);
  expect(() => addPointForces(embedding, [1, 2], new Float64Array(81))).toThrow(/pointForces has 2 numbers/);
});
