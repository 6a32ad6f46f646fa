import type { SparsePattern } from "./graph.ts";

/** Parts of up to this many nodes are left to the greedy order. */
const LEAF_NODES = 20;
const MOST_PLANES = 128;

/** The normals of the cutting planes: the axes and the diagonals of a cube's faces. */
const NORMALS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, -1, 0],
  [1, 0, -1],
  [0, 1, -1],
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
];

/** Each node's height along a normal, and the least height among it and its neighbours. */
interface Sweep {
  readonly height: Float32Array;
  readonly reach: Float32Array;
}

/** The nodes at or above `level` that reach below it separate those below from those above. */
interface Cut {
  sweep: Sweep | undefined;
  level: number;
  cost: number;
}

function sweepAlong([x, y, z]: number[], { rowStarts, columns }: SparsePattern, positions: ArrayLike<number>): Sweep {
  const height = new Float32Array(rowStarts.length - 1);
  for (let node = 0; node < height.length; node++) {
    height[node] = x * positions[3 * node] + y * positions[3 * node + 1] + z * positions[3 * node + 2];
  }
  const reach = height.slice();
  for (let node = 0; node < height.length; node++) {
    for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++) {
      if (height[columns[at]] < reach[node]) reach[node] = height[columns[at]];
    }
  }
  return { height, reach };
}

/** Tries evenly spaced planes for a small separator between two large sides. */
function improveCut(best: Cut, part: number[], sweep: Sweep, counts: Int32Array): void {
  const { height, reach } = sweep;
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < part.length; i++) {
    if (height[part[i]] < low) low = height[part[i]];
    if (height[part[i]] > high) high = height[part[i]];
  }
  const planes = Math.min(MOST_PLANES, part.length >> 1) | 1;
  const spacing = (high - low) / planes;
  if (!(spacing > 0)) return;
  // The planes lie between the layers of a regular grid, not on them, where rounding would decide.
  const first = low + spacing / Math.PI;
  counts.fill(0);
  for (let i = 0; i < part.length; i++) {
    counts[2 * Math.ceil((height[part[i]] - first) / spacing)]++;
    counts[2 * Math.max(0, Math.ceil((reach[part[i]] - first) / spacing)) + 1]++;
  }
  for (let plane = 0, below = 0, reaching = 0; plane < planes; plane++) {
    below += counts[2 * plane];
    reaching += counts[2 * plane + 1];
    const cost = (reaching - below + 1) / (below * (part.length - reaching));
    if (cost < best.cost) Object.assign(best, { sweep, level: first + plane * spacing, cost });
  }
}

/**
 * Geometric nested dissection. Returns 1 for the nodes of the separators and 0 for those of the parts between them.
 * Ordering all the separators together by minimum fill beats their nested order, above all in slender meshes.
 */
export function dissect(pattern: SparsePattern, positions: ArrayLike<number>): Uint8Array {
  const stages = new Uint8Array(pattern.rowStarts.length - 1);
  const sweeps = NORMALS.map((normal) => sweepAlong(normal, pattern, positions));
  const counts = new Int32Array(2 * (MOST_PLANES + 3));
  const split = (part: number[], depth: number): void => {
    if (part.length <= LEAF_NODES || depth === 64) return;
    const cut: Cut = { sweep: undefined, level: 0, cost: Infinity };
    for (const sweep of sweeps) improveCut(cut, part, sweep, counts);
    if (!cut.sweep) return;
    const { height, reach } = cut.sweep;
    const [below, separator, above]: number[][] = [[], [], []];
    for (const node of part)
      (height[node] < cut.level ? below : reach[node] < cut.level ? separator : above).push(node);
    for (const node of separator) stages[node] = 1;
    split(below, depth + 1);
    split(above, depth + 1);
  };
  split([...stages.keys()], 0);
  return stages;
}
