import { elementVolumes } from "@pliant/core-mesh";
import { RealtimeBody, RestLibrary } from "@pliant/integrators/internal";
import { polarRotation } from "@pliant/linalg";
import { expect, test } from "vitest";
import { cross, dot, expectNear, face, minus, plus, pointOf, pointsOf, times } from "./measure.ts";
import { block, DT, elastic } from "./scene.ts";

/** Each node's deformation gradient, row by row: the mean over its tets by volume, but for a positive factor. */
function nodeGradients(mesh, positions) {
  const sums = Array.from({ length: mesh.nodeCount }, () => Array(9).fill(0));
  for (const [tet, volume] of elementVolumes(mesh).entries()) {
    const nodes = [...mesh.elements.subarray(4 * tet, 4 * tet + 4)];
    const edgesOf = (values) => nodes.slice(1).map((node) => minus(pointOf(values, node), pointOf(values, nodes[0])));
    const [rest, now] = [edgesOf(mesh.positions), edgesOf(positions)];
    for (let edge = 0; edge < 3; edge++) {
      const normal = cross(rest[(edge + 1) % 3], rest[(edge + 2) % 3]);
      const term = now[edge].flatMap((value) => times(normal, (value * volume) / dot(normal, rest[edge])));
      for (const node of nodes) sums[node] = plus(sums[node], term);
    }
  }
  return sums.map((sum) => times(sum, 1 / Math.hypot(...sum)));
}

test.each([0.01, 1, 6])("the SIMD rotations of a bar that is twisted by %s radians are those of float64", (twist) => {
  const mesh = block([1, 0.2, 0.2], [30, 3, 3], [0.5, -0.1, 0]);
  const body = new RealtimeBody(new RestLibrary(), { mesh, material: elastic(1e6), pinned: face(mesh, 0, -1) }, DT);
  body.positions.set(
    pointsOf(mesh.positions).flatMap(([x, y, z]) => {
      const [cos, sin] = [Math.cos(twist * x), Math.sin(twist * x)];
      return [1.3 * x, cos * y - sin * z + 0.3 * x * x, sin * y + cos * z];
    }),
  );
  body.takeWrites();
  body.prepare(DT);
  body.kernels.functions.beginStep(body.record.address);
  expect(body.record.rotated).toBe(1);
  for (const [user, gradient] of nodeGradients(mesh, body.positions).entries()) {
    const expected = new Float64Array(9);
    polarRotation(Float64Array.from(times(gradient, Math.sqrt(3))), expected);
    const columns = body.kernels.heap.f32.subarray(body.record.rotations / 4 + 12 * body.solverNodes[user]);
    const found = expected.map((_, i) => columns[4 * (i % 3) + Math.floor(i / 3)]);
    expectNear(found, expected, 1e-3);
  }
  body.dispose();
});
