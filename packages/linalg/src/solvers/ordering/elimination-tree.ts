import { invertOrder, type SparsePattern } from "./graph.ts";

/** The shape of a Cholesky factor. All but `order` is indexed by place in the order. */
export interface EliminationTree {
  readonly order: Uint32Array;
  /** The first row below the diagonal in each column, or the node count for a root. */
  readonly parent: Uint32Array;
  /** Blocks in each column, with the diagonal. */
  readonly heights: Uint32Array;
  readonly blocks: number;
}

/** Row i of the factor holds the columns on the paths from its neighbours up the tree to i. */
export function eliminationTree({ rowStarts, columns }: SparsePattern, order: Uint32Array): EliminationTree {
  const count = order.length;
  const rank = invertOrder(order);
  const parent = new Uint32Array(count).fill(count);
  const heights = new Uint32Array(count).fill(1);
  const lastRow = new Uint32Array(count);
  let blocks = count;
  for (let row = 0; row < count; row++) {
    for (let at = rowStarts[order[row]]; at < rowStarts[order[row] + 1]; at++) {
      for (let column = rank[columns[at]]; column < row && lastRow[column] !== row; column = parent[column]) {
        if (parent[column] === count) parent[column] = row;
        lastRow[column] = row;
        heights[column]++;
        blocks++;
      }
    }
  }
  return { order, parent, heights, blocks };
}

/**
 * The same factor with each subtree in one run, and each node straight after its tallest child.
 * Other siblings keep their order, so doing it twice changes nothing.
 */
export function postorder(tree: EliminationTree): EliminationTree {
  const count = tree.order.length;
  const sizes = new Uint32Array(count + 1).fill(1);
  const tallest = new Int32Array(count + 1).fill(-1);
  for (let node = 0; node < count; node++) {
    const above = tree.parent[node];
    sizes[above] += sizes[node];
    if (tallest[above] < 0 || tree.heights[node] >= tree.heights[tallest[above]]) tallest[above] = node;
  }
  const place = new Uint32Array(count + 1).fill(count);
  const freeEnd = place.slice();
  const [order, parent, heights] = [0, 1, 2].map(() => new Uint32Array(count));
  for (let node = count - 1; node >= 0; node--) {
    const above = tree.parent[node];
    if (tallest[above] === node && above < count) place[node] = place[above] - 1;
    else {
      place[node] = freeEnd[above] - 1;
      freeEnd[above] -= sizes[node];
    }
    freeEnd[node] = place[node] - (tallest[node] < 0 ? 0 : sizes[tallest[node]]);
    order[place[node]] = tree.order[node];
    parent[place[node]] = place[above];
    heights[place[node]] = tree.heights[node];
  }
  return { order, parent, heights, blocks: tree.blocks };
}
