import type { Intent } from "../rules/state.ts";
import type { Level } from "./level.ts";
import { cake, drop, mould } from "./pieces.ts";

/** What stands behind the title and the ending. */
export const titleStage: Level = {
  id: "title",
  name: "Wobble",
  theme: "vanilla",
  start: [0, 1],
  cocoa: -2,
  pieces: [
    cake(-6.5, 6.5, 0),
    mould(0, 0, 2.6, 0.9, "berry"),
    mould(-4.4, 0, 2, 1.7, "grape"),
    mould(4.4, 0, 2.2, 1.3, "orange"),
    drop(-2.3, 2, 0.9, "lemon"),
    drop(2.3, 3.5, 0.8, "grape"),
  ],
  hints: [],
};

/** The jelly amuses itself in the middle of the stage: it bounces, melts and sets again. */
export function showOff(time: number, x: number): Intent {
  const beat = time % 6;
  return { move: Math.max(-1, Math.min(1, -0.6 * x)), jump: beat > 0.8 && beat < 2.6, melt: beat > 4.2 && beat < 5.4 };
}
