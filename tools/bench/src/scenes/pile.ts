import { mean, sum } from "../suite.ts";
import { block, boundsOf, cornersOf, countInside, nodesWhere, pointOf, random, signedVolume } from "./geometry.ts";
import { type Check, DT, FLOOR, materialOf, type Scene, type Tets, type Wall } from "./scene.ts";

const LAYERS = 6;
const SIDE = 0.4;
const SPACING = 0.72;

const cubeAt = (x: number, y: number, z: number): Tets => block([4, 4, 4], [SIDE, SIDE, SIDE], [x, y, z]);

function judge(cubes: readonly Tets[], halfWidth: number, halfDepth: number): Check[] {
  const inner = nodesWhere(cubeAt(0, 0, 0), (point) => point.every((value) => value > 0.05 && value < SIDE - 0.05));
  const innerPoints = cubes.map(({ positions }) => inner.map((node) => pointOf(positions, node)));
  const buried = cubes.map((cube, n) => countInside(innerPoints.toSpliced(n, 1).flat(), cube));
  const outside = cubes.flatMap(({ positions }) => {
    const { low, high } = boundsOf(positions);
    return [-low[1], -low[0] - halfWidth, high[0] - halfWidth, -low[2] - halfDepth, high[2] - halfDepth];
  });
  const volume = mean(cubes.map((cube) => sum(cornersOf(cube).map(signedVolume))));
  return [
    { name: "buried nodes", error: sum(buried), limit: 0 },
    { name: "outside the bin (m)", error: Math.max(0, ...outside), limit: 0.01 },
    { name: "volume", error: volume / SIDE ** 3 - 1, limit: 0.05 },
  ];
}

/** Six layers of jellies, of 384 tets each, tumble into a bin. A larger pile is wider, and so bears the same load. */
export function pileScene(columns = 2, rows = 2): Scene {
  const next = random(1);
  const [halfWidth, halfDepth] = [columns, rows].map((count) => (SPACING * count) / 2 + 0.03);
  const place = (half: number, index: number): number => 0.05 - half + SPACING * index + 0.28 * next();
  const bodies = Array.from({ length: LAYERS * columns * rows }, (_, n) => {
    const [column, row, layer] = [n % columns, Math.floor(n / columns) % rows, Math.floor(n / columns / rows)];
    const mesh = cubeAt(place(halfWidth, column), 0.1 + 0.5 * layer, place(halfDepth, row));
    return { mesh, material: materialOf(2e5), pinned: [] };
  });
  const sides = [-1, 1].flatMap((sign): Wall[] => [
    { halfSize: [0.5, 10, halfDepth + 1.25], center: [sign * (halfWidth + 0.5), 10, 0] },
    { halfSize: [halfWidth + 1.25, 10, 0.5], center: [0, 10, sign * (halfDepth + 0.5)] },
  ]);
  return {
    bodies,
    walls: [FLOOR, ...sides],
    play(step, positionsOf) {
      for (let i = 0; i < Math.round(4 / DT); i++) step();
      const cubes = bodies.map(({ mesh }, body) => ({ ...mesh, positions: positionsOf(body) }));
      return judge(cubes, halfWidth, halfDepth);
    },
  };
}
