import { cubeRoot, type SparsePattern } from "@pliant/linalg";

/** Cuts `nodes` into boxes of about `size` nodes, as near to cubes as may be, and labels each box by one of its nodes. */
function cutIntoBoxes(nodes: Uint32Array, positions: Float64Array, size: number, boxOf: Uint32Array): void {
  const boxes = Math.round(nodes.length / size);
  if (boxes > 1) {
    const sorted = [0, 1, 2].map((axis) =>
      new Float32Array(nodes.length).map((_, i) => positions[3 * nodes[i] + axis]).sort(),
    );
    // Between quantiles, since a thin limb must not decide the shape of the bulk's boxes.
    const margin = nodes.length >> 4;
    const extents = sorted.map((values) => values[nodes.length - 1 - margin] - values[margin]);
    const longest = Math.max(...extents);
    const axis = extents.indexOf(longest);
    const ideal = longest * cubeRoot(boxes / (extents[0] * extents[1] * extents[2]));
    const slices = Math.max(2, Math.min(boxes, Math.round(ideal)));
    const target = Math.round((nodes.length * (slices >> 1)) / slices);
    // A layer of a regular grid stays whole, on the side that leaves the cut nearer its target.
    const level = sorted[axis][target];
    const layerGoesBelow = sorted[axis].lastIndexOf(level) + 1 - target < target - sorted[axis].indexOf(level);
    const isBelow = (node: number): boolean => {
      const height = Math.fround(positions[3 * node + axis]);
      return height === level ? layerGoesBelow : height < level;
    };
    const sides = [nodes.filter(isBelow), nodes.filter((node) => !isBelow(node))];
    if (sides.every((side) => side.length > 0)) {
      for (const side of sides) cutIntoBoxes(side, positions, size, boxOf);
      return;
    }
  }
  for (const node of nodes) boxOf[node] = nodes[0];
}

/**
 * Groups the nodes into compact aggregates of about `size`, and returns the number of each node's. An aggregate is
 * connected, so that two fingers in one box can move apart.
 */
export function aggregateNodes(
  { rowStarts, columns }: SparsePattern,
  positions: Float64Array,
  size: number,
): Uint32Array {
  const leader = new Uint32Array(positions.length / 3).map((_, node) => node);
  const boxOf = new Uint32Array(leader.length);
  cutIntoBoxes(leader, positions, size, boxOf);

  const members = new Uint32Array(leader.length).fill(1);
  const find = (start: number): number => {
    let node = start;
    for (; leader[node] !== node; node = leader[node]) leader[node] = leader[leader[node]];
    return node;
  };
  const joinWhere = (belong: (a: number, b: number) => boolean): void => {
    for (let node = 0; node < leader.length; node++) {
      for (let at = rowStarts[node]; columns[at] < node; at++) {
        const a = find(columns[at]);
        const b = find(node);
        if (a === b || !belong(a, b)) continue;
        leader[b] = a;
        members[a] += members[b];
      }
    }
  };
  joinWhere((a, b) => boxOf[a] === boxOf[b]);
  joinWhere((a, b) => Math.min(members[a], members[b]) < size / 4);

  let count = 0;
  const numbers = leader.map((root, node) => (root === node ? count++ : 0));
  return numbers.map((_, node) => numbers[find(node)]);
}
