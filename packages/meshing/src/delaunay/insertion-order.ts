import { TripleIndex } from "../math/triple-index.ts";

const BITS = 10;

/** Spreads the ten low bits of a number to every third place. */
function spreadBits(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** Sorts along a Z-order curve. Points that share a cell, as in a tight cluster, are sorted again within it. */
function sortAlongCurve(points: Float64Array, order: Int32Array): void {
  const low = [Infinity, Infinity, Infinity];
  let size = 0;
  for (let axis = 0; axis < 3; axis++) {
    for (const point of order) low[axis] = Math.min(low[axis], points[3 * point + axis]);
    for (const point of order) size = Math.max(size, points[3 * point + axis] - low[axis]);
  }
  if (size === 0) return;
  // A key holds the cell above the place in the old order, which a double has room for.
  const keys = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) {
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      cell |= spreadBits(((points[3 * order[i] + axis] - low[axis]) / size) * ((1 << BITS) - 1)) << axis;
    }
    keys[i] = cell * order.length + i;
  }
  keys.sort();
  const old = order.slice();
  for (let i = 0; i < order.length; i++) order[i] = old[keys[i] % order.length];
  for (let start = 0, end = 1; end <= order.length; end++) {
    if (end < order.length && Math.floor(keys[end] / order.length) === Math.floor(keys[start] / order.length)) continue;
    if (end - start > 32) sortAlongCurve(points, order.subarray(start, end));
    start = end;
  }
}

/**
 * The distinct points, in rounds that grow eightfold. Each round is a seeded random sample, which keeps cavities
 * small, and is sorted in space, which keeps the walk from one point to the next short.
 */
export function insertionOrder(points: Float64Array): Int32Array {
  const order = distinctPoints(points);
  for (let i = order.length - 1, seed = 1; i > 0; i--) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    const j = Math.floor((seed / 0x100000000) * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  for (let end = order.length; end > 16; end >>= 3) sortAlongCurve(points, order.subarray(end >> 3, end));
  return order;
}

/** The first index of each position. */
function distinctPoints(points: Float64Array): Int32Array {
  const words = new Int32Array(points.buffer, points.byteOffset, 2 * points.length);
  const coordinates = new TripleIndex(points.length);
  const positions = new TripleIndex(points.length / 3);
  const id = (i: number): number => (points[i] === 0 ? -1 : coordinates.add(words[2 * i], words[2 * i + 1], 0));
  const distinct = new Int32Array(points.length / 3);
  for (let point = 0; point < distinct.length; point++) {
    const known = positions.count;
    if (positions.add(id(3 * point), id(3 * point + 1), id(3 * point + 2)) === known) distinct[known] = point;
  }
  return distinct.subarray(0, positions.count);
}
