// How a body answers the forces that contact has added to its proposal: by the mover's model, or truly.
import { inverse, rotate } from "../math/rotation";
import { add, at, clamp, copy, dot, least, most, mul, put, scale, sub, sumOfThree, zero } from "../math/vector";
import { modalWork, nodeCompliance, rigidResponse } from "../resolve/mover";
import { modalMove } from "./closing";
import { balanceForces } from "./frame";
import { accumulate, applyInverseHessian, innerProduct } from "./hessian";
import { publish } from "./minimise";
import { Body } from "./records";

/**
 * Finds the net update, which is the proposed one with the modelled response, and measures both. Leaves the update
 * in `work` and the pending forces in `pending`, in the frame's axes.
 */
export function weighResponse(body: Body): void {
  const mover = body.mover;
  const back = inverse(body.rotation);
  let localWork: f32 = 0;
  let rigidWork: f32 = 0;
  let response: f32 = 0;
  let stride: f32 = 0;
  let work = zero();
  const responds = modalWork(mover) > 0;
  for (let node = 0, count = mover.nodeCount; node < count; node++) {
    let update = at(body.direction, node);
    let pending = sub(at(mover.force, node), at(mover.applied, node));
    if (responds) update = add(update, modalMove(body, node));
    if (v128.any_true(pending)) {
      const compliance = nodeCompliance(mover, node);
      const square = dot(pending, pending);
      rigidWork += dot(pending, rigidResponse(mover, at(mover.arms, node)));
      localWork += compliance * square;
      pending = rotate(back, pending);
      update = add(update, scale(pending, compliance));
      const modelled = sub(update, at(body.direction, node));
      response = most(response, dot(modelled, modelled));
    }
    put(body.pending, node, pending);
    put(body.work, node, update);
    stride = most(stride, dot(update, update));
    work = add(work, mul(update, add(at(body.residual, node), pending)));
  }
  body.localWork = localWork;
  body.rigidWork = rigidWork;
  body.response = response;
  body.stride = stride;
  body.decrement = abs<f32>(sumOfThree(work));
}

/** Corrects the nodes' compliance, where their true response has been `ratio` times the modelled one. */
export function correctCompliance(body: Body, ratio: f32): void {
  const factor: f32 = ratio > 1 ? least(ratio, 4) : 0.7 + 0.3 * most(ratio, 0);
  body.mover.complianceScale = clamp(body.mover.complianceScale * factor, 0.3, body.model.softest);
}

/** Replaces the modelled response to the pending forces by the true one. */
export function respond(body: Body): void {
  const count = body.model.nodeCount;
  const moves = body.work;
  balanceForces(body, body.pending, true);
  copy(moves, body.pending, count);
  accumulate(body.residual, moves, 1, count);
  applyInverseHessian(body, moves);
  accumulate(body.direction, moves, 1, count);
  if (body.localWork > 0) {
    correctCompliance(body, (innerProduct(moves, body.pending, count) - modalWork(body.mover)) / body.localWork);
  }
  publish(body);
}

/** Moves the modelled rigid response into the proposed update. */
export function absorbRigidResponse(body: Body): void {
  body.stepShift = add(body.stepShift, body.mover.shift);
  body.stepTurn = add(body.stepTurn, body.mover.turn);
}
