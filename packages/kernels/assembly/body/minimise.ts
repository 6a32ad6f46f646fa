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
  splat,
  sub,
  vector,
  zero,
} from "../math/vector";
import { forgetResponse } from "../resolve/mover";
import { balanceForces, inverseMass, measureInertia, moveFrame, moveOf, overWorldInertia } from "./frame";
import { accumulate, applyInverseHessian, innerProduct, pastGradientChange, pastStep, rememberPair } from "./hessian";
import { Body } from "./records";
import { findRotations } from "./rotations";

/** Tells the mover where the proposed update takes the nodes, and how further forces would move them. */
export function publish(body: Body): void {
  const mover = body.mover;
  const square = mover.leverSquared;
  for (let node = 0; node < body.model.nodeCount; node++) {
    const move = body.driven
      ? add(at(body.goal, node), rotate(body.rotation, at(body.direction, node)))
      : moveOf(body, node, at(body.direction, node));
    const arm = body.driven ? at(mover.start, node) : sub(add(at(mover.start, node), move), body.shift);
    const proposed = add3(move, body.stepShift, cross(body.stepTurn, arm));
    put(mover.move, node, proposed);
    put(mover.reach, node, proposed);
  }
  copy(mover.applied, mover.force, mover.nodeCount);
  mover.centre = add(body.shift, body.stepShift);
  mover.rotation = body.rotation;
  mover.mobility = splat(square * inverseMass(body));
  mover.turningX = overWorldInertia(body, vector(square, 0, 0));
  mover.turningY = overWorldInertia(body, vector(0, square, 0));
  mover.turningZ = overWorldInertia(body, vector(0, 0, square));
  forgetResponse(mover);
}

/** The forces of inertia and contact on each node, in the frame's axes. */
function findOuterForces(body: Body): void {
  const back = inverse(body.rotation);
  const stiffness: f32 = 1 / body.mover.leverSquared;
  for (let node = 0; node < body.model.nodeCount; node++) {
    const shortfall = sub(at(body.goal, node), moveOf(body, node, zero()));
    const force = addScaled(at(body.mover.force, node), shortfall, stiffness * floatAt(body.model.masses, node));
    put(body.residual, node, rotate(back, force));
  }
}

export function dropUpdate(body: Body): void {
  clear(body.direction, body.model.nodeCount);
  body.stepShift = zero();
  body.stepTurn = zero();
  body.decrement = 0;
}

/** Proposes the quasi-Newton update. The internal forces have no rigid part, so their rounding is kept out of it. */
export function findDirection(body: Body): void {
  const count = body.model.nodeCount;
  dropUpdate(body);
  if (!body.driven) {
    findOuterForces(body);
    balanceForces(body, body.residual, true);
    accumulate(body.residual, body.gradient, -1, count);
    balanceForces(body, body.residual, false);
    copy(body.direction, body.residual, count);
    applyInverseHessian(body, body.direction);
    body.decrement = innerProduct(body.direction, body.residual, count);
    body.largestDecrement = most(body.largestDecrement, body.decrement);
  }
  if (!isFinite<f32>(body.decrement + dot(body.stepShift, body.stepShift) + dot(body.stepTurn, body.stepTurn))) {
    body.failed = 1;
    dropUpdate(body);
    clear(body.mover.move, count);
    clear(body.mover.reach, count);
    return;
  }
  publish(body);
}

/**
 * Takes the rigid part of the update whole, as a true rotation, and goes along the elastic part as far as the energy
 * falls. Returns the share of the elastic part that it took.
 */
export function advance(body: Body): f32 {
  const model = body.model;
  const count = model.nodeCount;
  const direction = body.direction;
  const stiffness: f32 = 1 / body.mover.leverSquared;
  const step = pastStep(body, body.pairCount);
  const gradientChange = pastGradientChange(body, body.pairCount);
  moveFrame(body, body.stepShift, body.stepTurn);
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
    if (rise <= 0 || share === 0) break;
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
  rememberPair(body);
  measureInertia(body);
  body.iterations++;
  if (body.pairCount % 3 === 0 || !body.rotated) findRotations(body);
  return share;
}
