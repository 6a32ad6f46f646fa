import { BEAMS, beamScene } from "./beam.ts";
import { pileScene } from "./pile.ts";
import type { Scene } from "./scene.ts";
import { stackScene } from "./stack.ts";

/** The scenes of the headline figures. */
export const SCENES = {
  "soft beam": () => beamScene(BEAMS.soft),
  "rubber beam": () => beamScene(BEAMS.rubber),
  "stiff beam": () => beamScene(BEAMS.stiff),
  "large beam": () => beamScene(BEAMS.large),
  stack: stackScene,
  pile: () => pileScene(),
} satisfies Record<string, () => Scene>;

export type SceneName = keyof typeof SCENES;

/** Those of `names` that have `only` in them. */
export function chooseScenes(only = "", names = Object.keys(SCENES) as SceneName[]): SceneName[] {
  const chosen = names.filter((name) => name.includes(only));
  if (chosen.length === 0) throw new Error(`No scene has "${only}" in its name. These are: ${names.join(", ")}.`);
  return chosen;
}
