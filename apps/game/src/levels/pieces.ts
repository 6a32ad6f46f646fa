// Short ways to write a level's pieces.
import type { Crate, Flavour, Jelly, Marker, Point, Terrain } from "./level.ts";

/** Cakes reach down to here, which is under the cocoa in every level. */
const BASE = -5;

/** Ground from `left` to `right`. With two heights, it slopes. */
export function cake(left: number, right: number, top: number, topRight = top): Terrain {
  return {
    kind: "cake",
    outline: [
      [left, BASE],
      [right, BASE],
      [right, topRight],
      [left, top],
    ],
  };
}

/** A block that hangs in the air. Its lower corners are cut back by `bevel`, which guides a soft jelly under it. */
export function chocolate(left: number, right: number, bottom: number, top: number, bevel = 0.4): Terrain {
  return {
    kind: "chocolate",
    outline: [
      [left + 1.5 * bevel, bottom],
      [right - 1.5 * bevel, bottom],
      [right, bottom + bevel],
      [right, top],
      [left, top],
      [left, bottom + bevel],
    ],
  };
}

export const crate = (x: number, y: number, size: number, mass: number): Crate => ({
  kind: "crate",
  at: [x, y],
  size,
  mass,
});

export const mould = (x: number, y: number, width: number, height: number, flavour: Flavour): Jelly => ({
  kind: "mould",
  at: [x, y],
  width,
  height,
  flavour,
});

export const drop = (x: number, y: number, size: number, flavour: Flavour): Jelly => ({
  kind: "drop",
  at: [x, y],
  width: size,
  height: size,
  flavour,
});

export const cherries = (...points: Point[]): Marker[] => points.map((at) => ({ kind: "cherry", at }));

export const checkpoint = (x: number, y: number): Marker => ({ kind: "checkpoint", at: [x, y] });

export const goal = (x: number, y: number): Marker => ({ kind: "goal", at: [x, y] });
