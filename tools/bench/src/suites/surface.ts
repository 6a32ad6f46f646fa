import { existsSync, readFileSync } from "node:fs";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Surface, VolumeMesh } from "@pliant/core-mesh";
import { readObj, readVeg } from "@pliant/io";
import { bindSurface, SurfaceDeformer } from "@pliant/mesh-coupling";
import { ballMesh } from "@pliant/meshing";
import { cpuTime, type Figure, median, type Suite } from "../suite.ts";

// Suites run from tools/bench/dist.
const DRAGON = new URL("../../../../shared/meshes/vega/asianDragon/asianDragon", import.meta.url);
const FRAMES = 30;
const ROUNDS = 15;

/** A closed, bumpy ball of `rings * columns + 2` vertices and about unit radius. */
function bumpyBall(rings: number, columns: number): Surface {
  const positions: number[] = [];
  const triangles: number[] = [];
  const vertex = (ring: number, column: number): number =>
    ring < 0 || ring === rings ? rings * columns + Number(ring > 0) : ring * columns + (column % columns);
  for (let ring = 0; ring < rings; ring++) {
    for (let column = 0; column < columns; column++) {
      const down = (Math.PI * (ring + 1)) / (rings + 1);
      const round = (2 * Math.PI * column) / columns;
      const radius = 0.95 + 0.08 * Math.sin(9 * down) * Math.sin(7 * round);
      const across = radius * Math.sin(down);
      positions.push(across * Math.cos(round), across * Math.sin(round), radius * Math.cos(down));
      const [here, next] = [vertex(ring, column), vertex(ring, column + 1)];
      triangles.push(here, next, vertex(ring - 1, column + 1), here, vertex(ring + 1, column), next);
    }
  }
  return { positions: [...positions, 0, 0, 0.95, 0, 0, -0.95], triangles };
}

function measure(name: string, mesh: VolumeMesh, surface: Surface): Figure {
  const start = performance.now();
  const deformer = new SurfaceDeformer(bindSurface(mesh, surface));
  const binding = performance.now() - start;
  const moved = mesh.positions.map((x, i) => x + 0.05 * Math.sin(3 * mesh.positions[(i + 1) % mesh.positions.length]));
  const indices = new Uint32Array(surface.triangles);
  const normals = new Float32Array(deformer.normals.length);
  const perFrame = (work: () => void): number =>
    cpuTime(() => {
      for (let frame = 0; frame < FRAMES; frame++) work();
    }) / FRAMES;
  // The two take turns, so that a busy machine slows both alike.
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: perFrame(() => deformer.update(mesh.positions, moved, 0.5)),
    theirs: perFrame(() => VertexData.ComputeNormals(deformer.positions, indices, normals)),
  }));
  deformer.dispose();
  const ours = median(rounds.map((round) => round.ours));
  const theirs = median(rounds.map((round) => round.theirs));
  return {
    name: `${name}: ComputeNormals / positions and normals`,
    value: theirs / ours,
    atLeast: 3,
    detail: `${theirs.toFixed(3)} / ${ours.toFixed(3)} ms, ${normals.length / 3} vertices in ${mesh.elementCount} tets, bound in ${binding.toFixed(0)} ms`,
  };
}

export const run: Suite = async () => {
  const figures = [measure("Ball", ballMesh({ radius: 1, tets: 3000 }), bumpyBall(125, 200))];
  const file = (extension: string): URL => new URL(`${DRAGON}.${extension}`);
  if (existsSync(file("veg"))) {
    figures.push(
      measure("Dragon", readVeg(readFileSync(file("veg"))).mesh, readObj(readFileSync(file("obj"))).surface),
    );
  }
  return figures;
};
