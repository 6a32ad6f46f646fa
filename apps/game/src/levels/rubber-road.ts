import type { Level } from "./level.ts";
import { cake, checkpoint, cherries, chocolate, goal } from "./pieces.ts";

/** Rubber that sags under the jelly, and throws it back. */
export const rubberRoad: Level = {
  id: "rubber-road",
  name: "Rubber Road",
  theme: "lemon",
  start: [0, 1],
  cocoa: -2.5,
  pieces: [
    cake(-12, -3, 5),
    cake(-3, 5, 1),
    { kind: "bridge", at: [5, 1], length: 10 },
    cake(15, 21, 1),
    checkpoint(18, 1),
    { kind: "trampoline", at: [21, 1], length: 4.5 },
    cake(25.5, 32, 4),
    checkpoint(29, 4),
    { kind: "bridge", at: [32, 4], length: 11 },
    chocolate(36.2, 38.8, 3.6, 9, 0.7),
    cake(43, 48, 4),
    checkpoint(45.5, 4),
    { kind: "trampoline", at: [48, 2.4], length: 5 },
    cake(53, 62, 5.6),
    goal(58.5, 5.6),
    cake(62, 73, 9.6),
    ...cherries([10, 0.6], [23.5, 4.6], [34.5, 3.9], [41, 4], [51, 6.6]),
  ],
  hints: [
    { from: -3, to: 10, text: "Liquorice sags, but it holds" },
    { from: 18, to: 25.5, text: "Keep {jump} held to bounce higher and higher" },
    { from: 29, to: 38, text: "Let your weight open the way" },
  ],
};
