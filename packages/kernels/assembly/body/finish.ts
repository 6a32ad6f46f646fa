// The end of a step: velocities, history, and the state in the user's float64 arrays.

import { inverse, rotate } from "../math/rotation";
import {
  add,
  addAt,
  addScaled,
  allW,
  at,
  cross,
  dot,
  floatAt,
  intAt,
  most,
  put,
  scale,
  sub,
  sumOfFour,
  xOf,
  yOf,
  zero,
  zOf,
} from "../math/vector";
import { rigidResponse } from "../resolve/mover";
import { steadyChange } from "./begin";
import { foresee, modalMove } from "./closing";
import { inverseMass, moveFrame, moveOf, overWorldInertia } from "./frame";
import { isLagging } from "./held";
import { accumulate } from "./hessian";
import { Body, Freedom } from "./records";
import { absorbRigidResponse } from "./response";

/** Sets the velocities and the history from the moves, and leaves the new lever arms in `work`. */
function findVelocities(body: Body): void {
  const model = body.model;
  const mover = body.mover;
  let fastest: f32 = 0;
  for (let node = 0; node < model.nodeCount; node++) {
    const move = moveOf(body, node, zero());
    const change = addScaled(scale(at(body.change, node), body.carry), sub(move, at(body.goal, node)), 1 / body.lever);
    const velocity = floatAt(model.compliance, node) > 0 ? add(at(body.coasting, node), change) : zero();
    const whole = add(mover.travel, move);
    put(body.work, node, add(at(mover.start, node), sub(move, body.shift)));
    put(body.change, node, change);
    put(body.lag, node, sub(scale(move, 1 / body.dt), velocity));
    put(body.velocity, node, velocity);
    fastest = most(fastest, dot(whole, whole));
  }
  body.speed = sqrt<f32>(fastest) / body.dt;
}

/**
 * Both methods brake a spin a little. In free flight this gives the body its angular momentum back. In contact it
 * does so after backward Euler, whose loss is h Σ m v' × v. The mean velocity moves to the frame.
 */
function keepMomentum(body: Body): void {
  const model = body.model;
  const arms = body.work;
  let momentum = zero();
  let meanChange = zero();
  let spin = zero();
  let loss = zero();
  for (let node = 0; node < model.nodeCount; node++) {
    const weighted = scale(at(body.velocity, node), floatAt(model.masses, node));
    momentum = add(momentum, weighted);
    meanChange = addScaled(meanChange, at(body.change, node), floatAt(model.masses, node));
    spin = add(spin, cross(at(arms, node), weighted));
  }
  const mean = scale(momentum, inverseMass(body));
  if (body.euler && body.supported) {
    for (let node = 0; node < model.nodeCount; node++) {
      loss = addScaled(
        loss,
        cross(sub(at(body.velocity, node), mean), at(body.coasting, node)),
        floatAt(model.masses, node),
      );
    }
  }
  const missing = body.supported ? scale(loss, -body.dt) : sub(body.spinTarget, spin);
  const turn = overWorldInertia(body, missing);
  // Backward Euler has handed out all of its impulse. BDF2 may carry on a smooth push only from what does not yield.
  const spent = body.euler && (body.jolted || body.unconverged || body.mover.trading);
  const handedOut = spent ? sub(scale(meanChange, inverseMass(body)), steadyChange(body)) : zero();
  const handedSpin = spent ? overWorldInertia(body, sub(spin, body.spinCoasting)) : zero();
  for (let node = 0; node < model.nodeCount; node++) {
    const arm = at(arms, node);
    addAt(body.velocity, node, sub(cross(turn, arm), mean));
    put(body.change, node, sub(at(body.change, node), add(handedOut, cross(handedSpin, arm))));
  }
  body.spinChange = spent ? zero() : sub(add(spin, missing), body.spinCoasting);
  body.velocityX += <f64>xOf(mean);
  body.velocityY += <f64>yOf(mean);
  body.velocityZ += <f64>zOf(mean);
}

/** What is left of each node's own response closes the last gaps. It moves the node and gives it no velocity. */
function closeGaps(body: Body): void {
  const model = body.model;
  const mover = body.mover;
  const back = inverse(body.rotation);
  let sum = zero();
  for (let node = 0; node < model.nodeCount; node++) {
    addAt(body.displacement, node, rotate(back, sub(at(mover.reach, node), at(mover.move, node))));
    sum = addScaled(sum, at(body.displacement, node), floatAt(model.masses, node));
  }
  const mean = scale(sum, inverseMass(body));
  for (let node = 0; node < model.nodeCount; node++)
    put(body.displacement, node, sub(at(body.displacement, node), mean));
  body.shift = add(body.shift, rotate(body.rotation, mean));
}

export function finishStep(body: Body): void {
  if (body.failed) return;
  const model = body.model;
  const mover = body.mover;
  const travel = mover.travel;
  body.supported = mover.loaded ? 1 : 0;
  body.grounded = body.supported & mover.grounded;
  if (!body.supported || !body.jolted) body.hard = 0;
  absorbRigidResponse(body);
  moveFrame(body, body.stepShift, body.stepTurn);
  accumulate(body.displacement, body.direction, 1, model.nodeCount);
  if (mover.modes && mover.loaded)
    for (let node = 0; node < model.nodeCount; node++) addAt(body.displacement, node, modalMove(body, node));
  findVelocities(body);
  if (model.freedom === Freedom.Free) keepMomentum(body);
  closeGaps(body);
  foresee(body);
  body.lagging = isLagging(body) ? 1 : 0;
  mover.originX += <f64>xOf(travel) + <f64>xOf(body.shift);
  mover.originY += <f64>yOf(travel) + <f64>yOf(body.shift);
  mover.originZ += <f64>zOf(travel) + <f64>zOf(body.shift);
  body.lastDt = body.dt;
  body.wasEuler = body.euler;
  if (
    !isFinite<f64>(
      mover.originX +
        mover.originY +
        mover.originZ +
        body.velocityX +
        body.velocityY +
        body.velocityZ +
        sumOfFour(body.rotation),
    )
  )
    body.failed = 1;
}

/** For a driven body: sets `move` to all of its response but the nodes' own, and adds the nodes' own in `reach`. */
export function finishDrivenStep(body: Body): void {
  const mover = body.mover;
  for (let node = 0; node < mover.nodeCount; node++) {
    let response = rigidResponse(mover, at(mover.start, node));
    if (mover.modes) response = add(response, rotate(body.rotation, modalMove(body, node)));
    addAt(mover.move, node, response);
    addAt(mover.reach, node, response);
  }
}

/** @inline */
function putTriple(array: usize, index: i32, x: f64, y: f64, z: f64): void {
  const slot = array + 24 * <usize>index;
  store<f64>(slot, x);
  store<f64>(slot, y, 8);
  store<f64>(slot, z, 16);
}

/** Writes the nodes that are not pinned, in the user's order. The rotation is in float64, where steel's sag shows. */
export function writeState(body: Body, positions: usize, velocities: usize): void {
  const model = body.model;
  const mover = body.mover;
  const qx = <f64>xOf(body.rotation);
  const qy = <f64>yOf(body.rotation);
  const qz = <f64>zOf(body.rotation);
  const qw = <f64>xOf(allW(body.rotation));
  const twice = 2 / (qx * qx + qy * qy + qz * qz + qw * qw);
  for (let node = 0; node < model.nodeCount; node++) {
    if (floatAt(model.compliance, node) === 0) continue;
    const rest = model.exactRest + 24 * <usize>node;
    const displacement = at(body.displacement, node);
    const velocity = at(body.velocity, node);
    const x = load<f64>(rest) - <f64>xOf(model.pivot) + <f64>xOf(displacement);
    const y = load<f64>(rest, 8) - <f64>yOf(model.pivot) + <f64>yOf(displacement);
    const z = load<f64>(rest, 16) - <f64>zOf(model.pivot) + <f64>zOf(displacement);
    const tx = twice * (qy * z - qz * y + qw * x);
    const ty = twice * (qz * x - qx * z + qw * y);
    const tz = twice * (qx * y - qy * x + qw * z);
    const user = intAt(model.userNodes, node);
    putTriple(
      positions,
      user,
      mover.originX + (x + qy * tz - qz * ty),
      mover.originY + (y + qz * tx - qx * tz),
      mover.originZ + (z + qx * ty - qy * tx),
    );
    putTriple(
      velocities,
      user,
      body.velocityX + <f64>xOf(velocity),
      body.velocityY + <f64>yOf(velocity),
      body.velocityZ + <f64>zOf(velocity),
    );
  }
}
