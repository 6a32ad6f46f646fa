// Fits a pair's contacts to the movers as they are now: their axes, separations, stiffnesses and rows of J.
import {
  add,
  addAt,
  addScaled,
  at,
  clear,
  combine,
  cross,
  dot,
  floatAt,
  from,
  lengthOf,
  most,
  mul,
  normalize,
  scale,
  sumOfFour,
  sums,
  vector,
  xOf,
  yOf,
  zero,
  zOf,
} from "../math/vector";
import { Contact, contactAt, isCounted, Kind, Pair, rowsOf, slotAt } from "./contact";
import { pressureOf, trialForce } from "./law";
import { Mover, modesOf, nodeCompliance, rigidResponse, toModeAxes } from "./mover";

/**
 * A contact is at least this share as soft as its bodies' inertia, which keeps the rounding of positions out of the
 * forces. What that lets through, the next solve closes. The share falls where the force exceeds the bodies' weight.
 */
export const LEAST_GIVE: f32 = 0.01;
const UNLIMITED: f32 = 1e18;
/** A contact lets go where pins hold this share of it on both sides. */
const MOSTLY_HELD: f32 = 0.8;

/** Adds the modes of a side's nodes along one axis of the contact, and returns how far they have moved it. @inline */
function addModeRow(contact: Contact, mover: Mover, rows: usize, axis: v128, first: i32, end: i32): f32 {
  const own = toModeAxes(mover, slotAt(contact, first).node, axis);
  let low = zero();
  let high = zero();
  for (let n = first; n < end; n++) {
    const slot = slotAt(contact, n);
    const modes = modesOf(mover, slot.node);
    low = addScaled(low, combine(at(modes, 0), at(modes, 2), at(modes, 4), own), slot.weight);
    high = addScaled(high, combine(at(modes, 1), at(modes, 3), at(modes, 5), own), slot.weight);
  }
  addAt(rows, 0, low);
  addAt(rows, 3, high);
  return sumOfFour(add(mul(low, mover.lowModes), mul(high, mover.highModes)));
}

function addModeRows(contact: Contact, mover: Mover, rows: usize, first: i32, end: i32): v128 {
  const n = addModeRow(contact, mover, rows, contact.normal, first, end);
  const s = addModeRow(contact, mover, from(rows, 1), contact.tangent, first, end);
  return vector(n, s, addModeRow(contact, mover, from(rows, 2), cross(contact.normal, contact.tangent), first, end));
}

/** @inline */
function addRigidRow(mover: Mover, rows: usize, arm: v128, axis: v128): void {
  const moment = cross(arm, axis);
  addAt(rows, 0, mul(mover.rootMobility, axis));
  addAt(rows, 3, sums(mul(mover.rootX, moment), mul(mover.rootY, moment), mul(mover.rootZ, moment)));
}

/** @inline */
function inAxes(contact: Contact, v: v128): v128 {
  return vector(dot(contact.normal, v), dot(contact.tangent, v), dot(cross(contact.normal, contact.tangent), v));
}

/**
 * Adds one side's part to the separation and the rows, and returns its nodes' compliance. A node counts once for each
 * contact that shares it, which is exact for an even pressure and never too stiff. Idle contacts may all set in at once.
 * @inline
 */
function addSide(contact: Contact, mover: Mover, rows: usize, rigidArm: v128, sign: f32, first: i32, end: i32): f32 {
  const counted = isCounted(contact);
  let arm = first < end ? zero() : scale(rigidArm, sign);
  let move = zero();
  let compliance: f32 = 0;
  for (let n = first; n < end; n++) {
    const slot = slotAt(contact, n);
    const weight = abs<f32>(slot.weight);
    arm = addScaled(arm, at(mover.arms, slot.node), slot.weight);
    move = addScaled(move, at(mover.reach, slot.node), slot.weight);
    compliance += weight * nodeCompliance(mover, slot.node) * floatAt(mover.shares, 2 * slot.node + <i32>!counted);
  }
  arm = scale(arm, sign);
  contact.change = add(contact.change, addScaled(move, rigidResponse(mover, arm), sign));
  if (!mover.width) return compliance;
  addRigidRow(mover, rows, arm, scale(contact.normal, sign));
  addRigidRow(mover, from(rows, 1), arm, scale(contact.tangent, sign));
  addRigidRow(mover, from(rows, 2), arm, scale(cross(contact.normal, contact.tangent), sign));
  if (mover.modes) contact.separation = add(contact.separation, addModeRows(contact, mover, from(rows, 6), first, end));
  return compliance;
}

/** The mean compliance of the coordinates from `first` up to `end`. @inline */
function coarseGive(contact: Contact, first: i32, end: i32): f32 {
  let sum = zero();
  for (let row = 3 * first; row < 3 * end; row++)
    sum = add(sum, mul(at(rowsOf(contact, 0), row), at(rowsOf(contact, 0), row)));
  return sumOfFour(sum) / 3;
}

/** The limits for the first guess: a contact that bore a force holds on, and sticks unless it slid. @inline */
function setLimits(contact: Contact): void {
  const base = contact.base;
  const limit = contact.limit > 0 ? contact.limit : UNLIMITED;
  contact.mostPressure = limit;
  contact.leastPressure = contact.kind === Kind.Guide || xOf(base) > 0 ? -UNLIMITED : 0;
  if (contact.kind === Kind.Touch) {
    const pressure = xOf(base) > 0 ? xOf(base) : pressureOf(contact, trialForce(contact, contact.separation));
    const grip = contact.friction * pressure;
    contact.grip =
      xOf(base) > 0 && yOf(base) * yOf(base) + zOf(base) * zOf(base) < 0.98 * grip * grip ? UNLIMITED : grip;
  } else {
    contact.grip = contact.kind === Kind.Tie ? limit : 0;
  }
}

/** The share of one side of a contact that no force can move. */
function heldShare(contact: Contact, mover: Mover, first: i32, end: i32): f32 {
  let share: f32 = mover.width ? 0 : 1;
  for (let n = first; n < end; n++) {
    const slot = slotAt(contact, n);
    if (floatAt(mover.compliance, slot.node) === 0) share += abs<f32>(slot.weight);
  }
  return share;
}

/** Nothing can close a contact between two held points, so its force would grow without end. @inline */
function letGoIfHeld(pair: Pair, contact: Contact): void {
  const held = heldShare(contact, pair.first, 0, contact.split);
  if (contact.slack > 0 || held * heldShare(contact, pair.second, contact.split, contact.slotCount) < MOSTLY_HELD)
    return;
  contact.stiffness = 0;
  contact.allowance = 0;
  contact.leastPressure = 0;
  contact.mostPressure = 0;
  contact.grip = 0;
}

export function prepareContacts(pair: Pair, fall: f32, softening: f32): void {
  const first = pair.first;
  const second = pair.second;
  // A body that touches itself has one set of coordinates for both sides.
  const secondStart = first === second ? 0 : first.width;
  const width = secondStart + second.width;
  const anchored = !v128.any_true(v128.or(first.mobility, second.mobility));
  pair.firstWidth = first.width;
  pair.width = width;
  pair.firstGive = 0;
  pair.secondGive = 0;
  pair.stale = 1;
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    const normal = contact.normal;
    contact.tangent = normalize(cross(normal, abs<f32>(xOf(normal)) > 0.6 ? vector(0, 1, 0) : vector(1, 0, 0)));
    contact.base = inAxes(contact, contact.force);
    contact.separation = scale(contact.base, contact.slack);
    contact.change = contact.offset;
    clear(rowsOf(contact, 0), 3 * width);
    let compliance = contact.slack;
    compliance += addSide(contact, first, rowsOf(contact, 0), contact.firstArm, 1, 0, contact.split);
    compliance += addSide(
      contact,
      second,
      rowsOf(contact, secondStart),
      contact.secondArm,
      -1,
      contact.split,
      contact.slotCount,
    );
    contact.separation = add(contact.separation, inAxes(contact, contact.change));
    const firstGive = coarseGive(contact, 0, first.width);
    const secondGive = coarseGive(contact, first.width, width);
    pair.firstGive = most(pair.firstGive, firstGive);
    pair.secondGive = most(pair.secondGive, secondGive);
    const give = firstGive + secondGive;
    const own = compliance;
    compliance = most(own, softening * LEAST_GIVE * give * most(0.01, fall / (fall + give * lengthOf(contact.force))));
    contact.allowance = compliance - own;
    contact.stiffness = compliance > 1e-30 ? 1 / compliance : 0;
    setLimits(contact);
    if (anchored) letGoIfHeld(pair, contact);
  }
}
