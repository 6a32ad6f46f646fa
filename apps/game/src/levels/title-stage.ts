import type { Game, Intent } from "../rules/state.ts";
import type { Level } from "./level.ts";
import { cake, drop, mould } from "./pieces.ts";

/** What stands behind the title and the ending. */
export const titleStage: Level = {
  id: "title",
  name: "Wobble",
  theme: "vanilla",
  start: [0, 0],
  cocoa: -2,
  pieces: [
    cake(-6.5, 6.5, 0),
    mould(-2.8, 0, 1.8, 1.6, "berry"),
    mould(2.8, 0, 1.9, 1.2, "orange"),
    drop(-1.3, 2, 0.8, "lemon"),
    drop(1.3, 3.5, 0.7, "grape"),
  ],
  hints: [],
};

/** The jelly amuses itself in the middle of the stage: it bounces, melts and sets again. */
export function showOff({ time, player }: Game): Intent {
  const [x] = player.position;
  const beat = time % 6;
  return { move: Math.max(-1, Math.min(1, -0.6 * x)), jump: beat > 0.8 && beat < 1, melt: beat > 4.2 && beat < 5.4 };
}
