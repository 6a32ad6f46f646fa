// The frame that follows a body, and the rigid motions that it takes out of the elastic solve.

import { compose, inverse, rotate, swing, turnBy } from "../math/rotation";
import {
  add,
  add3,
  addScaled,
  allX,
  allY,
  allZ,
  at,
  combine,
  cross,
  dot,
  floatAt,
  most,
  mul,
  put,
  scale,
  splat,
  sub,
  vector,
  xOf,
  yOf,
  zero,
  zOf,
} from "../math/vector";
import { turnUnder } from "../resolve/mover";
import { Body, Freedom } from "./records";

/** A node's position in the frame. @inline */
export function armOf(body: Body, node: i32): v128 {
  return add(sub(at(body.model.rest, node), body.model.pivot), at(body.displacement, node));
}

/** @inline */
export function inverseMass(body: Body): f32 {
  return body.model.freedom === Freedom.Free ? 1 / body.model.totalMass : 0;
}

/** The inverse inertia times a vector, in the frame's axes. @inline */
export function overInertia(body: Body, v: v128): v128 {
  return combine(body.inertiaX, body.inertiaY, body.inertiaZ, v);
}

export function overWorldInertia(body: Body, v: v128): v128 {
  return rotate(body.rotation, overInertia(body, rotate(inverse(body.rotation), v)));
}

/** How far a node has moved in this step, with `extra` added to its displacement. @inline */
export function moveOf(body: Body, node: i32, extra: v128): v128 {
  const deformed = add(sub(at(body.displacement, node), at(body.displacementBefore, node)), extra);
  return add3(body.shift, swing(body.turned, at(body.mover.start, node)), rotate(body.rotation, deformed));
}

export function moveFrame(body: Body, shift: v128, turn: v128): void {
  body.shift = add(body.shift, shift);
  if (body.model.freedom === Freedom.Fixed) return;
  body.turned = compose(turnBy(turn), body.turned);
  body.rotation = compose(body.turned, body.rotationBefore);
}

/** Inverts the inertia of the present shape over the turns that the pins allow. */
export function measureInertia(body: Body): void {
  const model = body.model;
  body.inertiaX = zero();
  body.inertiaY = zero();
  body.inertiaZ = zero();
  if (model.freedom === Freedom.Fixed) return;
  let x = zero();
  let y = zero();
  let z = zero();
  for (let node = 0; node < model.nodeCount; node++) {
    const arm = armOf(body, node);
    const weighted = scale(arm, floatAt(model.masses, node));
    x = sub(x, mul(weighted, allX(arm)));
    y = sub(y, mul(weighted, allY(arm)));
    z = sub(z, mul(weighted, allZ(arm)));
  }
  // Scaled to order 1, so that no determinant underflows, and padded for a body crushed to a line.
  const size = <f32>1 / (1e-9 * model.totalMass * model.radius * model.radius - xOf(x) - yOf(y) - zOf(z));
  const diagonal: f32 = 1 + 2e-7;
  x = addScaled(vector(diagonal, 0, 0), x, size);
  y = addScaled(vector(0, diagonal, 0), y, size);
  z = addScaled(vector(0, 0, diagonal), z, size);
  if (model.freedom === Freedom.Hinge) {
    const axis = model.hinge;
    const weighted = scale(axis, size / dot(axis, combine(x, y, z, axis)));
    body.inertiaX = mul(weighted, allX(axis));
    body.inertiaY = mul(weighted, allY(axis));
    body.inertiaZ = mul(weighted, allZ(axis));
    return;
  }
  const factor = size / dot(x, cross(y, z));
  body.inertiaX = scale(cross(y, z), factor);
  body.inertiaY = scale(cross(z, x), factor);
  body.inertiaZ = scale(cross(x, y), factor);
}

/**
 * Sets how the body answers forces rigidly. Turning it changes the moment of the contact forces by up to G = Σ |f| |r|
 * for each radian. Where that outweighs the inertia, the updates would overturn it, so they take G as a stiffness.
 */
function setMobility(body: Body, geometric: f32): void {
  const mover = body.mover;
  const square = mover.leverSquared;
  const x = overWorldInertia(body, vector(square, 0, 0));
  const y = overWorldInertia(body, vector(0, square, 0));
  const z = overWorldInertia(body, vector(0, 0, square));
  const excess = most(0, 2 * geometric - 0.5 / (xOf(x) + yOf(y) + zOf(z) + 1e-30));
  const a = addScaled(vector(1, 0, 0), x, excess);
  const b = addScaled(vector(0, 1, 0), y, excess);
  const c = addScaled(vector(0, 0, 1), z, excess);
  const factor: f32 = 1 / dot(a, cross(b, c));
  mover.rotation = body.rotation;
  mover.mobility = splat(square * inverseMass(body));
  mover.turningX = combine(x, y, z, scale(cross(b, c), factor));
  mover.turningY = combine(x, y, z, scale(cross(c, a), factor));
  mover.turningZ = combine(x, y, z, scale(cross(a, b), factor));
}

/** Finds each node's move and lever arm in the present shape. */
export function placeNodes(body: Body): void {
  const mover = body.mover;
  let geometric: f32 = 0;
  for (let node = 0, count = mover.nodeCount; node < count; node++) {
    const start = at(mover.start, node);
    const move = body.driven ? at(body.goal, node) : moveOf(body, node, zero());
    const arm = body.driven ? start : sub(add(start, move), body.shift);
    const force = at(mover.force, node);
    put(body.moved, node, move);
    put(mover.arms, node, arm);
    geometric += sqrt<f32>(dot(force, force) * dot(arm, arm));
  }
  setMobility(body, body.driven || body.violent ? 0 : geometric);
}

/** Takes out of `forces` what accelerates the body rigidly. With `keep`, adds that motion to the proposed update. */
export function balanceForces(body: Body, forces: usize, keep: bool): void {
  const model = body.model;
  if (model.freedom === Freedom.Fixed) return;
  let force = zero();
  let torque = zero();
  for (let node = 0; node < model.nodeCount; node++) {
    force = add(force, at(forces, node));
    torque = add(torque, cross(armOf(body, node), at(forces, node)));
  }
  const linear = scale(force, inverseMass(body));
  const angular = overInertia(body, torque);
  for (let node = 0; node < model.nodeCount; node++) {
    const acceleration = add(linear, cross(angular, armOf(body, node)));
    put(forces, node, addScaled(at(forces, node), acceleration, -floatAt(model.masses, node)));
  }
  if (!keep) return;
  body.stepShift = addScaled(body.stepShift, rotate(body.rotation, linear), body.mover.leverSquared);
  body.stepTurn = add(body.stepTurn, turnUnder(body.mover, rotate(body.rotation, torque)));
}

/** Takes the rigid motion out of `moves`, so that they carry no momentum. */
export function balanceMoves(body: Body, moves: usize): void {
  const model = body.model;
  if (model.freedom === Freedom.Fixed) return;
  let momentum = zero();
  let moment = zero();
  for (let node = 0; node < model.nodeCount; node++) {
    const weighted = scale(at(moves, node), floatAt(model.masses, node));
    momentum = add(momentum, weighted);
    moment = add(moment, cross(armOf(body, node), weighted));
  }
  const shift = scale(momentum, inverseMass(body));
  const turn = overInertia(body, moment);
  for (let node = 0; node < model.nodeCount; node++) {
    put(moves, node, sub(at(moves, node), add(shift, cross(turn, armOf(body, node)))));
  }
}
