import { consistencyOf } from "./consistency.ts";
import type { Game, Player } from "./state.ts";
import { RADIUS } from "./tuning.ts";

/** Seconds by which a jump may be asked for too early, or too late after leaving an edge. */
const GRACE = 0.16;
/** Seconds after a jump for which touching ground is still part of the take-off. */
const RECOVERY = 0.3;
/** How much more of the kick the jelly's top gets than its middle, which stretches it. */
const STRETCH = 0.45;
/** The most speed that a rebound carries into a jump, in m/s. */
const REBOUND = 11;

/** A jelly bounces when it lands. While it rises from such a bounce it may still jump, or presses would go unheeded. */
function canJump({ airTime, sinceJump, velocity }: Player): boolean {
  const hasLanded = sinceJump > airTime + RECOVERY;
  return hasLanded && (airTime <= GRACE || velocity[1] > 0);
}

/** Jumps. A jump waits out a landing's rebound and adds its energy to it, so holding jump on rubber builds height. */
export function jump(game: Game, dt: number): void {
  const { player, intent } = game;
  const [, vy] = player.velocity;
  const rebounding = player.ground !== undefined && (player.lift > 0.35 || vy < -3);
  player.sinceJump += dt;
  if (intent.jump) player.jumpWish = GRACE;
  else if (!rebounding) player.jumpWish -= dt;
  if (player.jumpWish <= 0 || rebounding || !canJump(player)) return;

  const kick = Math.hypot(consistencyOf(player).jump, Math.max(0, Math.min(vy, REBOUND))) - vy;
  const positions = game.components.Position[player.body];
  const velocities = game.components.Velocity[player.body];
  for (let y = 1; y < positions.length; y += 3) {
    velocities[y] += kick * (1 + (STRETCH * (positions[y] - player.position[1])) / RADIUS);
  }
  player.jumpWish = 0;
  player.sinceJump = 0;
  game.cues.push({ type: "jump" });
}
