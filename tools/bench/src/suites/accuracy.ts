// Error against cost, for every setting of each peer that is worth trying.
import { ruleY } from "@observablehq/plot";
import { type Point, writeChart } from "../chart.ts";
import { JOLT_DEFAULT_ITERATIONS, jolt } from "../engines/jolt.ts";
import { pliant } from "../engines/pliant.ts";
import { RAPIER_SETTINGS, type RapierSetting, rapier } from "../engines/rapier.ts";
import { describeResult, measure, measureInTurns, type Result } from "../measure.ts";
import { SCENES } from "../scenes/standard.ts";
import type { Suite } from "../suite.ts";

function pointOf(result: Result): Point {
  return { x: result.time, y: 100 * Math.abs(result.checks[0].error), result, label: result.engine.setting };
}

export const run: Suite = async function* () {
  const scene = SCENES["rubber beam"]();
  const [ours] = await measureInTurns([pliant()], scene);
  const points = [pointOf(ours)];
  const peers = [
    ...(Object.keys(RAPIER_SETTINGS) as RapierSetting[]).map(rapier),
    ...[1, 4, 16, 64].map((times) => jolt(times * JOLT_DEFAULT_ITERATIONS)),
  ];
  for (const peer of peers) {
    const theirs = await measure(peer, scene);
    points.push(pointOf(theirs));
    const name = `rubber beam: ${peer.name}, ${peer.setting} / Pliant`;
    yield { name, value: theirs.time / ours.time, detail: describeResult(theirs) };
  }
  const path = writeChart({
    name: "error-against-cost",
    title: "A rubber beam of 5,184 tets under its own weight",
    x: "Time of a step (ms)",
    y: "Error in its sag (%)",
    points,
    marks: [ruleY([100 * ours.checks[0].limit], { strokeDasharray: "4 4" })],
  });
  const [{ error, limit }] = ours.checks;
  const detail = `${describeResult(ours)}\nDrawn in ${path}`;
  yield {
    name: "rubber beam: Pliant's error / the limit",
    value: Math.abs(error) / limit,
    wrong: !ours.isRight,
    detail,
  };
};
