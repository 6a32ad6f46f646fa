// Minimises inertia plus internal energy, less the work of the contact forces as they stand.

import { forcePass } from "../elastic/forces";
import { inverse, rotate } from "../math/rotation";
import {
  add,
  add3,
  addScaled,
  at,
  clamp,
  clear,
  copy,
  cross,
  dot,
  floatAt,
  most,
  put,
  scale,
  sub,
  zero,
} from "../math/vector";
import { forgetResponse, turnUnder } from "../resolve/mover";
import { isClosing, relaxUpdate } from "./closing";
import { balanceForces, measureInertia, moveFrame, placeNodes } from "./frame";
import { accumulate, applyInverseHessian, innerProduct, pastGradientChange, pastStep, rememberPair } from "./hessian";
import { Body } from "./records";
import { findRotations } from "./rotations";

/** Tells the mover where the proposed update takes the nodes. */
export function publish(body: Body): void {
  const mover = body.mover;
  const rotation = body.rotation;
  const shift = body.stepShift;
  const turn = body.stepTurn;
  let farthest: f32 = 0;
  for (let node = 0, count = mover.nodeCount; node < count; node++) {
    const direction = at(body.direction, node);
    const rigid = add(shift, cross(turn, at(mover.arms, node)));
    const proposed = add3(at(body.moved, node), rigid, rotate(rotation, direction));
    put(mover.move, node, proposed);
    put(mover.reach, node, proposed);
    put(mover.applied, node, at(mover.force, node));
    farthest = most(farthest, dot(proposed, proposed) + dot(at(body.displacement, node), at(body.displacement, node)));
  }
  body.farthest = farthest;
  mover.centre = add(body.shift, shift);
  forgetResponse(mover);
}

/** The forces of inertia and contact on each node, in the frame's axes. */
function findOuterForces(body: Body): void {
  const back = inverse(body.rotation);
  const stiffness: f32 = 1 / body.mover.leverSquared;
  for (let node = 0; node < body.model.nodeCount; node++) {
    const shortfall = sub(at(body.goal, node), at(body.moved, node));
    const force = addScaled(at(body.mover.force, node), shortfall, stiffness * floatAt(body.model.masses, node));
    put(body.residual, node, rotate(back, force));
  }
}

export function dropUpdate(body: Body): void {
  clear(body.direction, body.model.nodeCount);
  body.stepShift = zero();
  body.stepTurn = zero();
  body.decrement = 0;
  body.relaxed = 0;
  body.mover.relaxation = 1;
}

/** Takes back the turn that the contact forces owe to the change of their lever arms. */
function keepFirstArms(body: Body): void {
  const mover = body.mover;
  let torque = zero();
  for (let node = 0; node < mover.nodeCount; node++) {
    torque = add(torque, cross(sub(at(mover.start, node), at(mover.arms, node)), at(mover.force, node)));
  }
  body.stepTurn = add(body.stepTurn, turnUnder(mover, torque));
}

/** Proposes the quasi-Newton update. The internal forces have no rigid part, so their rounding is kept out of it. */
export function findDirection(body: Body): void {
  const count = body.model.nodeCount;
  dropUpdate(body);
  placeNodes(body);
  if (!body.driven) {
    findOuterForces(body);
    balanceForces(body, body.residual, true);
    if (body.violent) keepFirstArms(body);
    accumulate(body.residual, body.gradient, -1, count);
    balanceForces(body, body.residual, false);
    copy(body.direction, body.residual, count);
    applyInverseHessian(body, body.direction);
    body.decrement = innerProduct(body.direction, body.residual, count);
  }
  if (!isFinite<f32>(body.decrement + dot(body.stepShift, body.stepShift) + dot(body.stepTurn, body.stepTurn))) {
    body.failed = 1;
    dropUpdate(body);
    clear(body.moved, count);
    clear(body.mover.arms, count);
  }
}

/** Publishes a fresh update, relaxed where it is likely to be the last. */
export function propose(body: Body): void {
  if (isClosing(body)) relaxUpdate(body);
  publish(body);
}

/**
 * Takes the rigid part of the update whole, as a true rotation, and goes along the elastic part as far as the energy
 * falls. Returns whether it went all the way. The modelled response to contact may have dented the body further than
 * its forces would, at an energy of up to `overshoot`. Where the dents are `gentle`, that is no reason to stop short.
 */
export function advance(body: Body, overshoot: f32, gentle: bool): bool {
  const model = body.model;
  const count = model.nodeCount;
  const direction = body.direction;
  const stiffness: f32 = 1 / body.mover.leverSquared;
  const step = pastStep(body, body.pairCount);
  const gradientChange = pastGradientChange(body, body.pairCount);
  copy(body.work, body.residual, count);
  moveFrame(body, body.stepShift, body.stepTurn);
  placeNodes(body);
  findOuterForces(body);
  let curvature: f32 = 0;
  let longest: f32 = 0;
  for (let node = 0; node < count; node++) {
    const square = dot(at(direction, node), at(direction, node));
    curvature += stiffness * floatAt(model.masses, node) * square;
    longest = most(longest, square);
  }
  const outerWork = innerProduct(body.residual, direction, count);
  const slope = innerProduct(body.gradient, direction, count) - outerWork;
  const before = body.elasticEnergy + body.viscousEnergy;
  copy(gradientChange, body.gradient, count);
  copy(step, body.displacement, count);

  let share = clamp((4 * model.radius) / sqrt<f32>(longest), 0, 1);
  for (let attempt = 0; ; attempt++) {
    for (let node = 0; node < count; node++)
      put(body.displacement, node, addScaled(at(step, node), at(direction, node), share));
    forcePass(body, false);
    const rise =
      <f32>(body.elasticEnergy + body.viscousEnergy - before) + share * (0.5 * share * curvature - outerWork);
    if (rise <= (gentle ? overshoot : 0) || share === 0) break;
    // Near the minimum the energies differ by less than their rounding, and the slope is the better judge.
    const newSlope = innerProduct(body.gradient, direction, count) + share * curvature - outerWork;
    if (rise < 1e-3 * abs<f32>(<f32>before) && newSlope < abs<f32>(slope)) break;
    const parabola: f32 = (-0.5 * slope * share) / (rise - slope * share);
    share = attempt < 8 && slope < 0 ? share * clamp(isNaN<f32>(parabola) ? 0 : parabola, 0.1, 0.5) : 0;
  }

  for (let node = 0; node < count; node++) {
    const taken = scale(at(direction, node), share);
    const internal = sub(at(body.gradient, node), at(gradientChange, node));
    put(step, node, taken);
    put(gradientChange, node, addScaled(internal, taken, stiffness * floatAt(model.masses, node)));
  }
  rememberPair(body, body.work, share, overshoot);
  measureInertia(body);
  body.iterations++;
  if (body.iterations % 3 === 0 || !body.rotated || body.trust < 0.7 * body.mover.softness) findRotations(body);
  return share === 1;
}
