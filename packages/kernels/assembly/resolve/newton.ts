// Solves an island's contacts against the movers' models. Each contact is a spring, so its force follows from the
// coarse coordinates z, and these minimise |z|² / 2 plus the springs' energy. With friction limits held, that energy
// is convex, and Newton's method with a line search finds its minimum at any ratio of masses (Todorov 2014).

import { add, at, clamp, clear, combine, cross, lengthOf, most, neg, put, sub, vector, xOf, yOf } from "../math/vector";
import { forEach } from "../threads/pool";
import { Task } from "../threads/tasks";
import { addResponse, Coarse, coarse, coarseProduct, moverAt, setCoarse } from "./coarse";
import { contactAt, Pair, pairAt } from "./contact";
import { Island } from "./island";
import { findStep } from "./linear-step";
import { forceTerm, scatter } from "./pair-terms";
import { spreadForces } from "./spread";

const MOST_ITERATIONS = 30;
/** From this iteration on, friction limits go only half way to their pressures, so that they cannot cycle. */
const PATIENT_ITERATIONS = 6;

function forEachPair(island: Island, task: Task, share: f32): void {
  island.share = share;
  forEach(task, island.pairs, island.pairCount, changetype<usize>(island), 8);
}

/** Sets each mover's imbalance, Jᵀ f - z. Returns the square of the farthest that it would move a contact. */
function findImbalance(island: Island): f32 {
  for (let m = 0; m < island.moverCount; m++) {
    const mover = moverAt(island.movers, m);
    for (let v = 0; v < mover.width; v++)
      put(coarse(mover, Coarse.Imbalance), v, neg(at(coarse(mover, Coarse.Position), v)));
  }
  for (let p = 0; p < island.pairCount; p++) {
    const pair = pairAt(island.pairs, p);
    for (let v = 0; v < pair.width; v++) scatter(pair, Coarse.Imbalance, v, at(forceTerm(pair), v));
  }
  let largest: f32 = 0;
  for (let p = 0; p < island.pairCount; p++) {
    const pair = pairAt(island.pairs, p);
    largest = most(largest, pair.firstGive * coarseProduct(pair.first, Coarse.Imbalance, Coarse.Imbalance));
    largest = most(largest, pair.secondGive * coarseProduct(pair.second, Coarse.Imbalance, Coarse.Imbalance));
  }
  return largest;
}

/** The share of the step at which the energy stops falling, by Newton's method within a bracket. */
function searchLine(island: Island): f32 {
  let descent: f32 = 0;
  let inertia: f32 = 0;
  for (let m = 0; m < island.moverCount; m++) {
    descent += coarseProduct(moverAt(island.movers, m), Coarse.Step, Coarse.Imbalance);
    inertia += coarseProduct(moverAt(island.movers, m), Coarse.Step, Coarse.Step);
  }
  let low: f32 = 0;
  let high: f32 = 1;
  let share: f32 = 1;
  for (let attempt = 0; attempt < 12; attempt++) {
    let derivatives = vector(share * inertia - descent, inertia, 0);
    forEachPair(island, attempt === 0 ? Task.FollowPart : Task.Slope, share);
    for (let p = 0; p < island.pairCount; p++) derivatives = add(derivatives, pairAt(island.pairs, p).derivatives);
    const slope = xOf(derivatives);
    if (!(descent > 0)) break;
    if (slope < 0.3 * descent && (share === 1 || slope > -0.1 * descent)) break;
    if (slope > 0) high = share;
    else low = share;
    share -= slope / yOf(derivatives);
    if (!(share > low && share < high)) share = 0.5 * (low + high);
  }
  return share;
}

/** Returns whether the forces are in balance. */
function findForces(island: Island): bool {
  let tolerance = island.tolerance * island.tolerance;
  island.following = 0;
  forEachPair(island, Task.Prepare, 0);
  for (let m = 0; m < island.moverCount; m++) clear(coarse(moverAt(island.movers, m), Coarse.Position), 4);
  for (let iteration = 0; ; iteration++) {
    const imbalance = findImbalance(island);
    // A small imbalance gets a few iterations all the same, or it would never die away.
    if (iteration === 0) tolerance = clamp(1e-3 * imbalance, 1e-4 * tolerance, tolerance);
    else if (!(imbalance > tolerance)) return true;
    if (iteration === 3) tolerance = island.tolerance * island.tolerance;
    if (iteration === MOST_ITERATIONS) return false;
    let changed = iteration === 0;
    for (let p = 0; p < island.pairCount; p++) changed = changed || pairAt(island.pairs, p).stale !== 0;
    if (changed && iteration > 0) forEachPair(island, Task.Stiffness, 0);
    findStep(island, changed);
    const share: f32 = iteration === 0 ? 1 : searchLine(island);
    island.following = iteration + 1 < PATIENT_ITERATIONS ? 1 : 0.5;
    forEachPair(island, iteration === 0 ? Task.FollowWhole : Task.Forces, share);
    for (let m = 0; m < island.moverCount; m++)
      setCoarse(moverAt(island.movers, m), Coarse.Position, Coarse.Position, Coarse.Step, share);
  }
  return unreachable();
}

/** Sets the contacts' forces in world axes. Returns the farthest that their allowances have let one through. */
function keepForces(pair: Pair): f32 {
  let farthest: f32 = 0;
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    contact.force = combine(contact.normal, contact.tangent, cross(contact.normal, contact.tangent), contact.own);
    if (contact.allowance > 0) farthest = most(farthest, contact.allowance * lengthOf(sub(contact.own, contact.base)));
  }
  return farthest;
}

/**
 * Sets the contacts' forces, and each mover's forces and modelled response. It solves again to close what the
 * allowances let through, and with larger ones where stiff contacts have found no balance. Returns whether they have.
 */
export function resolveIsland(island: Island): bool {
  island.softening = 1;
  for (let attempt = 0; attempt < 4 && island.pairCount > 0; attempt++) {
    const balanced = findForces(island);
    if (!balanced && attempt < 2) {
      island.softening *= 10;
      continue;
    }
    let through: f32 = 0;
    for (let p = 0; p < island.pairCount; p++) through = most(through, keepForces(pairAt(island.pairs, p)));
    spreadForces(island);
    // Forces that are out of balance would fling a light body, so it goes only as far as the iteration took it.
    for (let m = 0; m < island.moverCount && !balanced; m++) {
      addResponse(moverAt(island.movers, m), coarse(moverAt(island.movers, m), Coarse.Imbalance), -1);
    }
    if (!balanced || !(through > 2 * island.tolerance)) return balanced;
  }
  return true;
}
