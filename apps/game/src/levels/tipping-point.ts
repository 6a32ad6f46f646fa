import type { Level } from "./level.ts";
import { cake, checkpoint, cherries, chocolate, drop, goal } from "./pieces.ts";

/** See-saws, which tip under the jelly's weight. */
export const tippingPoint: Level = {
  id: "tipping-point",
  name: "Tipping Point",
  theme: "mint",
  start: [0, 0],
  cocoa: -2.5,
  pieces: [
    cake(-12, -3, 4),
    cake(-3, 19, 0),
    { kind: "see-saw", at: [8, 0.75], length: 7, rest: 0.18 },
    drop(14, 0, 0.7, "orange"),
    checkpoint(16, 0),
    { kind: "see-saw", at: [22.8, -0.2], length: 7, rest: 0 },
    cake(26.6, 32, 0),
    checkpoint(29, 0),
    { kind: "see-saw", at: [35.3, -0.2], length: 6, rest: 0 },
    { kind: "see-saw", at: [41.9, -0.2], length: 6, rest: 0 },
    cake(45.2, 56, 0),
    checkpoint(47, 0),
    chocolate(50, 52.4, 0.58, 6.5),
    { kind: "see-saw", at: [60.2, 0.6], length: 8, rest: 0.2 },
    cake(64.5, 73, 1.2),
    goal(69.5, 1.2),
    cake(73, 84, 5),
    ...cherries([8, 1.6], [22.8, 2.1], [38.6, 1.8], [51.2, 0.3], [64, 3]),
  ],
  hints: [
    { from: -3, to: 9, text: "Wafers tip under your weight" },
    { from: 15, to: 26, text: "Keep rolling, and jump before the far end sinks" },
    { from: 53, to: 62, text: "Be quick up this one, and leap from the top" },
  ],
};
