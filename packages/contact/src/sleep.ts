import { Freedom } from "@pliant/kernels";
import type { Island } from "./islands.ts";
import { RigidParty } from "./party.ts";
import type { SoftCollider } from "./soft-collider.ts";

/** A body is still while no node moves by more than this share of its radius in a second. */
const STILL = 0.01;
/** A rigid body may be this many times faster, since its speed is taken at an arm that may be longer than it is. */
const RIGID_LEEWAY = 4;
const SECONDS_TO_SLEEP = 0.5;

/** Puts the island to sleep if all of it has been still for long enough. */
export function lull({ bodies, parties, couplings }: Island, dt: number): void {
  let stillSpeed = Infinity;
  for (let i = 0; i < bodies.length; i++) stillSpeed = Math.min(stillSpeed, STILL * bodies.items[i].solid.shape.radius);
  let stirred = false;
  for (let i = 0; i < parties.length; i++)
    stirred ||= parties.items[i] instanceof RigidParty && parties.items[i].speed > RIGID_LEEWAY * stillSpeed;
  for (let i = 0; i < couplings.length; i++) {
    const { second } = couplings.items[i];
    stirred ||= second instanceof RigidParty && second.moving && !second.yields;
  }
  let calm = Infinity;
  for (let i = 0; i < bodies.length; i++) {
    const body = bodies.items[i];
    // A body that nothing holds keeps even a slow drift.
    const held = body.mover.loaded > 0 || body.solid.keeper.model.record.freedom !== Freedom.Free;
    const still = body.speed <= (held ? 1 : 1e-4) * STILL * body.solid.shape.radius;
    body.calm = body.canSleep && still && !stirred && !body.solid.keeper.busy ? body.calm + dt : 0;
    calm = Math.min(calm, body.calm);
  }
  if (calm < SECONDS_TO_SLEEP || bodies.length === 0) return;
  const sleepers: SoftCollider[] = bodies.items.slice(0, bodies.length);
  for (const body of sleepers) body.sleepers = sleepers;
  for (const party of parties.items.slice(0, parties.length)) if (party instanceof RigidParty) party.lulled = true;
}

/** Wakes a body, and all that fell asleep with it. */
export function wake(body: SoftCollider): void {
  body.calm = 0;
  if (!body.sleepers) return;
  for (const sleeper of body.sleepers) {
    sleeper.sleepers = undefined;
    sleeper.calm = 0;
    for (const { second } of sleeper.pairs) if (second instanceof RigidParty) second.disturbed = true;
  }
}
