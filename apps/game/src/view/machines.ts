// The looks of crates, see-saws, presses and rubber sheets.
import type { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import { drawRigid, drawSoft } from "@pliant/babylon";
import type { Entity } from "@pliant/ecs";
import type { Crate, Press, SeeSaw, Sheet } from "../levels/level.ts";
import { PRESS_HEIGHT } from "../rules/presses.ts";
import { PLANK } from "../rules/rigid-pieces.ts";
import { SHEET } from "../rules/soft-pieces.ts";
import type { Game } from "../rules/state.ts";
import { DEPTH } from "../rules/tuning.ts";
import { BISCUIT, CHERRY, CHOCOLATE, CREAM, TOAST } from "./palette.ts";
import { assemble, ball, part, prism, range, rod, roundedBox, type Triple } from "./shapes.ts";
import type { Studio } from "./studio.ts";

const FACING: Triple = [Math.PI / 2, 0, 0];

/** Gingerbread, with a cross of piped icing. */
export function addCrate(studio: Studio, game: Game, entity: Entity, { size }: Crate): void {
  const line = (length: number, x: number, y: number, angle: number): VertexData => {
    const piping = roundedBox([length * size, 0.07 * size, 0.07 * size], 0.034 * size);
    return part(piping, CREAM, [x * size, y * size, -size / 2], [0, 0, angle]);
  };
  const mesh = assemble("crate", studio.matte, [
    part(roundedBox([size, size, size], 0.06 * size), size > 1 ? TOAST : BISCUIT),
    ...[-1, 1].flatMap((side) => [
      line(0.8, 0, 0.365 * side, 0),
      line(0.8, 0.365 * side, 0, Math.PI / 2),
      line(1.05, 0, 0, (side * Math.PI) / 4),
    ]),
    part(ball(0.2 * size), CHERRY, [0, 0, -size / 2]),
  ]);
  drawRigid(game, entity, studio.shade(mesh));
}

/** A wafer on a peppermint. */
export function addSeeSaw(studio: Studio, game: Game, entity: Entity, { at: [x, y], length }: SeeSaw): void {
  const { thickness, depth } = PLANK;
  const layer = (color: string, level: number): VertexData =>
    part(roundedBox([length, thickness / 3, depth], 0.03), color, [0, (level * thickness) / 3, 0]);
  const ribs = range(2 * length - 1).map((i) =>
    part(roundedBox([0.06, 0.03, depth - 0.1], 0.01), TOAST, [(i + 1 - length) / 2, thickness / 2, 0]),
  );
  const plank = assemble("see-saw", studio.matte, [
    layer(BISCUIT, -1),
    layer(CHOCOLATE, 0),
    layer(BISCUIT, 1),
    ...ribs,
  ]);
  drawRigid(game, entity, studio.shade(plank));
  const stand = [
    [x - 1.3, y - 4],
    [x + 1.3, y - 4],
    [x + 0.1, y - 0.15],
    [x - 0.1, y - 0.15],
  ] as const;
  const mint = range(3).map((i) =>
    part(rod(0.6 - 0.2 * i, 0.1 + 0.03 * i, 20), i % 2 ? CREAM : CHERRY, [x, y - 0.1, -depth / 2 - 0.06], FACING),
  );
  studio.shade(assemble("pivot", studio.glossy, [part(prism(stand, depth), "#ff9dbb"), ...mint]));
}

/** A steel block with warning stripes, on pistons. */
export function addPress(studio: Studio, game: Game, entity: Entity, { width }: Press): void {
  const stripes = Math.floor((width - 0.3) / 0.3);
  const pistons = Math.round(width / 3);
  const [bottom, front] = [-PRESS_HEIGHT / 2, -DEPTH.press / 2];
  const mesh = assemble("press", studio.glossy, [
    part(roundedBox([width, PRESS_HEIGHT, DEPTH.press], 0.1), "#8e9cc0"),
    ...range(stripes).map((i) => {
      const x = 0.3 * (i - stripes / 2);
      const outline = [
        [x - 0.1, bottom + 0.12],
        [x + 0.2, bottom + 0.12],
        [x + 0.4, bottom + 0.48],
        [x + 0.1, bottom + 0.48],
      ] as const;
      return part(prism(outline, DEPTH.press + 0.03), i % 2 ? "#3a2a4d" : "#ffd23f");
    }),
    ...range(pistons).flatMap((i) => {
      const x = 3 * (i + 0.5 - pistons / 2);
      return [
        part(rod(0.55, 24, 16), "#dfe6f5", [x, 12, 0]),
        part(rod(1, 0.5, 16), "#6a76a0", [x, PRESS_HEIGHT / 2, 0]),
        part(roundedBox([2.5, PRESS_HEIGHT - 1, 0.16], 0.07), "#a9b6d8", [x, 0.25, front]),
        ...[-1, 1].flatMap((dx) => [-0.6, 1.1].map((y) => part(ball(0.22), "#eef2fb", [x + dx, y, front - 0.06]))),
        ...range(4).map((row) =>
          part(roundedBox([1.3, 0.14, 0.1], 0.04), "#6a76a0", [x, 0.3 * row - 0.2, front - 0.06]),
        ),
      ];
    }),
  ]);
  drawRigid(game, entity, studio.shade(mesh));
}

/** Layers of liquorice, between posts. */
export function addSheet(studio: Studio, game: Game, entity: Entity, { kind, at: [left, top], length }: Sheet): void {
  const { thickness, depth } = SHEET;
  const colors = kind === "bridge" ? ["#ff5c8a", "#3a2a3d", CREAM] : ["#29b6f6", CREAM, "#29b6f6"];
  const layers = colors.map((color, i) => {
    const layer = roundedBox([length, thickness / 3, depth], 0.04, Math.round(4 * length));
    return part(layer, color, [left + length / 2, top - (thickness * (i + 0.5)) / 3, 0]);
  });
  const bands = range(Math.round(length) - 1).map((i) =>
    part(roundedBox([0.14, 0.04, depth], 0.015), CREAM, [left + (length * (i + 1)) / Math.round(length), top, 0]),
  );
  drawSoft(game, entity, studio.shade(assemble(kind, studio.glossy, [...layers, ...bands])));
  const posts = [left + 0.12, left + length - 0.12].flatMap((x) =>
    [-1, 1].flatMap((side) => [
      part(rod(0.2, 0.7), CREAM, [x, top - 0.15, side * (depth / 2 + 0.1)]),
      part(ball(0.32), colors[0], [x, top + 0.25, side * (depth / 2 + 0.1)]),
    ]),
  );
  studio.shade(assemble("posts", studio.glossy, posts));
}
