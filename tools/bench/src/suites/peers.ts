import { race } from "../race.ts";
import { chooseScenes } from "../scenes/standard.ts";
import type { Suite } from "../suite.ts";

export const run: Suite = async function* ({ only }) {
  for (const name of chooseScenes(only)) yield* await race(name);
};
