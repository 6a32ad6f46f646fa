// Projected Gauss-Seidel on the Coulomb cone, sped up by conjugate directions (Silcowitz, Niebe and Erleben 2010).
import { across, add, addScaled, combine, cross, dot, least, most, mul, neg, scale, sub, zero } from "../math/vector";
import { Contact, contactAt, Kind, modeRows, Pair, pairAt, slotAt } from "./contact";
import { exciteModes, Mover, modalResponse, rigidResponse, turnUnder } from "./mover";

/** Sweeps before the search directions are used: until then most contacts are still opening and closing. */
const PLAIN_SWEEPS = 3;

/** @inline */
function relativeMove(first: Mover, second: Mover, contact: Contact): v128 {
  let move = add(contact.offset, sub(rigidResponse(first, contact.firstArm), rigidResponse(second, contact.secondArm)));
  for (let n = 0; n < contact.slotCount; n++) {
    const slot = slotAt(contact, n);
    move = addScaled(move, v128.load(slot.reach), slot.weight);
  }
  if (first.modes) move = add(move, modalResponse(first, modeRows(contact, 0)));
  if (second.modes) move = sub(move, modalResponse(second, modeRows(contact, 1)));
  return move;
}

/** @inline */
function push(mover: Mover, arm: v128, rows: usize, force: v128): void {
  mover.shift = add(mover.shift, mul(mover.mobility, force));
  mover.turn = add(mover.turn, turnUnder(mover, cross(arm, force)));
  if (mover.modes) exciteModes(mover, rows, force);
}

/** @inline */
function apply(first: Mover, second: Mover, contact: Contact, change: v128): void {
  for (let n = 0; n < contact.slotCount; n++) {
    const slot = slotAt(contact, n);
    v128.store(slot.reach, addScaled(v128.load(slot.reach), change, slot.give));
  }
  push(first, contact.firstArm, modeRows(contact, 0), change);
  push(second, contact.secondArm, modeRows(contact, 1), neg(change));
}

/** @inline */
function shortened(force: v128, limit: f32): v128 {
  const square = dot(force, force);
  return square > limit * limit ? scale(force, limit / sqrt<f32>(square)) : force;
}

/** The force that would close the contact if it alone could change. @inline */
function closingForce(contact: Contact, move: v128): v128 {
  const force = contact.force;
  if (contact.kind === Kind.Tie) {
    const stretch = addScaled(move, force, contact.slack);
    const pull = sub(force, combine(contact.stiffnessX, contact.stiffnessY, contact.stiffnessZ, stretch));
    return contact.limit > 0 ? shortened(pull, contact.limit) : pull;
  }
  const normal = contact.normal;
  let pressure = dot(addScaled(force, move, -contact.normalStiffness), normal);
  if (contact.kind === Kind.Guide) return scale(normal, pressure);
  if (!(pressure > 0)) return zero();
  if (contact.limit > 0) pressure = least(pressure, contact.limit);
  const grip = across(addScaled(force, move, -contact.tangentStiffness), normal);
  return addScaled(shortened(grip, contact.friction * pressure), normal, pressure);
}

function extrapolate(pairs: usize, pairCount: i32, momentum: f32): void {
  for (let p = 0; p < pairCount; p++) {
    const pair = pairAt(pairs, p);
    for (let index = 0; index < pair.count; index++) {
      const contact = contactAt(pair, index);
      const idle = momentum === 0 || !v128.any_true(contact.force);
      const further = idle ? zero() : scale(contact.heading, momentum);
      contact.heading = add(further, contact.lastChange);
      if (idle) continue;
      contact.force = add(contact.force, further);
      apply(pair.first, pair.second, contact, further);
    }
  }
}

/** Gives the rigid bodies the mirrored forces, which their `netForce` leaves out. */
export function applyMirrored(pair: Pair): void {
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    apply(pair.first, pair.second, contact, contact.force);
  }
}

/** Sweeps until no contact moves by more than `tolerance`, or `limit` times. Returns the number of sweeps. */
export function sweep(pairs: usize, pairCount: i32, tolerance: f32, limit: i32): i32 {
  let workBefore: f32 = 0;
  for (let sweeps = 1; ; sweeps++) {
    let work: f32 = 0;
    let largest: f32 = 0;
    for (let p = 0; p < pairCount; p++) {
      const pair = pairAt(pairs, p);
      const first = pair.first;
      const second = pair.second;
      for (let index = 0; index < pair.count; index++) {
        const contact = contactAt(pair, index);
        const force = closingForce(contact, relativeMove(first, second, contact));
        const change = sub(force, contact.force);
        contact.lastChange = change;
        if (!v128.any_true(change)) continue;
        contact.force = force;
        apply(first, second, contact, change);
        const size = dot(change, change);
        const compliance: f32 = 1 / (contact.normalStiffness + 1e-20);
        work += size * compliance;
        largest = most(largest, size * compliance * compliance);
      }
    }
    if (sweeps >= limit || !(largest > tolerance * tolerance)) return sweeps;
    if (sweeps >= PLAIN_SWEEPS && sweeps + 1 < limit) {
      extrapolate(pairs, pairCount, sweeps > PLAIN_SWEEPS && work < workBefore ? work / workBefore : 0);
    }
    workBefore = work;
  }
  return unreachable();
}
