import { BranchRecord } from "@pliant/kernels";

/** Splits a range of `order` at the mean of its centres, along the axis on which they spread most. */
function split(order: Uint32Array, centres: Float64Array, start: number, end: number): number {
  if (end - start < 2) return end;
  let [widest, axis, mean] = [-1, 0, 0];
  for (let candidate = 0; candidate < 3; candidate++) {
    let [low, high, sum] = [Infinity, -Infinity, 0];
    for (let i = start; i < end; i++) {
      const value = centres[3 * order[i] + candidate];
      low = Math.min(low, value);
      high = Math.max(high, value);
      sum += value;
    }
    if (high - low > widest) [widest, axis, mean] = [high - low, candidate, sum / (end - start)];
  }
  let middle = start;
  for (let i = start; i < end; i++) {
    const item = order[i];
    if (centres[3 * item + axis] >= mean) continue;
    order[i] = order[middle];
    order[middle++] = item;
  }
  return middle > start && middle < end ? middle : (start + end) >> 1;
}

/** The branches of a tree over the triangles, as the kernel lays them out, with their boxes left for it to fill. */
export function buildTree(positions: ArrayLike<number>, triangles: ArrayLike<number>): Int32Array {
  const count = triangles.length / 3;
  const centres = new Float64Array(3 * count);
  for (let i = 0; i < triangles.length; i++) {
    for (let axis = 0; axis < 3; axis++) centres[i - (i % 3) + axis] += positions[3 * triangles[i] + axis];
  }
  const order = new Uint32Array(count).map((_, i) => i);
  const ranges = count ? [[0, count]] : [];
  const children: number[] = [];
  for (const [start, end] of ranges) {
    let cuts = [0, 1, 2, 3, 4].map((n) => Math.min(start + n, end));
    if (end - start > 4) {
      const middle = split(order, centres, start, end);
      cuts = [start, split(order, centres, start, middle), middle, split(order, centres, middle, end), end];
    }
    for (let lane = 0; lane < 4; lane++) {
      const size = cuts[lane + 1] - cuts[lane];
      children.push(size > 1 ? ranges.push([cuts[lane], cuts[lane + 1]]) - 1 : size ? ~order[cuts[lane]] : 0);
    }
  }
  const stride = BranchRecord.size / 4;
  const branches = new Int32Array(stride * ranges.length);
  children.forEach((child, i) => {
    branches[stride * ((i >> 2) + 1) - 4 + (i & 3)] = child;
  });
  return branches;
}
