import { pliant } from "../engines/pliant.ts";
import { describeResult, measureInTurns } from "../measure.ts";
import { chooseScenes, SCENES } from "../scenes/standard.ts";
import type { Suite } from "../suite.ts";

export const run: Suite = async function* ({ only }) {
  for (const name of chooseScenes(only, ["pile", "large beam"])) {
    const [two, one] = await measureInTurns([pliant({ threads: 2 }), pliant()], SCENES[name](), "wall");
    yield {
      name: `${name}: wall time on one thread / on two`,
      value: one.wall / two.wall,
      atLeast: 1.5,
      wrong: !one.isRight || !two.isRight,
      detail: `${describeResult(one, "wall")}\n${describeResult(two, "wall")}`,
    };
  }
};
