import { add, copy, lengthOf, most } from "../math/vector";
import { modalWork } from "../resolve/mover";
import { startMinimising } from "./begin";
import { isSettled } from "./closing";
import { placeNodes } from "./frame";
import { toleranceShare } from "./held";
import { innerProduct } from "./hessian";
import { advance, dropUpdate, findDirection, propose, publish } from "./minimise";
import { Body, Freedom } from "./records";
import { absorbRigidResponse, correctCompliance, respond, weighResponse } from "./response";

/** A turn below this angle needs no second look at the lever arms. */
const SMALL_TURN: f32 = 0.02;
/** The modelled response to contact is good enough below this share of an edge. */
const SMALL_RESPONSE: f32 = 0.006;
/** Above this share of an edge, it is replaced by the true response before the body goes on. */
const LARGE_RESPONSE: f32 = 0.02;
/** Contact jolts a body that it moves by this share of an edge more than in the last step. */
const JOLT: f32 = 0.004;
/** Above this share of rigid motion in its response, a body rebounds within a step, where BDF2 would gain energy. */
const HARD: f32 = 0.7;

/** Takes back the forces that contact has added since the proposal. */
function rewind(body: Body): void {
  copy(body.mover.force, body.mover.applied, body.model.nodeCount);
  body.rewound = 1;
}

/** Starts the step again by backward Euler, where a body meets contact too abruptly for BDF2. */
function restartsAtImpact(body: Body): bool {
  const mover = body.mover;
  const model = body.model;
  const rigidMove = lengthOf(mover.shift) + lengthOf(mover.turn) * model.radius;
  if (body.iterations > 0 || model.freedom !== Freedom.Free || body.driven) return false;
  if (!(rigidMove > JOLT * model.edgeLength)) return false;
  body.jolted = 1;
  const share = body.rigidWork / (body.rigidWork + body.localWork + modalWork(mover));
  if (share > HARD || share < 0.7 * HARD) body.hard = share > HARD ? 1 : 0;
  // A tie goes on pulling after the body has swung round, and on its first lever arm it would spin the body up.
  if (rigidMove > 0.4 * model.radius && !mover.tied) body.violent = 1;
  if (body.euler || !(body.hard || body.violent)) return false;
  body.euler = 1;
  rewind(body);
  startMinimising(body);
  return true;
}

/** Takes the net update, which keeps all contacts closed, and proposes the next unless this is the `last`. */
function goDownhill(body: Body, gentle: bool, last: bool): void {
  const model = body.model;
  const mover = body.mover;
  const telling = !body.relaxed && body.localWork > 0.3 * body.decrement;
  const softness = mover.softness;
  const overshoot: f32 = (0.5 * body.localWork * mover.complianceScale * model.meanCompliance) / model.heldCompliance;
  absorbRigidResponse(body);
  copy(body.direction, body.work, model.nodeCount);
  const whole = advance(body, overshoot, gentle);
  if (last) {
    body.unconverged = 1;
    dropUpdate(body);
    placeNodes(body);
    publish(body);
    return;
  }
  findDirection(body);
  // Where the response was most of the update, the next one is what the model got wrong.
  if (whole && telling) {
    correctCompliance(body, softness + innerProduct(body.direction, body.pending, model.nodeCount) / body.localWork);
  }
  propose(body);
}

/** Returns whether the body's proposal changed, so that contact must look again. After the `last` round it cannot. */
export function iterate(body: Body, islandLeniency: f32, last: bool): bool {
  if (body.failed) return false;
  const model = body.model;
  const mover = body.mover;
  const leniency = islandLeniency * toleranceShare(body);
  weighResponse(body);
  const small = leniency * SMALL_RESPONSE * model.edgeLength;
  const responds = body.response > small * small;
  if (body.relaxed && !last && (responds || !isSettled(body, leniency))) {
    // The relaxed update will not be the last after all, so contact answers the whole one.
    body.quiet = 0;
    rewind(body);
    findDirection(body);
    publish(body);
    return true;
  }
  if (!body.relaxed && restartsAtImpact(body)) return true;
  body.largestDecrement = most(body.largestDecrement, body.decrement);
  const settled = body.driven || (isSettled(body, leniency) && lengthOf(add(body.stepTurn, mover.turn)) < SMALL_TURN);
  if (settled && (!responds || last)) return false;
  const large = leniency * LARGE_RESPONSE * model.edgeLength;
  if (!body.relaxed && (settled || (body.response > large * large && !body.responded && !last))) {
    respond(body);
    body.responded = 1;
    return true;
  }

  body.responded = 0;
  goDownhill(body, body.response < large * large, last);
  return true;
}
