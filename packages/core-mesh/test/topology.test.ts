import {
  boundaryFaces,
  boundarySurface,
  connectedParts,
  createTetMesh,
  elementNeighbors,
  nodeElements,
  uniqueEdges,
} from "@pliant/core-mesh";
import { describe, expect, test } from "vitest";
import { chunks, cross, dot, GRIDS, hexGrid, mapPoints, minus, sum, tetGrid } from "./grids.ts";

describe.each(GRIDS)("%s", (_, grid) => {
  const mesh = grid(3);
  const [corners, faceCount, faceSize] = mesh.kind === "tet" ? [4, 4, 3] : [8, 6, 4];
  const elements = chunks(mesh.elements, corners);
  const points = chunks(mesh.positions, 3);

  test("boundary faces look outward and belong to their elements", () => {
    const boundary = boundaryFaces(mesh);
    expect(boundary.elements.length).toBe(mesh.kind === "tet" ? 108 : 54);
    chunks(boundary.faces, faceSize).forEach((face, i) => {
      const [a, b, c] = face.map((node) => points[node]);
      expect(dot(cross(minus(b, a), minus(c, a)), minus(a, [0.5, 0.5, 0.5]))).toBeGreaterThan(0);
      expect(elements[boundary.elements[i]]).toEqual(expect.arrayContaining(face));
    });
  });

  test("the boundary surface encloses the volume with no spare vertex", () => {
    const stretched = mapPoints(mesh.positions, ([x, y, z]) => [2 * x, y, z]);
    const { positions, triangles, nodes } = boundarySurface(mesh, stretched);
    const vertices = chunks(positions, 3);
    expect(vertices).toEqual(Array.from(nodes, (node) => chunks(stretched, 3)[node]));
    expect(nodes.length).toBe(4 ** 3 - 2 ** 3);
    expect(
      sum(chunks(triangles, 3).map(([a, b, c]) => dot(vertices[a], cross(vertices[b], vertices[c])))) / 6,
    ).toBeCloseTo(2, 12);
  });

  test("neighbours are the elements that share a face", () => {
    chunks(elementNeighbors(mesh), faceCount).forEach((neighbours, element) => {
      const shared = (other) => other.filter((node) => elements[element].includes(node)).length;
      const expected = elements.flatMap((other, i) => (shared(other) === faceSize ? [i] : []));
      expect(neighbours.filter((other) => other >= 0).sort((a, b) => a - b)).toEqual(expected);
      if (mesh.kind === "tet")
        for (const [i, other] of neighbours.entries())
          expect(elements[other] ?? []).not.toContain(elements[element][i]);
    });
  });

  test("each node lists the elements around it", () => {
    const around = nodeElements(mesh);
    for (let node = 0; node < mesh.nodeCount; node++) {
      const expected = elements.flatMap((nodes, i) => (nodes.includes(node) ? [i] : []));
      expect([...around.elements.subarray(around.starts[node], around.starts[node + 1])]).toEqual(expected);
    }
  });

  test("edges are unique and satisfy Euler's formula", () => {
    const edges = chunks(uniqueEdges(mesh), 2);
    const faces = (faceCount * mesh.elementCount + boundaryFaces(mesh).elements.length) / 2;
    expect(new Set(edges.filter(([a, b]) => a < b).map(String)).size).toBe(edges.length);
    expect(mesh.nodeCount - edges.length + faces - mesh.elementCount).toBe(1);
  });
});

test("a cavity is part of the boundary", () => {
  const { positions, elements } = tetGrid(3);
  const hollow = createTetMesh(positions, [...elements.subarray(0, 24 * 13), ...elements.subarray(24 * 14)]);
  expect(boundaryFaces(hollow).elements.length).toBe(108 + 12);
});

test("tets that hinge on a node are one part by nodes and two by faces", () => {
  const positions = Array.from({ length: 13 }, (_, i) => [i, i * i, i ** 3]).flat();
  const mesh = createTetMesh(positions, [0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 1, 2, 3, 4]);
  expect(connectedParts(mesh)).toEqual({ count: 2, parts: new Uint32Array([0, 1, 0, 0]) });
  expect(connectedParts(mesh, "face")).toEqual({ count: 3, parts: new Uint32Array([0, 1, 2, 0]) });
  expect(connectedParts(hexGrid(3), "face").count).toBe(1);
});
