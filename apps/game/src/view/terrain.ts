// Cake and chocolate.
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Point, Terrain } from "../levels/level.ts";
import { DEPTH } from "../rules/tuning.ts";
import { CHERRY, CHOCOLATE, CREAM, SPRINKLES } from "./palette.ts";
import { assemble, ball, part, prism, range, rod, roundedBox, seededRandom, skin, type Triple } from "./shapes.ts";
import type { Studio } from "./studio.ts";

/** Metres of cake to one repeat of its texture. */
const LAYER = 1.7;

/** A coat over the top of a cake, which rolls over its edges and drips down them. */
function icing(left: number, right: number, topAt: (x: number) => number): VertexData {
  const half = DEPTH.cake / 2;
  // Each side is its two ends, as x and z, and its outward direction.
  const sides: [Point, Point, Point, number][] = [
    [[left, -half], [right, -half], [0, -1], 14 * (right - left)],
    [[right, -half], [right, half], [1, 0], 40],
    [[right, half], [left, half], [0, 1], 1],
    [[left, half], [left, -half], [-1, 0], 40],
  ];
  const edge = sides.flatMap(([from, to, outward, samples]) =>
    range(Math.ceil(samples) + 1).map((i) => {
      const [x, z] = [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * i) / Math.ceil(samples));
      const wave = Math.sin(6.5 * (x + z)) * (0.65 + 0.35 * Math.sin(1.7 * (x + z)));
      return { x, z, outward, drip: 0.3 + 0.16 * wave + 0.08 * Math.sin(2.6 * (x - z)) };
    }),
  );
  const ring = (out: number, down: number, drips = 0): Triple[] =>
    edge.map(({ x, z, outward, drip }) => [
      x + out * outward[0],
      topAt(x + Math.min(0, out) * outward[0]) - down - drips * drip,
      z + out * outward[1],
    ]);
  const spine = edge.map(({ x }): Triple => [x, topAt(x), 0]);
  return skin([
    spine,
    ring(0, 0),
    ring(0.01, 0),
    ring(0.06, 0.03),
    ring(0.08, 0.1),
    ring(0.08, 0, 1),
    ring(0, 0.07, 1),
  ]);
}

/** A piped swirl of cream with a cherry-red sweet on it. */
function swirl(size: number, [x, y, z]: Triple): VertexData[] {
  const rings = range(9).map((row) =>
    range(24).map((column): Triple => {
      const down = (row + 0.01) / 8;
      const turn = (Math.PI * column) / 12 + 1.2 * down;
      const across = 0.55 * size * Math.sin(2.1 * down) ** 1.4 * (column % 3 ? 1 : 0.78);
      return [across * Math.cos(turn), 0.85 * size * (1 - down), across * Math.sin(turn)];
    }),
  );
  return [part(skin(rings), CREAM, [x, y, z]), part(ball(0.2 * size, 3), CHERRY, [x, y + 0.85 * size, z])];
}

export function addCake(studio: Studio, { outline }: Terrain): void {
  const [, , [right, rightTop], [left, leftTop]] = outline;
  const topAt = (x: number): number => leftTop + ((rightTop - leftTop) * (x - left)) / (right - left);
  const sponge = prism(
    outline.map(([x, y]) => [x, y - 0.03]),
    DEPTH.cake,
  );
  const corners = sponge.positions ?? [];
  sponge.uvs = range(corners.length / 3).flatMap((i) => {
    const [x, y, z] = corners.slice(3 * i, 3 * i + 3);
    return [(x + z) / LAYER, y / LAYER];
  });
  studio.shade(assemble("sponge", studio.sponge, [sponge]));

  const random = seededRandom(left);
  const somewhere = (z: number): Triple => {
    const x = left + 0.35 + (right - left - 0.7) * random();
    return [x, topAt(x), z];
  };
  const sprinkles = range(Math.round(5 * (right - left))).map((i) =>
    part(rod(0.055, 0.18, 5), SPRINKLES[i % SPRINKLES.length], somewhere(3 * random() - 1.5), [1.57, 6 * random(), 0]),
  );
  const swirls = range(Math.floor((right - left) / 3.5)).flatMap(() => swirl(0.3 + 0.12 * random(), somewhere(1.4)));
  const coat = part(icing(left, right, topAt), studio.theme.icing);
  assemble("icing", studio.matte, [coat, ...sprinkles, ...swirls]).receiveShadows = true;
}

/** A bar of chocolate, on sticks that stand behind the plane of play. */
export function addChocolate(studio: Studio, { outline }: Terrain, cocoa: number): void {
  const [, , [right, bottom], [, top], [left]] = outline;
  const [columns, rows] = [right - left, top - bottom].map((length) => Math.round(length / 1.1));
  const [width, height] = [(right - left - 0.1) / columns, (top - bottom - 0.1) / rows];
  const squares = range(columns * rows).map((i) =>
    part(roundedBox([width - 0.12, height - 0.12, 0.24], 0.09), "#8a4f36", [
      left + 0.05 + width * ((i % columns) + 0.5),
      bottom + 0.05 + height * (Math.floor(i / columns) + 0.5),
      -DEPTH.chocolate / 2,
    ]),
  );
  const sticks = [left + 0.6, right - 0.6].map((x) =>
    part(rod(0.24, top - 1 - cocoa), CREAM, [x, (top - 1 + cocoa) / 2, 1.3]),
  );
  const bar = part(prism(outline, DEPTH.chocolate), CHOCOLATE);
  studio.shade(assemble("chocolate", studio.glossy, [bar, ...squares, ...sticks]));
}
