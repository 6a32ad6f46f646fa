// What a round of sweeps needs: each contact's stiffness, and each mover's response to the forces as they stand.
import {
  add,
  addAt,
  addScaled,
  at,
  clear,
  combine,
  cross,
  dot,
  mul,
  normalize,
  put,
  scale,
  sub,
  sums,
  vector,
  xOf,
  zero,
} from "../math/vector";
import { Contact, contactAt, Kind, modeRows, Pair, slotAt } from "./contact";
import {
  exciteModes,
  forgetResponse,
  MODE_VECTORS,
  Mover,
  modesOf,
  nodeArm,
  nodeCompliance,
  toModeAxes,
  turnUnder,
} from "./mover";

/** Turns the weighted modes of a side's nodes to world axes. */
function gatherModes(contact: Contact, mover: Mover, rows: usize, first: i32, end: i32): void {
  clear(rows, MODE_VECTORS);
  for (let index = first; index < end; index++) {
    const slot = slotAt(contact, index);
    const modes = modesOf(mover, slot.node);
    for (let n = 0; n < MODE_VECTORS; n++)
      addAt(rows, n, scale(at(modes, n), first === 0 ? slot.weight : -slot.weight));
  }
  const node = slotAt(contact, first).node;
  const x = toModeAxes(mover, node, vector(1, 0, 0));
  const y = toModeAxes(mover, node, vector(0, 1, 0));
  const z = cross(x, y);
  for (let half = 0; half < 2; half++) {
    const a = at(rows, half);
    const b = at(rows, 2 + half);
    const c = at(rows, 4 + half);
    put(rows, half, combine(a, b, c, x));
    put(rows, 2 + half, combine(a, b, c, y));
    put(rows, 4 + half, combine(a, b, c, z));
  }
}

/** How far a side's point moves under `force`, but for its nodes' own response. @inline */
function sideResponse(mover: Mover, arm: v128, rows: usize, force: v128): v128 {
  const rigid = add(mul(mover.mobility, force), cross(turnUnder(mover, cross(arm, force)), arm));
  if (!mover.modes) return rigid;
  const low = combine(at(rows, 0), at(rows, 2), at(rows, 4), force);
  const high = combine(at(rows, 1), at(rows, 3), at(rows, 5), force);
  const x = add(mul(at(rows, 0), low), mul(at(rows, 1), high));
  const y = add(mul(at(rows, 2), low), mul(at(rows, 3), high));
  return add(rigid, sums(x, y, add(mul(at(rows, 4), low), mul(at(rows, 5), high))));
}

/** @inline */
function response(pair: Pair, contact: Contact, local: f32, force: v128): v128 {
  const first = sideResponse(pair.first, contact.firstArm, modeRows(contact, 0), force);
  return addScaled(add(first, sideResponse(pair.second, contact.secondArm, modeRows(contact, 1), force)), force, local);
}

function setStiffness(pair: Pair, contact: Contact, local: f32): void {
  const tie = contact.kind === Kind.Tie;
  const n = tie ? vector(1, 0, 0) : contact.normal;
  const s = tie ? vector(0, 1, 0) : normalize(cross(n, abs<f32>(xOf(n)) > 0.6 ? vector(0, 1, 0) : vector(1, 0, 0)));
  const t = cross(n, s);
  let x = response(pair, contact, local, n);
  let y = response(pair, contact, local, s);
  let z = response(pair, contact, local, t);
  const along = dot(x, n);
  const mean: f32 = 0.5 * (dot(y, s) + dot(z, t));
  // Scaled before it is squared, since a compliance may be 1e-20.
  const size: f32 = along + 2 * mean > 1e-30 ? 1 / (along + 2 * mean) : <f32>0;
  const skew: f32 = 0.5 * size * (dot(y, s) - dot(z, t));
  const mixed = size * dot(y, t);
  contact.normalStiffness = size / (size * along + 1e-4);
  contact.tangentStiffness = size / (size * mean + sqrt<f32>(skew * skew + mixed * mixed) + 1e-4);
  if (!tie) return;
  x = addScaled(vector(1e-4, 0, 0), x, size);
  y = addScaled(vector(0, 1e-4, 0), y, size);
  z = addScaled(vector(0, 0, 1e-4), z, size);
  const factor = size / dot(x, cross(y, z));
  contact.stiffnessX = scale(cross(y, z), factor);
  contact.stiffnessY = scale(cross(z, x), factor);
  contact.stiffnessZ = scale(cross(x, y), factor);
}

/** Fits each contact to the movers as they are now. */
export function prepareContacts(pair: Pair): void {
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    let local = contact.slack;
    for (let n = 0; n < contact.slotCount; n++) {
      const slot = slotAt(contact, n);
      const mover = n < contact.split ? pair.first : pair.second;
      slot.reach = mover.reach + 16 * <usize>slot.node;
      slot.give = slot.weight * nodeCompliance(mover, slot.node);
      local += slot.weight * slot.give;
    }
    if (pair.first.modes) gatherModes(contact, pair.first, modeRows(contact, 0), 0, contact.split);
    if (pair.second.modes) gatherModes(contact, pair.second, modeRows(contact, 1), contact.split, contact.slotCount);
    setStiffness(pair, contact, local);
  }
}

export function clearForces(mover: Mover): void {
  clear(mover.force, mover.nodeCount);
  mover.netForce = zero();
  mover.netTorque = zero();
  mover.loaded = 0;
}

/** Adds the contacts' forces to the nodes and the rigid bodies that they act on. */
export function spreadForces(pair: Pair): void {
  let loaded = 0;
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    const force = contact.force;
    if (dot(force, force) === 0) continue;
    loaded++;
    for (let n = 0; n < contact.slotCount; n++) {
      const slot = slotAt(contact, n);
      addAt((n < contact.split ? pair.first : pair.second).force, slot.node, scale(force, slot.weight));
    }
    if (pair.mirrored || pair.second.nodeCount) continue;
    pair.second.netForce = sub(pair.second.netForce, force);
    pair.second.netTorque = sub(pair.second.netTorque, cross(contact.secondArm, force));
  }
  pair.touching = loaded ? 1 : 0;
  if (pair.mirrored) return;
  pair.first.loaded += loaded;
  pair.second.loaded += loaded;
}

/** Sets a mover's modelled response to its spread forces. */
export function modelResponse(mover: Mover): void {
  let force = mover.netForce;
  let torque = mover.netTorque;
  forgetResponse(mover);
  for (let node = 0; node < mover.nodeCount; node++) {
    const pending = sub(at(mover.force, node), at(mover.applied, node));
    put(mover.reach, node, at(mover.move, node));
    if (dot(pending, pending) === 0) continue;
    addAt(mover.reach, node, scale(pending, nodeCompliance(mover, node)));
    force = add(force, pending);
    torque = add(torque, cross(nodeArm(mover, node), pending));
    if (mover.modes) exciteModes(mover, modesOf(mover, node), toModeAxes(mover, node, pending));
  }
  mover.shift = mul(mover.mobility, force);
  mover.turn = turnUnder(mover, torque);
}
