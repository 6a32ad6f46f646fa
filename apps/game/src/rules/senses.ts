import { type Entity, getCenterOfMass, getContacts, getVelocity } from "@pliant/ecs";
import type { Game } from "./state.ts";

/** The least upward part of a contact's normal that counts as ground: a slope of 60°. */
const FOOTING = 0.5;
/** Seconds in the air after which touching ground counts as a landing. */
const FLIGHT = 0.1;

/** A jelly that is not rising also has a grip on the side of a mould, so that it can climb out of any cleft. */
function findGround(game: Game): Entity | undefined {
  const { player, components } = game;
  const contacts = getContacts(game, player.body);
  const grips = (other: Entity): boolean => player.velocity[1] < 1 && components.Piece[other]?.kind === "mould";
  return (contacts.find(({ normal }) => normal[1] > FOOTING) ?? contacts.find(({ other }) => grips(other)))?.other;
}

/** Reads where the player is and what it stands on, once a step, for the other systems. */
export function sense(game: Game, dt: number): void {
  const { player } = game;
  const fallSpeed = -player.velocity[1];
  player.position = getCenterOfMass(game, player.body);
  player.velocity = getVelocity(game, player.body);
  player.lift = player.velocity[1] + fallSpeed;
  player.ground = findGround(game);
  if (player.ground === undefined) {
    player.airTime += dt;
    return;
  }
  if (player.airTime > FLIGHT && fallSpeed > 0) game.cues.push({ type: "land", speed: fallSpeed });
  player.airTime = 0;
}
