import type { Level } from "./level.ts";
import { cake, checkpoint, cherries, chocolate, crate, goal } from "./pieces.ts";

/** A firm jelly shoves what a soft one cannot. */
export const crateExpectations: Level = {
  id: "crate-expectations",
  name: "Crate Expectations",
  theme: "peach",
  start: [0, 0],
  cocoa: -2,
  pieces: [
    cake(-12, -3, 4),
    cake(-3, 10, 0),
    ...[0, 1, 2, 3].map((row) => crate(6, 0.8 * row, 0.8, 30)),
    cake(11.6, 25, 0),
    checkpoint(13.5, 0),
    crate(17.5, 0, 1.5, 750),
    cake(25, 36, 2.9),
    checkpoint(27, 2.9),
    crate(31, 2.9, 1.5, 750),
    chocolate(29.5, 35.5, 4.55, 8.5, 0.1),
    cake(36, 38, 1.35),
    cake(38, 49, 2.9),
    checkpoint(40, 2.9),
    chocolate(43, 45.4, 3.48, 8),
    cake(49, 53, 2.9, 1),
    cake(53, 65, 1),
    crate(55.5, 1, 0.9, 30),
    crate(56.6, 1, 0.9, 30),
    crate(56.05, 1.9, 0.9, 30),
    goal(61, 1),
    cake(65, 76, 5),
    ...cherries([3.5, 0.6], [10.8, 2], [23.5, 3.7], [33.5, 3.5], [44.2, 3.2]),
  ],
  hints: [
    { from: -3, to: 7, text: "A firm jelly packs a punch. Roll into the crates" },
    { from: 7, to: 11, text: "Jump the gap: the cocoa is hot" },
    { from: 13, to: 25, text: "Shove the big crate to the wall, and climb it" },
    { from: 27, to: 33, text: "Stay firm to push" },
  ],
};
