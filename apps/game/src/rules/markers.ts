// Cherries, checkpoints and the goal.
import { query, removeComponent } from "bitecs";
import type { Marker } from "../levels/level.ts";
import type { Game } from "./state.ts";

/** From the jelly's centre, in metres. */
const REACH = 0.9;

/** A checkpoint or the goal counts from any height above it, so that it cannot be jumped over. */
function isOver({ player }: Game, { at }: Marker): boolean {
  return Math.abs(player.position[0] - at[0]) < REACH && player.position[1] > at[1];
}

export function pickCherries(game: Game): void {
  const { Cherry } = game.components;
  const [x, y] = game.player.position;
  for (const entity of [...query(game, [Cherry])]) {
    const { at } = Cherry[entity];
    if (Math.hypot(x - at[0], y - at[1]) > REACH) continue;
    removeComponent(game, entity, Cherry);
    game.cherries++;
    game.cues.push({ type: "cherry", entity, at });
  }
}

export function passCheckpoints(game: Game): void {
  const { Checkpoint } = game.components;
  const entity = query(game, [Checkpoint]).find((candidate) => isOver(game, Checkpoint[candidate]));
  if (entity === undefined) return;
  const { at } = Checkpoint[entity];
  removeComponent(game, entity, Checkpoint);
  game.player.checkpoint = at;
  game.cues.push({ type: "checkpoint", entity, at });
}

export function reachGoal(game: Game): void {
  const { Goal } = game.components;
  if (game.finishTime !== undefined || !query(game, [Goal]).some((entity) => isOver(game, Goal[entity]))) return;
  game.finishTime = game.time;
  game.cues.push({ type: "finish" });
}
