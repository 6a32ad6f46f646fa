import { addSoftBody } from "@pliant/ecs";
import { bodyOptions, pliant } from "../engines/pliant.ts";
import { rapier } from "../engines/rapier.ts";
import { describeResult, measure } from "../measure.ts";
import { SCENES } from "../scenes/standard.ts";
import { cpuTime, median, type Suite } from "../suite.ts";

const ROUNDS = 9;

export const run: Suite = async () => {
  const scene = SCENES["rubber beam"]();
  const [firsts, seconds, steps]: number[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    // A new world and a new mesh, so that nothing is known of it.
    const { world, step, dispose } = await pliant().create({ ...scene, bodies: [] });
    const options = bodyOptions(scene.bodies[0]);
    firsts.push(cpuTime(() => addSoftBody(world, options)));
    steps.push(cpuTime(step));
    seconds.push(cpuTime(() => addSoftBody(world, options)));
    dispose();
  }
  const [first, second] = [median(firsts), median(seconds)];
  const peer = await measure(rapier("converged FEM 1"), scene);
  return [
    {
      name: "adding a body of 5,184 tets / a step of Rapier's",
      value: first / peer.time,
      atMost: 3,
      detail: `${first.toFixed(1)} ms, and its first step ${median(steps).toFixed(1)} ms\n${describeResult(peer)}`,
    },
    {
      name: "the same, with no code compiled yet",
      value: firsts[0] / peer.time,
      detail: `${firsts[0].toFixed(1)} ms`,
    },
    { name: "a second instance / the first", value: second / first, atMost: 0.1, detail: `${second.toFixed(2)} ms` },
  ];
};
