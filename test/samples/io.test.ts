import { readdirSync, readFileSync } from "node:fs";
import { elementVolumes } from "@pliant/core-mesh";
import { loadModel as loadFiles, readBou, readInterp } from "@pliant/io";
import { loadMesh, loadModel } from "@pliant/io/node";
import { describe, expect, test } from "vitest";
import { enclosedVolume } from "../../packages/io/test/measure.ts";
import { MESHES, samplesOfKind } from "./expected.ts";
import { hasShared } from "./shared.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);

describe.skipIf(!hasShared)("sample files", () => {
  test.each(samplesOfKind("volume"))("%s has the expected cells, volume and regions", async (file, expected) => {
    const { mesh, counts, warnings } = await loadMesh(`${MESHES}/${file}`);
    expect(counts).toEqual({
      nodes: expected.nodes,
      tets: expected.tets,
      hexes: expected.hexes,
      prisms: 0,
      pyramids: 0,
    });
    expect(mesh.elementCount).toBe(expected.tets + expected.hexes);
    expect(new Set(mesh.elements).size).toBe(expected.cornerNodes);
    const volumes = elementVolumes(mesh);
    expect(sum(volumes) / expected.volume).toBeCloseTo(1, 6);
    expect(mesh.regions.length || 1).toBe(expected.regions);
    // A physical group goes by its name where it has one.
    const numbers = { foot: "10", "soft arm": "20" };
    for (const { name, elements, material } of expected.regionVolumes ? mesh.regions : []) {
      const volume = expected.regionVolumes[name] ?? expected.regionVolumes[numbers[name]];
      expect(sum(Array.from(elements, (element) => volumes[element])) / volume).toBeCloseTo(1, 6);
      if (!expected.materials) continue;
      const [, density, first] = expected.materials[name];
      expect([material.density, material.young ?? material.mu01 ?? material.youngs[0]]).toEqual([density, first]);
    }
    expect(warnings.some((warning) => warning.includes("to their corners"))).toBe(expected.nodesPerCell === 10);
    expect(warnings.includes(`Turned ${expected.negativeCells} inverted cells.`)).toBe(expected.negativeCells > 0);
  });

  test.each(samplesOfKind("surface"))("%s has the expected vertices and triangles", async (file, expected) => {
    const { surface, render } = await loadModel(`${MESHES}/${file}`);
    expect([surface.positions.length / 3, surface.triangles.length / 3]).toEqual([
      expected.vertices,
      expected.triangles,
    ]);
    if (expected.enclosedVolume) expect(enclosedVolume(surface) / expected.enclosedVolume).toBeCloseTo(1, 6);
    expect(enclosedVolume(render)).toBe(enclosedVolume(surface));
    if (expected.hasUV) expect(render.uvs).toHaveLength(2 * expected.vertices);
  });

  test.each(samplesOfKind("no-volume-cells"))("%s points to pliant mesh", async (file, expected) => {
    await expect(loadMesh(`${MESHES}/${file}`)).rejects.toThrow(/no volume cells.*pliant mesh/);
    expect((await loadModel(`${MESHES}/${file}`)).surface.triangles).toHaveLength(3 * expected.otherCells.triangle);
  });

  test.each(samplesOfKind("fixed-vertices"))("%s lists the fixed nodes", (file, expected) => {
    expect(Array.from(readBou(readFileSync(`${MESHES}/${file}`)), (node) => node + 1)).toEqual(expected.vertices);
  });

  test.each(samplesOfKind("embedding"))("%s has a row for each vertex", (file, expected) => {
    const { nodesPerPoint, weights } = readInterp(readFileSync(`${MESHES}/${file}`));
    expect([nodesPerPoint, weights.length]).toEqual([expected.nodesPerRow, expected.nodesPerRow * expected.rows]);
    expect(weights.reduce((a, b) => Math.min(a, b))).toBe(expected.minWeight);
  });

  test("the turtle's files load together, as from a drop", async () => {
    const folder = `${MESHES}/vega/turtle`;
    const names = readdirSync(folder).filter((name) => !/ortho|homogeneous/.test(name));
    const model = await loadFiles(names.map((name) => new File([readFileSync(`${folder}/${name}`)], name)));
    expect(model.mesh.regions.map(({ name }) => name)).toEqual(["hardMaterial", "softMaterial"]);
    expect([model.pinned.length, model.weights.nodes.length, model.surface.positions.length]).toEqual([
      23,
      4 * 1961,
      3 * 1961,
    ]);
  });
});
