import { query } from "bitecs";
import type { Press } from "../levels/level.ts";
import type { Game } from "./state.ts";

/** Of the moving block, in metres: too tall to jump onto. */
export const PRESS_HEIGHT = 3.2;
/** The gap under a press, in metres. */
const OPEN = 2.2;
const SHUT = 0.34;
/** Seconds for a whole stroke. */
const PERIOD = 2.6;
/** The shares of a stroke at which a press starts to fall, is shut, starts to rise, and is open. */
const [FALLS, SHUTS, RISES, OPENS] = [0.3, 0.52, 0.66, 1];

const strokeAt = (press: Press, time: number): number => (time / PERIOD + press.phase) % 1;

function ease(from: number, to: number, at: number): number {
  const share = Math.max(0, Math.min(1, (at - from) / (to - from)));
  return share * share * (3 - 2 * share);
}

/** The height of the block's centre. */
export function pressHeight(press: Press, time: number): number {
  const stroke = strokeAt(press, time);
  const shut = ease(FALLS, SHUTS, stroke) - ease(RISES, OPENS, stroke);
  return press.at[1] + OPEN + (SHUT - OPEN) * shut + PRESS_HEIGHT / 2;
}

/** A press is a kinematic body: it goes where its `Pose` says, whatever is in the way. */
export function movePresses(game: Game, dt: number): void {
  const { Press, Pose } = game.components;
  for (const entity of query(game, [Press, Pose])) {
    const press = Press[entity];
    Pose[entity][1] = pressHeight(press, game.time);
    if (strokeAt(press, game.time) >= SHUTS && strokeAt(press, game.time - dt) < SHUTS) {
      game.cues.push({ type: "slam", entity, at: press.at });
    }
  }
}
