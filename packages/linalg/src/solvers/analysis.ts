import { checkLength } from "./checks.ts";
import { dissect } from "./ordering/dissection.ts";
import { type EliminationTree, eliminationTree, postorder } from "./ordering/elimination-tree.ts";
import { invertOrder, type SparsePattern } from "./ordering/graph.ts";
import { minimumFill } from "./ordering/minimum-fill.ts";

/**
 * The layout of a block Cholesky factor as panels: runs of columns that share their rows. Nodes are named by their
 * place in `order`, and a panel comes straight after all the panels that update it.
 */
export interface CholeskyAnalysis {
  /** The nodes in the order of their elimination. */
  readonly order: Uint32Array;
  /** Panel `p` holds the columns from `nodeStarts[p]` up to `nodeStarts[p + 1] - 1`. */
  readonly nodeStarts: Uint32Array;
  /** The panel that holds each column. */
  readonly panelOf: Uint32Array;
  /** Panel `p` has the rows from `rows[rowStarts[p]]` up to `rows[rowStarts[p + 1] - 1]`, ascending, its own first. */
  readonly rowStarts: Uint32Array;
  readonly rows: Uint32Array;
  /** The blocks before each panel, when each is stored as a full rectangle. The last entry is their total. */
  readonly blockStarts: Uint32Array;
}

export interface AnalysisOptions {
  /** Where the nodes lie, `x0, y0, z0, x1, …`. They allow nested dissection, which leaves less fill in bulky meshes. */
  readonly positions?: ArrayLike<number>;
  /** With `positions`, dissects even where that leaves more fill, for parts that are independent. Default: false. */
  readonly alwaysDissect?: boolean;
  /** An order of elimination to use instead of searching for one. It is changed only in ways that keep its fill. */
  readonly order?: Uint32Array;
  /** The most nodes in a panel. Default 16. */
  readonly panelWidth?: number;
}

/** A column joins a panel if that stores no more than this many zero blocks: fewer panels make a faster solve. */
const PADDING = 6;

function bestTree(pattern: SparsePattern, { positions, alwaysDissect }: AnalysisOptions): EliminationTree {
  const count = pattern.rowStarts.length - 1;
  const greedy = eliminationTree(pattern, minimumFill(pattern, new Uint8Array(count)));
  if (!positions) return greedy;
  const dissected = eliminationTree(pattern, minimumFill(pattern, dissect(pattern, positions)));
  return alwaysDissect || dissected.blocks < greedy.blocks ? dissected : greedy;
}

/** Finds an order with little fill for a symmetric pattern, and lays out its factor. */
export function analyzeCholesky(pattern: SparsePattern, options: AnalysisOptions = {}): CholeskyAnalysis {
  const { positions, panelWidth = 16 } = options;
  const count = pattern.rowStarts.length - 1;
  checkLength("positions", positions, 3 * count);
  const given = options.order;
  if (given && (given.length !== count || given.toSorted().some((node, place) => node !== place))) {
    throw new RangeError(`order must name each of the ${count} nodes once.`);
  }
  const { order, parent, heights } = postorder(given ? eliminationTree(pattern, given) : bestTree(pattern, options));
  const panelOf = new Uint32Array(count);
  const [nodeStarts, rowStarts, blockStarts] = [[0], [0], [0]];
  for (let node = 0, panel = 0; node < count; node++) {
    panelOf[node] = panel;
    const width = node + 1 - nodeStarts[panel];
    const chained = node + 1 < count && parent[node] === node + 1;
    if (chained && width < panelWidth && width * (heights[node + 1] + 1 - heights[node]) <= PADDING) continue;
    const height = width - 1 + heights[node];
    nodeStarts.push(node + 1);
    rowStarts.push(rowStarts[panel] + height);
    blockStarts.push(blockStarts[panel++] + width * height);
  }

  const rank = invertOrder(order);
  const rows = new Uint32Array(rowStarts[rowStarts.length - 1]);
  const next = rowStarts.slice();
  for (let row = 0; row < count; row++) {
    const own = panelOf[row];
    rows[next[own]++] = row;
    for (let at = pattern.rowStarts[order[row]]; at < pattern.rowStarts[order[row] + 1]; at++) {
      let panel = panelOf[rank[pattern.columns[at]]];
      for (; panel < own && rows[next[panel] - 1] !== row; panel = panelOf[parent[nodeStarts[panel + 1] - 1]]) {
        rows[next[panel]++] = row;
      }
    }
  }
  return {
    order,
    panelOf,
    rows,
    nodeStarts: Uint32Array.from(nodeStarts),
    rowStarts: Uint32Array.from(rowStarts),
    blockStarts: Uint32Array.from(blockStarts),
  };
}
