import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { boundarySurface, connectedParts } from "@pliant/core-mesh";
import { loadMesh, loadModel } from "@pliant/io/node";
import { expect, test } from "vitest";
import { enclosedVolume, volumeOf } from "./measure.ts";

// Our own models as Gmsh 4.8, TetGen, VTK, meshio and glTF Transform write them.
// Each `.geo` file is the model of its folder.
const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
const filesIn = (folder) => readdirSync(`${FIXTURES}/${folder}`).filter((name) => !/\.(geo|node|face)$/.test(name));

function areaOf(mesh) {
  const { positions: p, triangles } = boundarySurface(mesh);
  let area = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [u, v] = [1, 2].map((k) =>
      [0, 1, 2].map((axis) => p[3 * triangles[i + k] + axis] - p[3 * triangles[i] + axis]),
    );
    area += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return area;
}

test.each(filesIn("cubes"))("%s holds two joined cubes, each a region, and the wall at x = 0", async (name) => {
  const { mesh } = await loadMesh(`${FIXTURES}/cubes/${name}`);
  expect([mesh.nodeCount, mesh.elementCount, connectedParts(mesh, "face").count]).toEqual([23, 48, 1]);
  expect(volumeOf(mesh)).toBeCloseTo(2, 12);
  const meanX = ({ elements }) =>
    elements.reduce(
      (sum, e) => sum + mesh.elements.subarray(4 * e, 4 * e + 4).reduce((x, node) => x + mesh.positions[3 * node], 0),
      0,
    ) / 96;
  expect(mesh.regions.map((region) => meanX(region).toFixed(6))).toEqual(["0.500000", "1.500000"]);
  if (name.endsWith(".msh")) expect(mesh.regions.map((region) => region.name)).toEqual(["left é", "right"]);
  if (name.startsWith("meshio")) return;
  const [, wall] = [...mesh.nodeSets].find(([set]) => /^(wall|surface-\d)$/.test(set));
  expect(Array.from(wall, (node) => mesh.positions[3 * node])).toEqual([0, 0, 0, 0, 0]);
});

test.each(filesIn("bar"))("%s holds a bar of volume 2", async (name) => {
  const { mesh } = await loadMesh(`${FIXTURES}/bar/${name}`);
  expect(volumeOf(mesh)).toBeCloseTo(2, 12);
  expect(areaOf(mesh)).toBeCloseTo(10, 12);
});

test("TetGen's face markers become node sets, also at second order", async () => {
  const { mesh, warnings } = await loadMesh(`${FIXTURES}/bar/tetgen-order2.node`);
  expect(Array.from(mesh.nodeSets.get("surface-8"), (node) => mesh.positions[3 * node + 2])).toEqual([1, 1, 1, 1]);
  expect(warnings).toEqual([expect.stringMatching(/Reduced 6 cells .* to their corners/)]);
});

test.each(filesIn("mixed"))("%s has its hex, prisms and pyramid split into tets that fit together", async (name) => {
  const { mesh, counts, warnings } = await loadMesh(`${FIXTURES}/mixed/${name}`);
  expect(counts).toMatchObject({ tets: 24, hexes: 1, prisms: 4, pyramids: 1 });
  expect(mesh.regions.map(({ elements }) => elements.length)).toEqual([6, 12, 26]);
  expect(volumeOf(mesh)).toBeCloseTo(3, 12);
  // A face that two cells cut differently would show as more boundary.
  expect(areaOf(mesh)).toBeCloseTo(14, 12);
  expect(warnings).toContainEqual(expect.stringContaining("Split 1 hexes, 4 prisms, 1 pyramids"));
});

test.each(filesIn("surfaces"))("%s encloses a unit cube", async (name) => {
  expect(enclosedVolume((await loadModel(`${FIXTURES}/surfaces/${name}`)).surface)).toBeCloseTo(1, 12);
});
