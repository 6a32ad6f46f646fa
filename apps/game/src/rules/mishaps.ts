// Bursting, and coming back.
import { type Entity, getCenterOfMass, getContacts, getMass, resetToRest, setBodySettings } from "@pliant/ecs";
import { rigidBodyOf } from "@pliant/rapier";
import { hasComponent, query } from "bitecs";
import type { Game, Mishap } from "./state.ts";
import { BURST_LOAD, BURST_SPEED, GRAVITY, RADIUS } from "./tuning.ts";

/** Seconds from a burst to the return. */
const ABSENCE = 0.8;

function findMishap(game: Game): Mishap | undefined {
  const { player, components } = game;
  if (player.givesUp) return "gave-up";
  if (player.position[1] < game.level.cocoa) return "cocoa";
  if (player.soft || player.ground === undefined) return undefined;
  const slammed = game.cues.some((cue) => cue.type === "land" && cue.speed > BURST_SPEED);
  if (slammed && hasComponent(game, player.ground, components.Rigid)) return "fall";
  const load = getContacts(game, player.body)
    .filter(({ other }) => hasComponent(game, other, components.Press))
    .reduce((sum, { force }) => sum - force[1], 0);
  return load > BURST_LOAD * GRAVITY * getMass(game, player.body) ? "press" : undefined;
}

/** Bursts the jelly if it has come to grief. */
export function watchForMishaps(game: Game): void {
  const { player } = game;
  const cause = findMishap(game);
  if (!cause) return;
  player.returnsIn = ABSENCE;
  player.mishap = { cause, time: game.time };
  setBodySettings(game, player.body, { enabled: false });
  game.cues.push({ type: "burst" });
}

function sendHome(game: Game, entity: Entity): void {
  const { Home, Pose, SoftBody } = game.components;
  const [x, y] = Home[entity];
  if (hasComponent(game, entity, SoftBody)) {
    resetToRest(game, entity);
    setBodySettings(game, entity, { enabled: true });
    return;
  }
  Pose[entity].set([x, y, 0, 0, 0, 0, 1]);
  rigidBodyOf(game, entity)?.setLinvel({ x: 0, y: 0, z: 0 }, true);
  rigidBodyOf(game, entity)?.setAngvel({ x: 0, y: 0, z: 0 }, true);
}

/** Brings a burst jelly back. Loose things past its checkpoint go home, so that no level stays unwinnable. */
export function comeBack(game: Game, dt: number): void {
  const { player, components } = game;
  player.returnsIn = Math.max(0, player.returnsIn - dt);
  if (player.returnsIn > 0) return;
  const [x, y] = player.checkpoint;
  for (const entity of query(game, [components.Home])) if (components.Home[entity][0] > x) sendHome(game, entity);
  player.position = [x, y + 3 * RADIUS, 0];
  player.velocity = [0, 0, 0];
  player.jumpWish = 0;
  player.givesUp = false;
  resetToRest(game, player.body, { position: player.position });
  setBodySettings(game, player.body, { enabled: true });
  game.cues.push({ type: "return" });
}

/** Stops simulating the loose jellies that have sunk in the cocoa. */
export function dropSunkenJellies(game: Game): void {
  const { SoftBody, Home } = game.components;
  for (const body of query(game, [SoftBody, Home])) {
    if (getCenterOfMass(game, body)[1] < game.level.cocoa - 2) setBodySettings(game, body, { enabled: false });
  }
}
