// A level without a renderer, played through the keyboard's own listeners.
import { step } from "@pliant/ecs";
import { Controls } from "../src/input/controls.ts";
import { listenToKeyboard } from "../src/input/keyboard.ts";
import type { Level } from "../src/levels/level.ts";
import { createGame } from "../src/rules/game.ts";
import type { Cue, Game } from "../src/rules/state.ts";
import { KEYS, type Key, type Sight } from "./scripted-player.ts";

export interface Session {
  readonly game: Game;
  /** Every cue so far. */
  readonly cues: Cue[];
  /** Holds the keys that `choose` picks before each step, until the finish or for so many simulated seconds. */
  play(seconds: number, choose: (sight: Sight) => readonly Key[]): void;
}

export async function openLevel(level: Level): Promise<Session> {
  const keyboard = new EventTarget();
  const controls = new Controls();
  listenToKeyboard(keyboard, controls);
  const game = await createGame(level, controls.readIntent);
  const cues: Cue[] = [];
  let held: readonly Key[] = [];
  return {
    game,
    cues,
    play(seconds, choose) {
      for (let steps = Math.round(60 * seconds); steps > 0 && game.finishTime === undefined; steps--) {
        const { position, velocity } = game.player;
        const keys = choose({ x: position[0], y: position[1], vx: velocity[0], vy: velocity[1] });
        for (const code of KEYS.filter((key) => keys.includes(key) !== held.includes(key))) {
          keyboard.dispatchEvent(Object.assign(new Event(keys.includes(code) ? "keydown" : "keyup"), { code }));
        }
        held = keys;
        step(game, 1 / 60);
        cues.push(...game.cues);
      }
    },
  };
}
