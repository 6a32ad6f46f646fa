import type { Level } from "./level.ts";
import { cake, checkpoint, cherries, chocolate, drop, goal } from "./pieces.ts";

/** Rolling, jumping, and melting to ooze through gaps. */
export const firstWobble: Level = {
  id: "first-wobble",
  name: "First Wobble",
  theme: "vanilla",
  start: [0, 0],
  cocoa: -2,
  pieces: [
    cake(-12, -3, 4),
    cake(-3, 8, 0),
    cake(8, 12, 0.9),
    cake(12, 16, 0.9, 0),
    cake(16, 27, 0),
    chocolate(19, 21.4, 0.58, 6.5),
    checkpoint(24, 0),
    cake(27, 31, -0.9),
    drop(28.4, -0.9, 0.8, "berry"),
    drop(29.6, -0.9, 0.7, "lemon"),
    cake(31, 35, 0),
    cake(35, 38, 1),
    cake(38, 41, 2),
    checkpoint(39.5, 2),
    cake(41, 48, 2, 0),
    cake(48, 61, 0),
    chocolate(48.5, 53, 0.58, 6),
    goal(57, 0),
    cake(61, 72, 4),
    ...cherries([4, 0.6], [10, 2.9], [20.2, 0.3], [29, 1.7], [44.5, 1.7]),
  ],
  hints: [
    { from: -3, to: 4, text: "Roll with {move}" },
    { from: 4, to: 9, text: "Jump with {jump}" },
    { from: 14, to: 21, text: "Hold {melt} to go soft, and ooze under the chocolate" },
    { from: 21.5, to: 26, text: "Let go to set firm again" },
    { from: 39, to: 50, text: "A melted jelly is slippery. Hold {melt} and slide!" },
  ],
};
