import { pliant } from "../engines/pliant.ts";
import { describeResult, measure, measureInTurns } from "../measure.ts";
import { pileScene } from "../scenes/pile.ts";
import { median, type Suite } from "../suite.ts";

export const run: Suite = async function* () {
  const [small, large] = [pileScene(), pileScene(8, 5)];
  const [few] = await measureInTurns([pliant()], small);
  const slow = few.steps.toSorted((a, b) => b - a)[Math.floor(few.steps.length / 100)];
  yield {
    name: "pile: the slowest step in a hundred / the median",
    value: slow / median(few.steps),
    atMost: 3,
    wrong: !few.isRight,
    detail: `${slow.toFixed(2)} / ${median(few.steps).toFixed(2)} ms\n${describeResult(few)}`,
  };

  const many = await measure(pliant(), large);
  yield {
    name: `cost of a body in a pile of ${large.bodies.length} / of ${small.bodies.length}`,
    value: many.time / large.bodies.length / (few.time / small.bodies.length),
    atMost: 1.5,
    wrong: !many.isRight,
    detail: describeResult(many),
  };
};
