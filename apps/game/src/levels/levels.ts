import { crateExpectations } from "./crate-expectations.ts";
import { firstWobble } from "./first-wobble.ts";
import { jellyMountain } from "./jelly-mountain.ts";
import type { Level } from "./level.ts";
import { pressingMatters } from "./pressing-matters.ts";
import { rubberRoad } from "./rubber-road.ts";
import { tippingPoint } from "./tipping-point.ts";

/** In the order of play. */
export const LEVELS: readonly Level[] = [
  firstWobble,
  crateExpectations,
  tippingPoint,
  pressingMatters,
  rubberRoad,
  jellyMountain,
];

export const cherryCount = (level: Level): number => level.pieces.filter(({ kind }) => kind === "cherry").length;
