import { readFileSync } from "node:fs";
import { loadModel } from "@pliant/io/node";
import { meshSurface } from "@pliant/meshing";
import { describe, expect, test } from "vitest";
import { distanceOutside, measure, point, points } from "../../packages/meshing/test/measure.ts";
import { hasShared, SHARED } from "./shared.ts";

const MESHES = `${SHARED}/meshes`;
const files = hasShared ? Object.entries(JSON.parse(readFileSync(`${MESHES}/expected.json`, "utf8")).files) : [];

async function meshSample(file, tets) {
  const { surface } = await loadModel(`${MESHES}/${file}`);
  const mesh = meshSurface(surface, { tets });
  const found = measure(mesh);
  expect(Math.abs(mesh.elementCount / tets - 1)).toBeLessThan(0.3);
  expect(found.minDihedral).toBeGreaterThanOrEqual(8);
  expect(found).toMatchObject({ parts: 1, pinched: 0 });

  // A vertex binds well when it lies within an edge of the mesh.
  const edge = Math.cbrt((8.5 * found.volume) / mesh.elementCount);
  const stride = Math.ceil(surface.positions.length / 900);
  const vertices = points(surface.positions).filter((_, i) => i % stride === 0);
  const farthest = Math.max(...vertices.map((vertex) => distanceOutside(mesh, found.boundary, vertex))) / edge;
  expect(farthest).toBeLessThan(1);
  return { ...found, mesh, surface, farthest };
}

describe.skipIf(!hasShared)("meshing the sample surfaces", () => {
  test.each(files.filter(([, expected]) => expected.kind === "surface"))("%s at 3,000 tets", async (file, expected) => {
    const { volume } = await meshSample(file, 3000);
    const enclosed = expected.enclosedVolume ?? expected.afterTolerantWeld?.enclosedVolume;
    if (enclosed) expect(Math.abs(volume / enclosed - 1)).toBeLessThan(0.15);
  });

  test.each([300, 1000, 5000])("the fox at %i tets is one piece on four separate legs", async (tets) => {
    const { mesh, surface, volume, boundary, boundaryNodes, farthest } = await meshSample("gltf/Fox.glb", tets);
    expect(Math.abs(volume / 66487.75 - 1)).toBeLessThan(0.15);
    expect(farthest).toBeLessThan(0.5);
    // The Euler characteristic of a sphere: legs that touched would make a hole.
    expect(boundaryNodes.length - boundary.length / 2).toBe(2);

    const quarter = ([x, , z]) => `${x < 0} ${z < -10}`;
    const paws = (corners) => new Set(corners.filter(([, y]) => y < 4).map(quarter));
    expect(paws(points(surface.positions)).size).toBe(4);
    expect(paws(points(mesh.positions)).size).toBe(4);
    for (const face of boundary) expect(paws(face.map((node) => point(mesh.positions, node))).size).toBeLessThan(2);
  });
});
