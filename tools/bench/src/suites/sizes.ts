// Cost against size: one rubber beam in ever finer meshes.
import { line } from "@observablehq/plot";
import { engineOf, type Point, writeChart } from "../chart.ts";
import { jolt } from "../engines/jolt.ts";
import { pliant } from "../engines/pliant.ts";
import { rapier } from "../engines/rapier.ts";
import { describeResult, measure, measureInTurns } from "../measure.ts";
import { BEAMS, type Beam, beamScene } from "../scenes/beam.ts";
import { tetCount } from "../scenes/scene.ts";
import type { Suite } from "../suite.ts";

/** Above this many tets, a run of Rapier's takes many minutes. */
const MOST_FOR_RAPIER = 50_000;

/** Each beam, with the most that a tet of it may cost against a tet of the first. */
const SIZES: [Beam, number?][] = [[BEAMS.rubber], [BEAMS.small], [BEAMS.large, 2.5], [BEAMS.huge, 4]];

export const run: Suite = async function* () {
  const points: Point[] = [];
  for (const [beam, atMost] of SIZES) {
    // The first steps cost more than the later ones, so all sizes take the same number.
    const scene = beamScene({ ...beam, seconds: BEAMS.huge.seconds });
    const tets = tetCount(scene);
    const isHuge = tets > MOST_FOR_RAPIER;
    const results = isHuge ? [await measure(pliant(), scene)] : await measureInTurns([pliant()], scene);
    for (const peer of isHuge ? [jolt()] : [rapier("converged FEM 1"), jolt()])
      results.push(await measure(peer, scene));
    points.push(...results.map((result) => ({ x: tets, y: result.time, result })));
    const [ours] = results;
    yield {
      name: `cost of a tet at ${tets} / at ${points[0].x}`,
      value: ours.time / tets / (points[0].y / points[0].x),
      atMost,
      wrong: !ours.isRight,
      detail: results.map((result) => describeResult(result)).join("\n"),
    };
  }
  const path = writeChart({
    name: "cost-against-size",
    title: "A rubber beam in ever finer meshes",
    x: "Tets",
    y: "Time of a step (ms)",
    points,
    marks: [line(points, { x: "x", y: "y", stroke: engineOf, sort: "x" })],
  });
  console.log(`  Drawn in ${path}`);
};
