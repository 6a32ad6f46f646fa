// One pair's terms in the Newton iteration: its force on the coarse coordinates, Jᵀ f, and its stiffness, Jᵀ K J.
import { transpose } from "../math/matrices";
import {
  add,
  add3,
  addAt,
  addScaled,
  allW,
  allX,
  allY,
  allZ,
  at,
  clear,
  combine,
  copy,
  from,
  least,
  mul,
  put,
  splat,
  sub,
  sums,
  zero,
} from "../math/vector";
import { Coarse, coarse } from "./coarse";
import { Contact, contactAt, Kind, Pair, rowsOf } from "./contact";
import { curvatureAlong, limitedForce, pressureOf, trialForce } from "./law";

/** A pair's stiffness is summed again once a contact's has changed by this share. */
const STALE_STIFFNESS: f32 = 0.05;

/** The pair's coordinates are the first mover's and then the second's. This is its force on them. @inline */
export function forceTerm(pair: Pair): usize {
  return pair.terms;
}

/** Room for a value of those coordinates. @inline */
export function spareTerm(pair: Pair): usize {
  return from(pair.terms, 8);
}

/** Four rows of `width` vectors for each vector of coordinates. @inline */
export function stiffnessTerm(pair: Pair): usize {
  return from(pair.terms, 16);
}

/** Copies both movers' values to the pair's spare term. @inline */
export function gather(pair: Pair, array: Coarse): usize {
  const values = spareTerm(pair);
  copy(values, coarse(pair.first, array), pair.firstWidth);
  copy(from(values, pair.firstWidth), coarse(pair.second, array), pair.width - pair.firstWidth);
  return values;
}

/** Adds to one vector of the pair's coordinates, in the mover that has it. @inline */
export function scatter(pair: Pair, array: Coarse, v: i32, value: v128): void {
  if (v < pair.firstWidth) addAt(coarse(pair.first, array), v, value);
  else addAt(coarse(pair.second, array), v - pair.firstWidth, value);
}

/** @inline */
function weigh(rows: usize, lane: usize, n: v128, s: v128, t: v128): v128 {
  const entries = rows + 4 * lane;
  return add3(
    mul(v128.load32_splat(entries), n),
    mul(v128.load32_splat(entries, 16), s),
    mul(v128.load32_splat(entries, 32), t),
  );
}

/** Sums the 4×4 block (v, w) over the chain of contacts that have a stiffness, and mirrors it. @inline */
function sumBlock(pair: Pair, chain: usize, v: i32, w: i32): void {
  let a = zero();
  let b = zero();
  let c = zero();
  let d = zero();
  for (let contact = changetype<Contact>(chain); changetype<usize>(contact); contact = contact.next) {
    const slopes = contact.summedSlopes;
    const left = rowsOf(contact, v);
    const right = rowsOf(contact, w);
    const n = mul(allX(slopes), at(right, 0));
    const s = add(mul(allY(slopes), at(right, 1)), mul(allZ(slopes), at(right, 2)));
    const t = add(mul(allZ(slopes), at(right, 1)), mul(allW(slopes), at(right, 2)));
    a = add(a, weigh(left, 0, n, s, t));
    b = add(b, weigh(left, 1, n, s, t));
    c = add(c, weigh(left, 2, n, s, t));
    d = add(d, weigh(left, 3, n, s, t));
  }
  const width = pair.width;
  transpose(from(stiffnessTerm(pair), 4 * w * width + v), width, a, b, c, d);
  const block = from(stiffnessTerm(pair), 4 * v * width + w);
  put(block, 0, a);
  put(block, width, b);
  put(block, 2 * width, c);
  put(block, 3 * width, d);
}

/** Brings the pair's stiffness up to its contacts'. */
export function sumStiffness(pair: Pair): void {
  if (!pair.stale) return;
  let chain: usize = 0;
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    contact.summedSlopes = contact.slopes;
    contact.next = changetype<Contact>(chain);
    if (v128.any_true(f32x4.ne(contact.slopes, zero()))) chain = changetype<usize>(contact);
  }
  for (let v = 0; v < pair.width; v++) for (let w = v; w < pair.width; w++) sumBlock(pair, chain, v, w);
  pair.stiff = chain ? 1 : 0;
  pair.stale = 0;
}

/**
 * Takes `share` of the last step and finds the forces there. Friction follows the pressure by `following`. Without
 * any, it is the first guess, in which each contact that bore a force is taken to hold as it did.
 */
export function sumForces(pair: Pair, share: f32, following: f32): void {
  const total = forceTerm(pair);
  const width = pair.width;
  let drift = zero();
  clear(total, width);
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    const separation = addScaled(contact.separation, contact.change, share);
    const trial = trialForce(contact, separation);
    contact.separation = separation;
    if (contact.kind === Kind.Touch && following > 0) {
      contact.leastPressure = 0;
      const grip = contact.friction * pressureOf(contact, trial);
      contact.grip = following === 1 ? grip : grip + (1 - following) * (least(contact.grip, 1e18) - grip);
    }
    contact.own = limitedForce(contact, trial);
    const bar = splat(STALE_STIFFNESS * contact.stiffness);
    drift = v128.or(drift, f32x4.gt(f32x4.abs(sub(contact.slopes, contact.summedSlopes)), bar));
    const added = sub(contact.own, contact.base);
    if (!v128.any_true(f32x4.ne(added, zero()))) continue;
    for (let v = 0; v < width; v++) {
      const rows = rowsOf(contact, v);
      addAt(total, v, combine(at(rows, 0), at(rows, 1), at(rows, 2), added));
    }
  }
  if (v128.any_true(drift)) pair.stale = 1;
}

/** Finds how the movers' steps change each separation. */
export function followStep(pair: Pair): void {
  const step = gather(pair, Coarse.Step);
  const width = pair.width;
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    let n = zero();
    let s = zero();
    let t = zero();
    for (let v = 0; v < width; v++) {
      const rows = rowsOf(contact, v);
      n = add(n, mul(at(rows, 0), at(step, v)));
      s = add(s, mul(at(rows, 1), at(step, v)));
      t = add(t, mul(at(rows, 2), at(step, v)));
    }
    contact.change = sums(n, s, t);
  }
}

/** The pair's part in the energy's first and second derivatives along the step, at `share` of it, as x and y. */
export function slopeAlongStep(pair: Pair, share: f32): v128 {
  let slope = zero();
  let curvature = zero();
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    const change = contact.change;
    const force = limitedForce(contact, trialForce(contact, addScaled(contact.separation, change, share)));
    slope = add(slope, mul(sub(contact.own, force), change));
    curvature = add(curvature, curvatureAlong(contact.slopes, change));
  }
  return sums(slope, curvature, zero());
}
