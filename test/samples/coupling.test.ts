import { readFileSync } from "node:fs";
import { createLocator } from "@pliant/core-mesh";
import { readInterp, readObj, readVeg } from "@pliant/io";
import { bindSurface, embedPoints, interpolate, SurfaceDeformer } from "@pliant/mesh-coupling";
import { describe, expect, test } from "vitest";
import { hasShared, SHARED } from "./shared.ts";

describe.skipIf(!hasShared).each([
  ["turtle", "turtle-volumetric-homogeneous"],
  ["asianDragon", "asianDragon"],
])("%s", (name, volume) => {
  test("vertices inside the volume move as its .interp file moves them", () => {
    const read = (file) => readFileSync(`${SHARED}/meshes/vega/${name}/${file}`);
    const { mesh } = readVeg(read(`${volume}.veg`));
    const { surface } = readObj(read(`${name}.obj`));
    const locator = createLocator(mesh);
    const inside = (i) => locator.containingElement(surface.positions.subarray(i - (i % 3), i - (i % 3) + 3)) >= 0;
    const compared = [...surface.positions.keys()].filter(inside);
    expect(compared.length).toBeGreaterThan(surface.positions.length / 2);

    // Every node moves its own way, so that a wrong element or weight shows.
    const size = Math.max(...mesh.positions) - Math.min(...mesh.positions);
    const amplitude = 0.1 * size;
    const displacements = mesh.positions.map((_, i) => amplitude * Math.sin(i * i));
    const theirs = interpolate(readInterp(read(`${name}.interp`)), displacements);
    const error = (ours) => compared.reduce((most, i) => Math.max(most, Math.abs(ours[i] - theirs[i])), 0) / amplitude;

    const deformer = new SurfaceDeformer(bindSurface(mesh, surface));
    deformer.update(mesh.positions.map((x, i) => x + displacements[i]));
    deformer.dispose();
    const embedded = error(interpolate(embedPoints(mesh, surface.positions), displacements));
    const drawn = error(surface.positions.map((x, i) => deformer.positions[i] - x));
    expect(embedded).toBeLessThan(1e-5);
    expect(drawn).toBeLessThan(1e-5);
  });
});
