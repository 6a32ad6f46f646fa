import type { Level } from "./level.ts";
import { cake, checkpoint, cherries, goal } from "./pieces.ts";

/** What bursts a firm jelly only flattens a soft one: presses, and a long fall. */
export const pressingMatters: Level = {
  id: "pressing-matters",
  name: "Pressing Matters",
  theme: "blueberry",
  start: [0, 10],
  cocoa: -2,
  pieces: [
    cake(-12, -3, 14),
    cake(-3, 34, 10),
    { kind: "press", at: [8, 10], width: 3, phase: 0.3 },
    checkpoint(13, 10),
    { kind: "press", at: [18, 10], width: 3, phase: 0.5 },
    { kind: "press", at: [21.3, 10], width: 3, phase: 0.25 },
    { kind: "press", at: [24.6, 10], width: 3, phase: 0 },
    checkpoint(30, 10),
    cake(34, 49, 0),
    checkpoint(45.5, 0),
    cake(50.8, 73, 0),
    { kind: "press", at: [59.5, 0], width: 12, phase: 0 },
    goal(69.5, 0),
    cake(73, 84, 4),
    ...cherries([8, 10.3], [21.3, 10.3], [37.5, 0.5], [50, 2], [59.5, 0.3]),
  ],
  hints: [
    { from: -3, to: 16, text: "A press bursts a firm jelly. Hold {melt} and it only tickles" },
    { from: 26, to: 41, text: "It is a long way down. Hold {melt} to land softly" },
    { from: 46, to: 62, text: "Nobody outruns the long press. Stay melted" },
  ],
};
