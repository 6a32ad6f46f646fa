import { each, type Task } from "../task.ts";

/** A hierarchy of boxes over triangles. Branch 0 is the root, and children come after their parent. */
export interface TriangleTree {
  /** Three points to a triangle, in the order of the leaves. */
  readonly corners: Float64Array;
  readonly branchCount: number;
  /** Two points to a branch: the low and the high corner of its box. */
  readonly boxes: Float64Array;
  /** The first of a branch's two adjacent children, or 0 for a leaf. */
  readonly children: Int32Array;
  /** The range of triangles below each branch. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

const LEAF_SIZE = 4;

/** Room for the branches that a depth-first walk has yet to visit. Halving space ends long before this depth. */
export const STACK_SIZE = 256;

/** Reorders a range so that the triangles below the middle of its longest axis come first, and returns where they end. */
function partition(order: Int32Array, centres: Float32Array, start: number, end: number): number {
  let [axis, longest, middle] = [0, 1e-7, Number.NaN];
  for (let candidate = 0; candidate < 3; candidate++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = start; i < end; i++) {
      const value = centres[3 * order[i] + candidate];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (high - low > longest) [axis, longest, middle] = [candidate, high - low, (low + high) / 2];
  }
  let split = start;
  for (let i = start; i < end; i++) {
    const t = order[i];
    if (centres[3 * t + axis] < middle) {
      order[i] = order[split];
      order[split++] = t;
    }
  }
  return split === start ? (start + end) >> 1 : split;
}

export function* buildTriangleTree(positions: Float64Array, triangles: Uint32Array): Task<TriangleTree> {
  const count = triangles.length / 3;
  const order = new Int32Array(count);
  const centres = new Float32Array(3 * count);
  yield* each(count, 8192, (t) => {
    order[t] = t;
    for (let i = 0; i < 9; i++)
      centres[3 * t + (i % 3)] += positions[3 * triangles[3 * t + ((i / 3) | 0)] + (i % 3)] / 3;
  });

  const children = new Int32Array(2 * count);
  const starts = new Int32Array(2 * count);
  const ends = new Int32Array(2 * count);
  ends[0] = count;
  let branchCount = 1;
  for (let branch = 0, work = 0; branch < branchCount; branch++) {
    const size = ends[branch] - starts[branch];
    if (size <= LEAF_SIZE) continue;
    const left = branchCount;
    branchCount += 2;
    children[branch] = left;
    starts[left] = starts[branch];
    ends[left] = starts[left + 1] = partition(order, centres, starts[branch], ends[branch]);
    ends[left + 1] = ends[branch];
    work += size;
    if (work > 8192) {
      work = 0;
      yield;
    }
  }

  const corners = new Float64Array(9 * count);
  yield* each(count, 8192, (t) => {
    for (let i = 0; i < 9; i++) corners[9 * t + i] = positions[3 * triangles[3 * order[t] + ((i / 3) | 0)] + (i % 3)];
  });
  const boxes = new Float64Array(6 * branchCount);
  yield* each(branchCount, 2048, (fromLast) => {
    const branch = branchCount - 1 - fromLast;
    const left = children[branch];
    const points = left ? boxes : corners;
    const end = left ? 6 * (left + 2) : 9 * ends[branch];
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = (left ? 6 * left : 9 * starts[branch]) + axis; i < end; i += 3) {
        low = Math.min(low, points[i]);
        high = Math.max(high, points[i]);
      }
      boxes[6 * branch + axis] = low;
      boxes[6 * branch + 3 + axis] = high;
    }
  });
  return { corners, branchCount, boxes, children, starts, ends };
}
