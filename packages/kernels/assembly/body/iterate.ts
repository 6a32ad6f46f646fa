// One round of a step: take up the contact forces that have changed, then go downhill if that is still worth it.
import { fromNode, inverse, rotate } from "../math/rotation";
import { add, at, clamp, copy, dot, lengthOf, most, put, sub, zero } from "../math/vector";
import { modalResponse, modalWork, modesOf, nodeArm, nodeCompliance, rigidResponse } from "../resolve/mover";
import { startMinimising } from "./begin";
import { balanceForces } from "./frame";
import { accumulate, applyInverseHessian, innerProduct } from "./hessian";
import { advance, dropUpdate, findDirection, publish } from "./minimise";
import { Body, Freedom } from "./records";

/** The last update is taken unchecked once its decrement is this share of the step's largest. */
const TOLERANCE: f32 = 4e-3;
/** A decrement below this share of the elastic energy is rounding. */
const NOISE: f32 = 1e-9;
/** A turn below this angle needs no second look at the lever arms. */
const SMALL_TURN: f32 = 0.02;
/** The modelled response to contact is good enough below this share of an edge. */
const SMALL_RESPONSE: f32 = 0.004;
/** Above this share of rigid motion in its response, a body rebounds within a step, where BDF2 would gain energy. */
const HARD: f32 = 0.7;

/** The move of a node by the modes, in the frame's axes. @inline */
export function modalMove(body: Body, node: i32): v128 {
  const move = modalResponse(body.mover, modesOf(body.mover, node));
  return body.rotated ? fromNode(body.rotations, node, move) : move;
}

/** Replaces the modelled response to the pending forces by the true one, and corrects the model by what that shows. */
function respond(body: Body, localWork: f32): f32 {
  const mover = body.mover;
  const count = mover.nodeCount;
  const back = inverse(body.rotation);
  const moves = body.work;
  for (let node = 0; node < count; node++)
    put(moves, node, rotate(back, sub(at(mover.force, node), at(mover.applied, node))));
  balanceForces(body, moves, true);
  const pending = mover.applied;
  copy(pending, moves, count);
  accumulate(body.residual, moves, 1, count);
  applyInverseHessian(body, moves);
  accumulate(body.direction, moves, 1, count);
  const ratio = localWork > 0 ? (innerProduct(moves, pending, count) - modalWork(mover)) / localWork : 1;
  if (ratio > 1) mover.complianceScale = clamp(mover.complianceScale * ratio, 0.3, 1e4);
  else mover.complianceScale = most(mover.complianceScale * (0.9 + 0.1 * most(ratio, 0)), 0.3);
  body.decrement = body.driven ? 0 : innerProduct(body.direction, body.residual, count);
  body.largestDecrement = most(body.largestDecrement, body.decrement);
  publish(body);
  return ratio;
}

/** Moves the modelled rigid response into the proposed update. */
export function absorbRigidResponse(body: Body): void {
  body.stepShift = add(body.stepShift, body.mover.shift);
  body.stepTurn = add(body.stepTurn, body.mover.turn);
}

/** Returns whether the body's proposal changed, so that contact must look again. After the `last` round it cannot. */
export function iterate(body: Body, last: bool): bool {
  if (body.failed) return false;
  const model = body.model;
  const mover = body.mover;
  let localWork: f32 = 0;
  let rigidWork: f32 = 0;
  let largest: f32 = 0;
  for (let node = 0; node < model.nodeCount; node++) {
    const pending = sub(at(mover.force, node), at(mover.applied, node));
    const square = dot(pending, pending);
    if (square === 0) continue;
    const compliance = nodeCompliance(mover, node);
    const modal = mover.modes ? modalResponse(mover, modesOf(mover, node)) : zero();
    localWork += compliance * square;
    largest = most(largest, compliance * compliance * square + dot(modal, modal));
    rigidWork += dot(pending, rigidResponse(mover, nodeArm(mover, node)));
  }
  const small = SMALL_RESPONSE * model.edgeLength;
  const rigidMove = lengthOf(mover.shift) + lengthOf(mover.turn) * model.radius;
  if (rigidMove > small && body.iterations === 0 && model.freedom === Freedom.Free && !body.driven) {
    const share = rigidWork / (rigidWork + localWork + modalWork(mover));
    if (share > HARD || share < 0.7 * HARD) body.hard = share > HARD ? 1 : 0;
    if (!body.euler && (body.hard || rigidMove > 0.4 * model.radius)) {
      body.euler = 1;
      copy(mover.force, mover.applied, model.nodeCount);
      startMinimising(body);
      return true;
    }
  }

  const responds = largest > small * small;
  // Where the model was far too stiff, contact has overshot, and it must correct that before the body follows.
  if (responds && respond(body, localWork) > 2.5 && !last) return true;
  if (body.driven) return responds;
  const turn = lengthOf(add(body.stepTurn, mover.turn));
  const settled =
    body.decrement <= TOLERANCE * body.largestDecrement || body.decrement <= NOISE * <f32>body.elasticEnergy;
  if (settled && turn < SMALL_TURN) return responds;

  absorbRigidResponse(body);
  advance(body);
  if (last) {
    body.unconverged = 1;
    dropUpdate(body);
    publish(body);
  } else {
    findDirection(body);
  }
  return true;
}
