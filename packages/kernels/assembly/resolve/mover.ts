import { inverse, rotate, toNode } from "../math/rotation";
import { add, at, combine, cross, floatAt, from, least, mul, sub, sumOfFour, sums, zero } from "../math/vector";

/** Each node has eight modes: for each of x, y and z, two vectors of four modes. */
export const MODE_VECTORS: i32 = 6;

/**
 * Anything that contact pushes, and the answer to "how far does it move under these forces?". The answer is exact
 * for rigid motion and the softest modes, and one number for each node stands in for the rest. All is in world axes.
 * @shared
 */
@unmanaged
export class Mover {
  /** The centre of rotation as the step begins. */
  originX: f64;
  originY: f64;
  originZ: f64;
  /** How the origin would move, and a rigid body would turn, in this step. All other moves are relative to this. */
  travel: v128;
  spin: v128;
  /** How far the centre has moved under the forces in `applied`. */
  centre: v128;
  /** Shift for each newton, and the columns of turn for each newton metre. */
  mobility: v128;
  turningX: v128;
  turningY: v128;
  turningZ: v128;
  /** The response to the forces that are not in `applied` yet. */
  shift: v128;
  turn: v128;
  lowModes: v128;
  highModes: v128;
  /** The sums of all contact forces on a rigid body, and of their moments. */
  netForce: v128;
  netTorque: v128;
  /** The same for the forces that only stand in for the rigid engine's own. */
  mirroredForce: v128;
  mirroredTorque: v128;
  /** The scaling of the coarse coordinates, and how many vectors of them it has: none unless it yields. */
  rootMobility: v128;
  rootX: v128;
  rootY: v128;
  rootZ: v128;
  width: i32;

  // A soft body's nodes.
  nodeCount: i32;
  /** Positions as the step begins, from the origin. */
  start: usize;
  /** Moves under the forces in `applied`, and those plus each node's own response to the rest. */
  move: usize;
  reach: usize;
  /** From the centre to each node, in the shape that the present proposal sets out from. */
  arms: usize;
  force: usize;
  applied: usize;
  /** Two sums of each node's weights: in the contacts that are counted, and in all. */
  shares: usize;
  compliance: usize;
  masses: usize;
  /** The compliance is corrected by this factor as true responses are seen, up to `leverSquared` / mass. */
  complianceScale: f32;
  leverSquared: f32;
  /** The body's `trust` as its node rotations have it. */
  softness: f32;
  /** Multiplies the compliance: below 1 for the last update of a step. */
  relaxation: f32;
  /** The modes in each node's own axes, or 0. */
  modes: usize;
  /** A node's axes are the body's `rotation` after its three columns in `rotations`, where that is not 0. */
  rotations: usize;
  rotation: v128;
  /** How many contacts and attachments bear a force. */
  loaded: i32;
  /** How many ties hold it. */
  tied: i32;
  /** Set where any of them acts on something that yields. */
  trading: i32;
  /** Set where its island bears on something that does not yield, or is pinned. */
  grounded: i32;
}

/** @inline */
export function nodeCompliance(mover: Mover, node: i32): f32 {
  const scaled = mover.softness * mover.complianceScale * floatAt(mover.compliance, node);
  return mover.relaxation * least(scaled, mover.leverSquared / floatAt(mover.masses, node));
}

/** From the centre to a node, where the step takes them. @inline */
export function nodeArm(mover: Mover, node: i32): v128 {
  return sub(add(at(mover.start, node), at(mover.move, node)), mover.centre);
}

/** From the axes of the world to those of a node, in which its modes are kept. @inline */
export function toModeAxes(mover: Mover, node: i32, v: v128): v128 {
  const inFrame = rotate(inverse(mover.rotation), v);
  return mover.rotations ? toNode(mover.rotations, node, inFrame) : inFrame;
}

/** @inline */
export function turnUnder(mover: Mover, torque: v128): v128 {
  return combine(mover.turningX, mover.turningY, mover.turningZ, torque);
}

/** @inline */
export function rigidResponse(mover: Mover, arm: v128): v128 {
  return add(mover.shift, cross(mover.turn, arm));
}

/** The move of a point with the mode `rows` under the mover's present amplitudes. @inline */
export function modalResponse(mover: Mover, rows: usize): v128 {
  const low = mover.lowModes;
  const high = mover.highModes;
  const x = add(mul(at(rows, 0), low), mul(at(rows, 1), high));
  const y = add(mul(at(rows, 2), low), mul(at(rows, 3), high));
  return sums(x, y, add(mul(at(rows, 4), low), mul(at(rows, 5), high)));
}

/** @inline */
export function exciteModes(mover: Mover, rows: usize, force: v128): void {
  mover.lowModes = add(mover.lowModes, combine(at(rows, 0), at(rows, 2), at(rows, 4), force));
  mover.highModes = add(mover.highModes, combine(at(rows, 1), at(rows, 3), at(rows, 5), force));
}

/** @inline */
export function modalWork(mover: Mover): f32 {
  return sumOfFour(add(mul(mover.lowModes, mover.lowModes), mul(mover.highModes, mover.highModes)));
}

/** @inline */
export function modesOf(mover: Mover, node: i32): usize {
  return from(mover.modes, MODE_VECTORS * node);
}

export function forgetResponse(mover: Mover): void {
  mover.shift = zero();
  mover.turn = zero();
  mover.lowModes = zero();
  mover.highModes = zero();
}
