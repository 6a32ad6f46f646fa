import { boundarySurface, createTetMesh } from "@pliant/core-mesh";
import { bindSurface, interpolate, SurfaceDeformer } from "@pliant/mesh-coupling";
import { expect, test } from "vitest";
import {
  chunks,
  cross,
  dot,
  hexGrid,
  largestGap,
  mapPoints,
  minus,
  seeded,
  tetGrid,
} from "../../core-mesh/test/grids.ts";
import { soup, sphere, twist, unit } from "./surfaces.ts";

function deform(binding, nodes) {
  const deformer = new SurfaceDeformer(binding);
  deformer.update(nodes);
  deformer.dispose();
  return deformer;
}

test("a seam outside the volume stays closed and smooth, with authored or computed normals", () => {
  const mesh = tetGrid(4, { jitter: 0 });
  const random = seeded(5);
  const nodes = mesh.positions.map((x) => x + 0.1 * random());
  const ball = sphere(0.9);
  for (const normals of [ball.normals, undefined]) {
    const binding = bindSurface(mesh, { ...ball, normals });
    expect(binding.outsideCount).toBe(binding.vertexCount);
    expect(largestGap(binding.normals, ball.normals)).toBeLessThan(0.02);
    const moved = deform(binding, nodes);
    for (const ring of chunks(moved.positions, 75)) expect(ring.slice(-3)).toEqual(ring.slice(0, 3));
    for (const ring of chunks(moved.normals, 75))
      expect(largestGap(ring.slice(-3), ring.slice(0, 3))).toBeLessThan(1e-6);
  }
});

test("loose triangles are smoothed up to the crease angle and hard beyond it", () => {
  const mesh = hexGrid(2);
  const box = soup(boundarySurface(mesh));
  const faceNormals = chunks(box.positions, 9).flatMap((triangle) => {
    const [a, b, c] = chunks(triangle, 3);
    return Array(3)
      .fill(unit(cross(minus(b, a), minus(c, a))))
      .flat();
  });
  const turn = ([x, y, z]) => [y, -x, z];
  const { normals } = deform(bindSurface(mesh, box), mapPoints(mesh.positions, turn));
  expect(largestGap(normals, mapPoints(faceNormals, turn))).toBeLessThan(1e-6);
  const rounded = mapPoints(box.positions, (point) => unit(minus(point, [0.5, 0.5, 0.5])));
  expect(largestGap(bindSurface(mesh, box, { creaseAngle: 2 }).normals, rounded)).toBeLessThan(1e-6);
});

test("a zero normal is computed, and a vertex without triangles gets a unit one", () => {
  const surface = {
    positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1],
    triangles: [0, 1, 2],
    normals: [2, 0, 0, ...Array(9).fill(0)],
  };
  expect(largestGap(bindSurface(tetGrid(1), surface).normals, [1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1, 0])).toBe(0);
});

test("a sliver on the boundary neither throws a vertex about nor spoils its normal", () => {
  const positions = [0, 0, 0, 1, 0, 1e-7, 1, 1, 0, 0, 1, 1e-7, 0.5, 0.5, -1];
  const mesh = createTetMesh(positions, [0, 1, 2, 3, 0, 1, 2, 4, 0, 2, 3, 4]);
  const point = [0.6, 0.3, 0.1];
  const binding = bindSurface(mesh, { positions: point, triangles: [], normals: [0, 0, 1] });
  const moved = deform(binding, new Float64Array(positions.with(5, 0.01)));
  expect(largestGap(moved.positions, point)).toBeLessThan(0.01);
  expect(moved.normals[2]).toBeGreaterThan(0.999);
});

test("a vertex follows the limb whose surface is closest, not the one with the closest centroid", () => {
  const large = [0, 0, 0, 9, 0, 0, 0, 9, 0, 0, 0, -9];
  const small = [1, 1, 0.5, 1.2, 1, 0.5, 1, 1.2, 0.5, 1, 1, 0.7];
  const mesh = createTetMesh([...large, ...small], [0, 1, 2, 3, 4, 5, 6, 7]);
  expect([...bindSurface(mesh, { positions: [1, 1, 0.1], triangles: [] }).nodes].sort()).toEqual([0, 1, 2, 3]);
});

test("a binding survives being posted from a worker, and anything else is refused", () => {
  const mesh = tetGrid(2);
  const binding = bindSurface(mesh, sphere(0.6, 4));
  const posted = structuredClone(binding);
  const nodes = mapPoints(mesh.positions, twist);
  expect(largestGap(deform(posted, nodes).normals, deform(binding, nodes).normals)).toBe(0);
  expect(largestGap(interpolate(posted, nodes), interpolate(binding, nodes))).toBe(0);
  expect(() => new SurfaceDeformer(JSON.parse(JSON.stringify(binding)))).toThrow(/bindSurface/);
});

test("normals approach those of the smoothly deformed shape as the volume is refined", () => {
  const ball = sphere(0.45);
  const normals = chunks(ball.normals, 3);
  const tangents = chunks(ball.tangents, 4).map((tangent) => tangent.slice(0, 3));
  const exact = chunks(ball.positions, 3).map((point, i) => {
    const carry = (direction) => minus(twist(point.map((x, axis) => x + 1e-7 * direction[axis])), twist(point));
    return unit(cross(carry(tangents[i]), carry(cross(normals[i], tangents[i]))));
  });
  const [coarse, fine] = [4, 12].map((cells) => {
    const mesh = tetGrid(cells);
    const moved = deform(bindSurface(mesh, ball), mapPoints(mesh.positions, twist));
    return Math.max(...chunks(moved.normals, 3).map((normal, i) => Math.acos(Math.min(1, dot(normal, exact[i])))));
  });
  expect(coarse).toBeLessThan(0.15);
  expect(fine).toBeLessThan(coarse / 2);
});

test.each([
  [{ triangles: [0, 1, 999] }, {}, /triangles\[2\] is 999, but there are 45 vertices/],
  [{ normals: [0, 0, 1] }, {}, /normals has 3 numbers, but needs 135/],
  [{ positions: [] }, {}, /no vertices/],
  [{}, { transform: [1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }, /translation in entries 12 to 14/],
  [{}, { transform: [0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }, /flattens/],
  [{}, { creaseAngle: 30 }, /radians/],
])("bad input %# is named", (change, options, message) => {
  expect(() => bindSurface(tetGrid(1), { ...sphere(0.4, 4), ...change }, options)).toThrow(message);
});
