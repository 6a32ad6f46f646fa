import { existsSync, readFileSync } from "node:fs";
import type { Surface } from "@pliant/core-mesh";
import { readObj } from "@pliant/io";
import { delaunay, meshSurface, meshSurfaceAsync } from "@pliant/meshing";
import { type Figure, median, medianTime, type Suite } from "../suite.ts";

// Suites run from tools/bench/dist.
const DRAGON = new URL("../../../../shared/meshes/vega/asianDragon/asianDragon.obj", import.meta.url);

/** How the cost grows when `prepare` is given ten times the size. */
function growth(name: string, size: number, prepare: (size: number) => () => void): Figure {
  const [small, large] = [size, 10 * size].map((n) => medianTime(prepare(n), 3));
  const detail = `${small.toFixed(0)} ms for ${size}, ${large.toFixed(0)} ms for ${10 * size}`;
  return { name: `${name}, ten times as many`, value: large / small, atMost: 15, detail };
}

/** A ring of about `count` triangles. */
function ring(count: number): Surface {
  const across = Math.round(Math.sqrt(count / 4));
  const around = 2 * across;
  const positions: number[] = [];
  const triangles: number[] = [];
  const vertex = (i: number, j: number): number => (i % around) * across + (j % across);
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
      const radius = 1 + 0.4 * Math.cos(v);
      positions.push(radius * Math.cos(u), 0.4 * Math.sin(v), radius * Math.sin(u));
      const [here, opposite] = [vertex(i, j), vertex(i + 1, j + 1)];
      triangles.push(here, vertex(i, j + 1), opposite, here, opposite, vertex(i + 1, j));
    }
  }
  return { positions, triangles };
}

function randomPoints(count: number): Float64Array {
  let seed = 1;
  return Float64Array.from({ length: 3 * count }, () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  });
}

function gridPoints(count: number): Float64Array {
  const side = Math.round(Math.cbrt(count));
  const points = new Float64Array(3 * count);
  for (let i = 0; i < count; i++)
    points.set([i % side, Math.floor(i / side) % side, Math.floor(i / side / side)], 3 * i);
  return points;
}

/** The longest that `meshSurfaceAsync` holds the event loop, in CPU time. */
async function longestStall(surface: Surface): Promise<Figure> {
  const stalls: number[] = [];
  let last = process.cpuUsage();
  let running = true;
  const tick = (): void => {
    const { user, system } = process.cpuUsage(last);
    stalls.push((user + system) / 1000);
    last = process.cpuUsage();
    if (running) setImmediate(tick);
  };
  setImmediate(tick);
  await meshSurfaceAsync(surface, { tets: 3000 });
  running = false;
  const longest = Math.max(...stalls);
  const detail = `${longest.toFixed(1)} ms; median ${median(stalls).toFixed(1)} ms`;
  return { name: "longest stall while meshing / a frame at 60 Hz", value: (60 * longest) / 1000, detail };
}

export const run: Suite = async () => {
  const figures: Figure[] = [];
  const dragon = existsSync(DRAGON) ? readObj(readFileSync(DRAGON)).surface : undefined;
  if (dragon) {
    const time = medianTime(() => meshSurface(dragon, { tets: 3000 }));
    figures.push({
      name: "the dragon to 3,000 tets / one second",
      value: time / 1000,
      atMost: 1,
      detail: `${time.toFixed(0)} ms`,
    });
  }
  const surface = dragon ?? ring(50_000);
  const triangulate = (points: Float64Array) => (): unknown => delaunay(points);
  return [
    ...figures,
    await longestStall(surface),
    growth("meshing: tets", 10_000, (tets) => () => meshSurface(surface, { tets })),
    growth("meshing: triangles", 20_000, (count) => {
      const fine = ring(count);
      return () => meshSurface(fine, { tets: 3000 });
    }),
    growth("Delaunay: random points", 10_000, (count) => triangulate(randomPoints(count))),
    growth("Delaunay: grid points", 5000, (count) => triangulate(gridPoints(count))),
  ];
};
