import { applyForce, applyTorque, getAngularVelocity, getCenterOfMass, getMass, getVelocity } from "@pliant/ecs";
import { query } from "bitecs";
import { consistencyOf } from "./consistency.ts";
import type { Game } from "./state.ts";
import { RADIUS } from "./tuning.ts";

/** How quickly speed and spin close in on their targets, in 1/s. */
const RESPONSE = 10;
/** The share of the push that is left in the air. */
const AIR_CONTROL = 0.7;
/** The angular frequency of the critically damped spring that holds a body in the plane of play. */
const LANE = 6;

const limit = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

/** Pushes the jelly towards the speed that the player asks for, and spins a firm one to match. */
export function steer(game: Game): void {
  const { player, intent } = game;
  const { speed, push } = consistencyOf(player);
  const [vx] = player.velocity;
  const mass = getMass(game, player.body);
  // A soft jelly keeps the speed that a slope gives it.
  const coasting = player.soft && intent.move * vx > speed;
  const most = player.ground === undefined ? AIR_CONTROL * push : push;
  if (!coasting) applyForce(game, player.body, [mass * limit(RESPONSE * (intent.move * speed - vx), most), 0, 0]);
  if (player.soft) return;
  const [wx, wy, wz] = getAngularVelocity(game, player.body);
  const gain = 0.4 * mass * RADIUS * RADIUS * RESPONSE;
  applyTorque(game, player.body, [-gain * wx, -gain * wy, gain * (-vx / RADIUS - wz)]);
}

/** The bodies are solids in three dimensions, so the loose ones need a nudge to stay in the plane of play. */
export function keepInLane(game: Game): void {
  const { SoftBody, Home } = game.components;
  for (const body of [game.player.body, ...query(game, [SoftBody, Home])]) {
    const [, , z] = getCenterOfMass(game, body);
    // A force keeps a body awake, so leave alone the others while they are near enough.
    if (body !== game.player.body && Math.abs(z) < 0.25) continue;
    const [, , vz] = getVelocity(game, body);
    applyForce(game, body, [0, 0, -getMass(game, body) * LANE * (LANE * z + 2 * vz)]);
  }
}
