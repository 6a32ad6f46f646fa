import { disposeWorld } from "@pliant/ecs";
import type { Level } from "../../../../apps/game/src/levels/level.ts";
import { LEVELS } from "../../../../apps/game/src/levels/levels.ts";
import { chooseKeys } from "../../../../apps/game/test/scripted-player.ts";
import { openLevel } from "../../../../apps/game/test/session.ts";
import { cpuTime, type Figure, mean, type Suite } from "../suite.ts";

const FRAME = 1000 / 60;

/** The CPU milliseconds of each step, rules and Rapier included, while the scripted player finishes the level. */
async function timeSteps(level: Level): Promise<number[]> {
  const { game, play } = await openLevel(level);
  const times: number[] = [];
  while (game.finishTime === undefined) {
    if (game.time > 60) throw new Error(`The scripted player is stuck in ${level.name}, at ${game.player.position}.`);
    times.push(cpuTime(() => play(1 / 60, (sight) => chooseKeys(level, sight))));
  }
  disposeWorld(game);
  return times;
}

export const run: Suite = async () => {
  // The first pass lets the compilers finish, whose threads would otherwise be counted.
  for (const level of LEVELS) await timeSteps(level);
  const figures: Figure[] = [];
  for (const level of LEVELS) {
    const times = await timeSteps(level);
    const worstSecond = Math.max(...times.slice(59).map((_, start) => mean(times.slice(start, start + 60))));
    figures.push({
      name: `${level.name}: step / 60 Hz frame`,
      value: mean(times) / FRAME,
      atMost: 0.25,
      detail: `${mean(times).toFixed(2)} ms over ${times.length} steps, ${worstSecond.toFixed(2)} ms in the busiest second`,
    });
  }
  return figures;
};
