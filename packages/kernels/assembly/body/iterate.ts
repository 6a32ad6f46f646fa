// One round of a step: take up the contact forces that have changed, then go downhill if that is still worth it.
import { fromNode, inverse, rotate } from "../math/rotation";
import { add, addAt, at, clamp, copy, dot, least, lengthOf, most, put, scale, sub, zero } from "../math/vector";
import { modalResponse, modalWork, modesOf, nodeCompliance, rigidResponse } from "../resolve/mover";
import { startMinimising } from "./begin";
import { balanceForces, placeNodes } from "./frame";
import { accumulate, applyInverseHessian, innerProduct } from "./hessian";
import { advance, dropUpdate, findDirection, publish } from "./minimise";
import { Body, Freedom } from "./records";

/** The last update is taken unchecked once its decrement is this share of the step's largest. */
const TOLERANCE: f32 = 4e-3;
const LOADED_TOLERANCE: f32 = 0.02;
/** In contact, so is an update that moves no node by this share of an edge. */
const SLIGHT: f32 = 3e-4;
/** An update whose square is this share of that of the motion is rounding. */
const NOISE: f32 = 1e-11;
/** A turn below this angle needs no second look at the lever arms. */
const SMALL_TURN: f32 = 0.02;
/** The modelled response to contact is good enough below this share of an edge. */
const SMALL_RESPONSE: f32 = 0.004;
/** Above this share of an edge, it is replaced by the true response before the body goes on. */
const LARGE_RESPONSE: f32 = 0.01;
/** Above this share of rigid motion in its response, a body rebounds within a step, where BDF2 would gain energy. */
const HARD: f32 = 0.7;

/** The move of a node by the modes, in the frame's axes. @inline */
export function modalMove(body: Body, node: i32): v128 {
  const move = modalResponse(body.mover, modesOf(body.mover, node));
  return body.rotated ? fromNode(body.rotations, node, move) : move;
}

/** Replaces the modelled response to the pending forces by the true one, and corrects the model by what that shows. */
function respond(body: Body, localWork: f32): void {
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
  if (ratio > 1) mover.complianceScale = clamp(mover.complianceScale * least(ratio, 4), 0.3, 1e4);
  else mover.complianceScale = most(mover.complianceScale * (0.9 + 0.1 * most(ratio, 0)), 0.3);
  body.decrement = body.driven ? 0 : innerProduct(body.direction, body.residual, count);
  body.largestDecrement = most(body.largestDecrement, body.decrement);
  publish(body);
}

/** Moves the modelled rigid response into the proposed update. */
export function absorbRigidResponse(body: Body): void {
  body.stepShift = add(body.stepShift, body.mover.shift);
  body.stepTurn = add(body.stepTurn, body.mover.turn);
}

/** Moves the rest of the modelled response into the proposed update, which then keeps all contacts closed. */
function absorbElasticResponse(body: Body): void {
  const mover = body.mover;
  const back = inverse(body.rotation);
  for (let node = 0; node < mover.nodeCount; node++) {
    const own = scale(rotate(back, sub(at(mover.reach, node), at(mover.move, node))), body.model.realShare);
    addAt(body.direction, node, mover.modes ? add(own, modalMove(body, node)) : own);
  }
}

/** Whether the proposed update may be taken unchecked. */
function isSettled(body: Body): bool {
  const energy = <f32>(body.elasticEnergy + body.viscousEnergy);
  const decrement = body.decrement;
  const slight = SLIGHT * body.model.edgeLength;
  if (body.stride <= NOISE * body.farthest) return true;
  if (body.stride <= slight * slight && (body.mover.loaded || decrement <= 1e-6 * energy)) return true;
  return (
    decrement <= (body.mover.loaded ? LOADED_TOLERANCE : TOLERANCE) * body.largestDecrement && decrement <= 0.1 * energy
  );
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
    rigidWork += dot(pending, rigidResponse(mover, at(mover.arms, node)));
  }
  const small = SMALL_RESPONSE * model.edgeLength;
  const rigidMove = lengthOf(mover.shift) + lengthOf(mover.turn) * model.radius;
  if (rigidMove > small && body.iterations === 0 && model.freedom === Freedom.Free && !body.driven) {
    body.jolted = 1;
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
  const settled = body.driven || (isSettled(body) && lengthOf(add(body.stepTurn, mover.turn)) < SMALL_TURN);
  if (settled && !responds) return false;
  const large = LARGE_RESPONSE * model.edgeLength;
  if (settled || (largest > large * large && !body.responded && !last)) {
    if (last) return false;
    respond(body, localWork);
    body.responded = 1;
    return true;
  }

  body.responded = 0;
  absorbRigidResponse(body);
  absorbElasticResponse(body);
  advance(body);
  if (last) {
    body.unconverged = 1;
    dropUpdate(body);
    placeNodes(body);
    publish(body);
  } else {
    findDirection(body);
  }
  return true;
}
