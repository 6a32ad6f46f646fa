import { Heap } from "@pliant/kernels";
import { bindSurface, interpolate, SurfaceDeformer } from "@pliant/mesh-coupling";
import { describe, expect, test, vi } from "vitest";
import {
  chunks,
  cross,
  GRIDS,
  largestGap,
  mapPoints,
  minus,
  seeded,
  sum,
  tetGrid,
} from "../../core-mesh/test/grids.ts";
import { sphere, twist, unit } from "./surfaces.ts";

const combine = (vectors, factors) =>
  [0, 1, 2].map((axis) => sum(vectors.map((vector, i) => factors[i] * vector[axis])));

/** What the kernel computes, in float64. */
function expected(binding, nodes, handedness) {
  const { stencilStarts, stencilNodes, stencilVectors, nodesPerPoint } = binding;
  const points = chunks(nodes, 3);
  const gradients = points.map((point, node) => {
    const [start, end] = stencilStarts.subarray(node);
    const edges = Array.from(stencilNodes.subarray(start, end), (other) => minus(points[other], point));
    const vectors = chunks(stencilVectors.subarray(3 * start, 3 * end), 3);
    return [0, 1, 2].map((column) =>
      combine(
        edges,
        vectors.map((vector) => vector[column]),
      ),
    );
  });
  const [weights, restNormals, restTangents] = [
    chunks(binding.weights, nodesPerPoint),
    chunks(binding.normals, 3),
    chunks(binding.tangents, 4),
  ];
  const [normals, tangents] = [[], []];
  chunks(binding.nodes, nodesPerPoint).forEach((row, vertex) => {
    const shares = weights[vertex].map((weight) => Math.max(weight, 0));
    const [a, b, c] = [0, 1, 2].map((column) =>
      combine(
        row.map((node) => gradients[node][column]),
        shares,
      ),
    );
    normals.push(
      ...unit(combine([cross(b, c), cross(c, a), cross(a, b)], restNormals[vertex])).map((x) => handedness * x),
    );
    tangents.push(...unit(combine([a, b, c], restTangents[vertex])), handedness * restTangents[vertex][3]);
  });
  return { positions: interpolate(binding, nodes), normals, tangents };
}

function expectOutputs(deformer, target, tolerance = 3e-6) {
  for (const key of ["positions", "normals", "tangents"])
    expect(largestGap(deformer[key], target[key]), key).toBeLessThan(tolerance);
}

const applying = (m) => (point) => combine(chunks(m, 4), [...point, 1]);
// Both mirror and scale unevenly, and each undoes the other.
const TO_WORLD = [0, 2, 0, 0, 0.5, 0, 0, 0, 0, 0.25, 1, 0, 3000, -2000, 1000, 1];
const TO_LOCAL = [0, 2, 0, 0, 0.5, 0, 0, 0, -0.125, 0, 1, 0, 1125, -6000, -1000, 1];
const ball = sphere(0.6);

describe.each(GRIDS)("%s", (_, grid) => {
  const mesh = grid(3);
  const binding = bindSurface(mesh, ball);

  test("the kernel agrees with float64 between two states, under a mirroring transform, far from the origin", () => {
    const random = seeded(11);
    const previous = mapPoints(mesh.positions, (point) => applying(TO_WORLD)(twist(point)));
    const current = previous.map((x) => x + 0.1 * random());
    const deformer = new SurfaceDeformer(binding);
    for (const blend of [0, 0.3, 1]) {
      deformer.update(previous, current, blend, TO_LOCAL);
      const nodes = mapPoints(
        previous.map((x, i) => (1 - blend) * x + blend * current[i]),
        applying(TO_LOCAL),
      );
      expectOutputs(deformer, expected(binding, nodes, -1));
      const axes = [0, 1, 2].map((axis) => deformer.positions.filter((_, i) => i % 3 === axis));
      expect([...deformer.bounds]).toEqual([Math.min, Math.max].flatMap((pick) => axes.map((axis) => pick(...axis))));
    }
    deformer.dispose();
  });

  test("at rest the authored surface comes back through any transform", () => {
    const placed = { ...mesh, positions: mapPoints(mesh.positions, applying(TO_WORLD)) };
    const tilted = { ...ball, normals: mapPoints(ball.normals, ([x, y, z]) => unit([x + 0.5, y, z])) };
    const deformer = new SurfaceDeformer(bindSurface(placed, tilted, { transform: TO_WORLD }));
    deformer.update(placed.positions, placed.positions, 0.5, TO_LOCAL);
    expectOutputs(deformer, tilted);
    deformer.dispose();
  });

  test("a ball that is squashed and mirrored has the outward normals of an ellipsoid", () => {
    const deformer = new SurfaceDeformer(binding);
    const nodes = mapPoints(mesh.positions, ([x, y, z]) => [x, y / 2, z]);
    deformer.update(nodes, nodes, 1, [-3, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
    expect(
      largestGap(
        deformer.normals,
        mapPoints(ball.normals, ([x, y, z]) => unit([-x / 3, 2 * y, z])),
      ),
    ).toBeLessThan(3e-6);
    deformer.dispose();
  });

  test("shading is as exact 3 km away, and stays finite when the body is crushed to a point", () => {
    const deformer = new SurfaceDeformer(binding);
    deformer.update(mesh.positions.map((x) => x + 3000));
    expect(largestGap(deformer.normals, ball.normals)).toBeLessThan(3e-6);
    deformer.update(mesh.positions.map(() => 2));
    expectOutputs(deformer, { ...ball, positions: ball.positions.map(() => 2) });
    deformer.dispose();
  });
});

test("instances are independent, and outlast each other and a growth of the memory", () => {
  const mesh = tetGrid(2);
  const binding = bindSurface(mesh, ball);
  const twisted = mapPoints(mesh.positions, twist);
  const [first, second] = [new SurfaceDeformer(binding), new SurfaceDeformer(binding)];
  first.update(twisted);
  second.update(mesh.positions);
  expectOutputs(first, expected(binding, twisted, 1));
  expectOutputs(second, ball);
  first.dispose();
  first.dispose();
  const large = new SurfaceDeformer(bindSurface(mesh, { ...sphere(0.4, 80), tangents: undefined }));
  large.update(twisted);
  expect(large.tangents).toBeUndefined();
  expect(largestGap(large.positions, interpolate(large.binding, twisted))).toBeLessThan(1e-6);
  second.update(twisted);
  expectOutputs(second, first, 1e-30);
  expect(() => first.update(twisted)).toThrow(/disposed/);
  for (const deformer of [second, large]) deformer.dispose();
});

test("a refused update leaves the last frame in place", () => {
  const mesh = tetGrid(2);
  const rest = mesh.positions;
  const deformer = new SurfaceDeformer(bindSurface(mesh, ball));
  deformer.update(rest);
  for (let node = 0; node < mesh.nodeCount; node++) {
    expect(() => deformer.update(rest, rest.with(3 * node, NaN))).toThrow(`Node ${node} is not at a finite position`);
  }
  expect(() => deformer.update(rest.subarray(3))).toThrow(/needs 81/);
  expect(() => deformer.update(rest, rest, NaN)).toThrow(/blend/);
  expect(() => deformer.update(rest, rest, 1, TO_LOCAL.with(0, Infinity))).toThrow(/transform/);
  expectOutputs(deformer, ball);
  deformer.dispose();
});

test("instances share one copy of their binding, and the last to go frees it", () => {
  const binding = bindSurface(tetGrid(2), ball);
  const allocate = vi.spyOn(Heap.prototype, "allocate");
  const first = new SurfaceDeformer(binding);
  const [heap] = allocate.mock.contexts;
  allocate.mockRestore();
  const { used } = heap;
  const second = new SurfaceDeformer(binding);
  first.dispose();
  expect(heap.used).toBe(used);
  second.dispose();
  expect(heap.used).toBe(0);
});
