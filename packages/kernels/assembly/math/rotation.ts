// Rotations: unit quaternions as (x, y, z, w), and arrays of three columns for each node. @inline-all
import { add, add3, allW, at, combine, cross, dot, from, mul, scale, sub, sumOfFour, sums, zero } from "./vector";

export function identity(): v128 {
  return f32x4(0, 0, 0, 1);
}

export function inverse(q: v128): v128 {
  return mul(q, f32x4(-1, -1, -1, 1));
}

function unit(q: v128): v128 {
  return scale(q, 1 / sqrt<f32>(sumOfFour(mul(q, q))));
}

/** How far the rotation moves `v`. For a small rotation this keeps the digits that `rotate(q, v) - v` loses. */
export function swing(q: v128, v: v128): v128 {
  const half = cross(q, add(cross(q, v), mul(allW(q), v)));
  return add(half, half);
}

export function rotate(q: v128, v: v128): v128 {
  return add(v, swing(q, v));
}

/** The rotation `second` after `first`. */
export function compose(second: v128, first: v128): v128 {
  const axis = add3(mul(allW(second), first), mul(allW(first), second), cross(second, first));
  return unit(sub(axis, f32x4.replace_lane(zero(), 3, sumOfFour(mul(second, first)))));
}

/** The rotation by |angle| about `angle`, from the series of tan(θ/2). It levels off below half a turn. */
export function turnBy(angle: v128): v128 {
  const square = dot(angle, angle);
  return unit(f32x4.replace_lane(scale(angle, 0.5 + square * (1 / <f32>24 + square / 240)), 3, 1));
}

/** From a node's own axes to the body's. */
export function fromNode(rotations: usize, node: i32, v: v128): v128 {
  const columns = from(rotations, 3 * node);
  return combine(at(columns, 0), at(columns, 1), at(columns, 2), v);
}

export function toNode(rotations: usize, node: i32, v: v128): v128 {
  const columns = from(rotations, 3 * node);
  return sums(mul(at(columns, 0), v), mul(at(columns, 1), v), mul(at(columns, 2), v));
}
