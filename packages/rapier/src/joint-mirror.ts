// A Rapier joint as a few points that are held together, or along a direction.
import type * as Rapier from "@dimforge/rapier3d-compat";
import type { Coupling } from "@pliant/contact";
import { arcTangent, dot, multiplyQuaternions, rotateVector } from "@pliant/linalg";
import { Locks } from "./joint-kinds.ts";
import { readRotation, readVector, scratch } from "./rapier.ts";

/** The distance in metres between the points by which a joint holds an angle. */
const SPAN = 0.25;

const vectors = (count: number): Float64Array[] => Array.from({ length: count }, () => new Float64Array(3));

const UNITS = vectors(3).map((unit, axis) => unit.fill(1, axis, axis + 1));
/** The axes of the joint's first frame, and the points that lie `SPAN` along them from its second anchor. */
const [x, y, z, alongX, alongY] = vectors(5);
const AXES = [x, y, z];
const [anchor, slid, swung, normal] = vectors(4);
const bodyTurn = new Float64Array(4);
const frame = new Float64Array(4);

/** Writes where a point of a body is in the world, and leaves the body's rotation in `bodyTurn`. */
function placeAnchor(pose: Float64Array, local: Rapier.Vector, out: Float64Array): void {
  for (let i = 0; i < 4; i++) bodyTurn[i] = pose[3 + i];
  readVector(local, out);
  rotateVector(bodyTurn, out, out);
  for (let axis = 0; axis < 3; axis++) out[axis] += pose[axis];
}

function turnFrame(local: Rapier.Rotation): Float64Array {
  readRotation(local, frame);
  return multiplyQuaternions(bodyTurn, frame, frame);
}

function mirrorLimits(coupling: Coupling, joint: Rapier.UnitImpulseJoint, hinged: boolean, isSecond: boolean): void {
  const position = hinged ? arcTangent(dot(swung, z), dot(swung, y)) : dot(slid, x);
  for (let sign = 1; sign >= -1; sign -= 2) {
    const room = Math.max(0, sign * (position - (sign > 0 ? joint.limitsMin() : joint.limitsMax())));
    for (let axis = 0; axis < 3; axis++) normal[axis] = (isSecond ? sign : -sign) * (hinged ? z : x)[axis];
    coupling.addRigid("touch", hinged ? alongY : anchor, normal, hinged ? room * SPAN : room);
  }
}

function mirrorRope(coupling: Coupling, length: number, isSecond: boolean): void {
  const distance = Math.sqrt(dot(slid, slid));
  if (distance === 0) return;
  for (let axis = 0; axis < 3; axis++) normal[axis] = ((isSecond ? -1 : 1) * slid[axis]) / distance;
  coupling.addRigid("touch", anchor, normal, Math.max(0, length - distance));
}

const has = (locks: number, wanted: number): boolean => (locks & wanted) === wanted;

/**
 * @param first The pose of the joint's first body, and `second` that of its second.
 * @param isSecond Whether the coupling's first party is the joint's second body.
 */
export function mirrorJoint(
  world: Rapier.World,
  coupling: Coupling,
  joint: Rapier.ImpulseJoint,
  locks: number,
  first: Float64Array,
  second: Float64Array,
  isSecond: boolean,
): void {
  placeAnchor(second, joint.anchor2(scratch.vector), anchor);
  rotateVector(turnFrame(joint.frameX2(scratch.rotation)), UNITS[1], swung);
  placeAnchor(first, joint.anchor1(scratch.vector), slid);
  turnFrame(joint.frameX1(scratch.rotation));
  rotateVector(frame, UNITS[0], x);
  rotateVector(frame, UNITS[1], y);
  rotateVector(frame, UNITS[2], z);
  for (let axis = 0; axis < 3; axis++) {
    slid[axis] = anchor[axis] - slid[axis];
    alongX[axis] = anchor[axis] + SPAN * x[axis];
    alongY[axis] = anchor[axis] + SPAN * y[axis];
  }
  if (has(locks, Locks.Place)) coupling.addRigid("tie", anchor, x);
  else for (let axis = 0; axis < 3; axis++) if (locks & (1 << axis)) coupling.addRigid("guide", anchor, AXES[axis]);
  if (has(locks, Locks.TurnZ | Locks.Y)) coupling.addRigid("guide", alongX, y);
  if (has(locks, Locks.TurnY | Locks.Z)) coupling.addRigid("guide", alongX, z);
  if (has(locks, Locks.TurnX | Locks.Z)) coupling.addRigid("guide", alongY, z);
  if (locks & Locks.Rope) mirrorRope(coupling, world.impulseJoints.raw.jointLimitsMax(joint.handle, 0), isSecond);
  const unit = joint as Rapier.UnitImpulseJoint;
  if (unit.limitsEnabled?.()) mirrorLimits(coupling, unit, has(locks, Locks.X), isSecond);
}
