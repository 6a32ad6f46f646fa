import type { Level } from "./level.ts";
import { cake, checkpoint, cherries, chocolate, drop, goal, mould } from "./pieces.ts";

/** Other jellies, to climb and to wade through. */
export const jellyMountain: Level = {
  id: "jelly-mountain",
  name: "Jelly Mountain",
  theme: "dusk",
  start: [0, 0],
  cocoa: -2,
  pieces: [
    cake(-12, -3, 4),
    cake(-3, 11.7, 0),
    mould(7, 0, 2.8, 1.2, "orange"),
    mould(10.1, 0, 2.8, 2.4, "berry"),
    cake(11.7, 17, 3.3),
    checkpoint(14, 3.3),
    cake(17, 23, 2.2),
    drop(18.2, 2.2, 0.9, "lemon"),
    drop(19.4, 2.2, 0.8, "grape"),
    drop(20.6, 2.2, 1, "berry"),
    drop(21.8, 2.2, 0.8, "orange"),
    cake(23, 34, 3.3),
    chocolate(26, 28.4, 3.88, 8.5),
    checkpoint(31, 3.3),
    cake(34, 45.7, 1.5),
    mould(35.9, 1.5, 3.2, 2, "grape"),
    mould(39.8, 1.5, 3.4, 3, "lemon"),
    mould(43.8, 1.5, 3.4, 4, "berry"),
    cake(45.7, 56, 6.4),
    goal(51, 6.4),
    mould(54, 6.4, 1.8, 1.5, "orange"),
    cake(56, 67, 10),
    ...cherries([10.1, 4.4], [20, 4.9], [27.2, 3.6], [39.8, 6.4], [44.5, 7.6]),
  ],
  hints: [
    { from: -3, to: 11.7, text: "The family does not mind being climbed. Keep {jump} held" },
    { from: 30, to: 40, text: "The top is in sight. Bounce!" },
  ],
};
