// The inverse Hessian of a step: L-BFGS on top of R A⁻¹ Rᵀ, over the motions that are not rigid.
import { applyInverse } from "../linear/apply";
import { fromNode, toNode } from "../math/rotation";
import { add, addScaled, at, floatAt, from, mul, put, sumOfThree, zero } from "../math/vector";
import { balanceMoves } from "./frame";
import { Body, MEMORY } from "./records";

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

/** Completes the pair that has just been written. One that shows no positive curvature gets no weight. */
export function rememberPair(body: Body): void {
  const pair = body.pairCount++;
  const curvature = innerProduct(pastStep(body, pair), pastGradientChange(body, pair), body.model.nodeCount);
  store<f32>(curvatureSlot(body, pair), curvature > 1e-30 ? 1 / curvature : 0);
}

function applyTurnedInverse(body: Body, vector: usize): void {
  const count = body.model.nodeCount;
  const rotations = body.rotations;
  if (body.rotated)
    for (let node = 0; node < count; node++) put(vector, node, toNode(rotations, node, at(vector, node)));
  applyInverse(body.model.system, vector, body.systemScratch);
  if (body.rotated)
    for (let node = 0; node < count; node++) put(vector, node, fromNode(rotations, node, at(vector, node)));
  body.solves++;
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
