// The headline ratios. This runs in Node and in a page.
import { jolt } from "./engines/jolt.ts";
import { pliant } from "./engines/pliant.ts";
import { type RapierSetting, rapier } from "./engines/rapier.ts";
import { describeResult, measure, measureInTurns } from "./measure.ts";
import { SCENES, type SceneName } from "./scenes/standard.ts";
import type { Figure } from "./suite.ts";

interface Race {
  /** The cheapest of Rapier's settings that gets the scene right. */
  readonly setting: RapierSetting;
  /** How many times as fast as Rapier and as Jolt Pliant is to be. */
  readonly overRapier: number;
  readonly overJolt?: number;
}

const BEAM: Race = { setting: "converged FEM 1", overRapier: 20, overJolt: 1 };
const RACES: Record<SceneName, Race> = {
  "soft beam": BEAM,
  "rubber beam": BEAM,
  "stiff beam": BEAM,
  "large beam": { setting: "converged FEM 1", overRapier: 15 },
  stack: { setting: "constraints 16", overRapier: 10 },
  pile: { setting: "constraints 1", overRapier: 20 },
};

/** Each peer's time for a step of the scene, over Pliant's. */
export async function race(sceneName: SceneName): Promise<Figure[]> {
  const { setting, overRapier, overJolt } = RACES[sceneName];
  const scene = SCENES[sceneName]();
  const [ours] = await measureInTurns([pliant()], scene);
  const figures: Figure[] = [];
  for (const [peer, atLeast] of [
    [rapier(setting), overRapier],
    [jolt(), overJolt],
  ] as const) {
    const name = `${sceneName}: ${peer.name} / Pliant`;
    const lack = peer.lacks?.(scene);
    if (lack) {
      figures.push({ name, value: NaN, detail: `${peer.name} has no equivalent: ${lack}` });
      continue;
    }
    const theirs = await measure(peer, scene);
    const detail = `${describeResult(ours)}\n${describeResult(theirs)}`;
    figures.push({ name, value: theirs.time / ours.time, atLeast, wrong: !ours.isRight, detail });
  }
  return figures;
}
