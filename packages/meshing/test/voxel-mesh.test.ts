import { connectedParts, createLocator } from "@pliant/core-mesh";
import { voxelMesh } from "@pliant/meshing";
import { expect, test } from "vitest";
import { point } from "./measure.ts";
import { ball, box, insideOut, mapped, merge, sheet, turn } from "./shapes.ts";

test("shapes that lie on the grid get exactly their cells", () => {
  const bend = merge(box([0.4, 0.1, 0.2], [0.2, 0.05, 0]), box([0.1, 0.4, 0.2], [0.05, 0.2, 0]));
  expect(voxelMesh(box([0.3, 0.5, 0.7]), { cellSize: 0.1 }).elementCount).toBe(105);
  for (const surface of [bend, insideOut(bend)]) expect(voxelMesh(surface, { cellSize: 0.1 }).elementCount).toBe(14);
});

test("the cubes cover a ball and little more", () => {
  const surface = ball(1, [5, 0, 0]);
  const mesh = voxelMesh(surface, { cellSize: 0.11 });
  const locator = createLocator(mesh);
  for (const vertex of surface.triangles)
    expect(locator.containingElement(point(surface.positions, vertex))).toBeGreaterThanOrEqual(0);
  const ratio = (mesh.elementCount * 0.11 ** 3) / ((4 * Math.PI) / 3);
  expect(ratio).toBeGreaterThan(1);
  expect(ratio).toBeLessThan(1.3);
});

test("a sheet and a wire come out in one piece", () => {
  expect(voxelMesh(sheet(), { cellSize: 0.1 }).elementCount).toBe(100);
  for (const surface of [sheet(), box([1, 0.001, 0.001])]) {
    expect(connectedParts(voxelMesh(mapped(surface, turn), { cellSize: 0.07 })).count).toBe(1);
  }
});

test("a bad cell size is refused", () => {
  expect(() => voxelMesh(sheet(), { cellSize: 0 })).toThrow("cellSize must be a length above 0");
  expect(() => voxelMesh(sheet(), { cellSize: 1e-6 })).toThrow("Use a larger one");
});
