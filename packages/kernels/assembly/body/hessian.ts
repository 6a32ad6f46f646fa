// The inverse Hessian of a step: L-BFGS on top of R A⁻¹ Rᵀ, over the motions that are not rigid.
import { applyInverse } from "../linear/apply";
import { fromNode, toNode } from "../math/rotation";
import {
  add,
  addScaled,
  at,
  combine,
  cross,
  floatAt,
  from,
  least,
  lerp,
  most,
  mul,
  put,
  scale,
  sub,
  sumOfThree,
  zero,
} from "../math/vector";
import { balanceMoves, inverseMass } from "./frame";
import { Body, Freedom, MEMORY } from "./records";

/** The curvature along a step is taken to be at least this share of the expected one. */
const LEAST_CURVATURE: f32 = 0.5;
/** Where it is this many times the expected one, the body has stiffened, and the rest matrix is trusted less. */
const STIFFENED: f32 = 2;

export function innerProduct(a: usize, b: usize, count: i32): f32 {
  let sum = zero();
  for (let i = 0; i < count; i++) sum = add(sum, mul(at(a, i), at(b, i)));
  return sumOfThree(sum);
}

export function accumulate(target: usize, source: usize, factor: f32, count: i32): void {
  for (let i = 0; i < count; i++) put(target, i, addScaled(at(target, i), at(source, i), factor));
}

/** @inline */
export function pastStep(body: Body, pair: i32): usize {
  return from(body.history, 2 * (pair % MEMORY) * body.model.nodeCount);
}

/** @inline */
export function pastGradientChange(body: Body, pair: i32): usize {
  return from(pastStep(body, pair), body.model.nodeCount);
}

/** @inline */
function curvatureSlot(body: Body, pair: i32): usize {
  return changetype<usize>(body) + offsetof<Body>("curvatures") + 4 * <usize>(pair % MEMORY);
}

/**
 * Completes the pair that has just been written, whose gradient was expected to change by `share` of `expected`.
 * Powell's damping keeps a body that is about to buckle from seeming infinitely soft.
 */
export function rememberPair(body: Body, expected: usize, share: f32, overshoot: f32): void {
  const pair = body.pairCount;
  const count = body.model.nodeCount;
  const change = pastGradientChange(body, pair);
  const assumed = share * innerProduct(pastStep(body, pair), expected, count);
  let curvature = innerProduct(pastStep(body, pair), change, count);
  if (assumed > 0 && curvature > STIFFENED * (assumed + overshoot))
    body.trust = most(0.01, body.trust * sqrt<f32>((STIFFENED * (assumed + overshoot)) / curvature));
  else if (curvature < assumed) body.trust = least(1, 1.2 * body.trust);
  // A step that contact has dented makes a pair that can seem all but infinitely soft.
  if (body.localWork > 0) {
    body.pairCount = 0;
    return;
  }
  if (assumed > 0 && curvature < LEAST_CURVATURE * assumed) {
    const kept: f32 = ((1 - LEAST_CURVATURE) * assumed) / (assumed - curvature);
    for (let i = 0; i < count; i++) put(change, i, lerp(scale(at(expected, i), share), at(change, i), kept));
    curvature = LEAST_CURVATURE * assumed;
  }
  store<f32>(curvatureSlot(body, pair), curvature > 1e-30 ? 1 / curvature : 0);
  body.pairCount++;
}

/** Forces that each node has turned its own way are out of balance, and A⁻¹ would answer that with the give of a free body. */
function balanceAtRest(body: Body, forces: usize): void {
  const model = body.model;
  let force = zero();
  let torque = zero();
  for (let node = 0; node < model.nodeCount; node++) {
    force = add(force, at(forces, node));
    torque = add(torque, cross(sub(at(model.rest, node), model.pivot), at(forces, node)));
  }
  const angular = combine(model.inertiaX, model.inertiaY, model.inertiaZ, torque);
  const linear = sub(scale(force, inverseMass(body)), cross(angular, model.pivot));
  for (let node = 0; node < model.nodeCount; node++) {
    const acceleration = add(linear, cross(angular, at(model.rest, node)));
    put(forces, node, addScaled(at(forces, node), acceleration, -floatAt(model.masses, node)));
  }
}

function applyTurnedInverse(body: Body, vector: usize): void {
  const count = body.model.nodeCount;
  const rotations = body.rotations;
  if (body.rotated) {
    for (let node = 0; node < count; node++) put(vector, node, toNode(rotations, node, at(vector, node)));
    if (body.model.freedom !== Freedom.Fixed) balanceAtRest(body, vector);
  }
  applyInverse(body.model.system, vector, body.systemScratch);
  if (body.rotated)
    for (let node = 0; node < count; node++) put(vector, node, fromNode(rotations, node, at(vector, node)));
}

/** Replaces balanced forces in the frame's axes by the moves that they cause (Nocedal's two loops). */
export function applyInverseHessian(body: Body, vector: usize): void {
  const count = body.model.nodeCount;
  const oldest = max(0, body.pairCount - MEMORY);
  const weights = body.scratch;
  for (let pair = body.pairCount - 1; pair >= oldest; pair--) {
    const weight = load<f32>(curvatureSlot(body, pair)) * innerProduct(pastStep(body, pair), vector, count);
    store<f32>(weights + 4 * <usize>(pair - oldest), weight);
    accumulate(vector, pastGradientChange(body, pair), -weight, count);
  }
  applyTurnedInverse(body, vector);
  for (let pair = oldest; pair < body.pairCount; pair++) {
    const back = load<f32>(curvatureSlot(body, pair)) * innerProduct(pastGradientChange(body, pair), vector, count);
    accumulate(vector, pastStep(body, pair), floatAt(weights, pair - oldest) - back, count);
  }
  balanceMoves(body, vector);
}
