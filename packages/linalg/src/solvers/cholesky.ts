import type { BlockSparseMatrix } from "../sparse/block-sparse-matrix.ts";
import { type AnalysisOptions, analyzeCholesky } from "./analysis.ts";
import { checkLength } from "./checks.ts";
import { invertOrder, type SparsePattern } from "./ordering/graph.ts";
import { eliminatePanel, type PanelFactor, substitute } from "./panel-factor.ts";

export interface FactorOptions {
  /** One flag for each unknown. A fixed unknown's row and column are left out, and it is 0 in every solution. */
  readonly fixed?: Uint8Array;
}

/** What a factorisation found out about the matrix, its fixed unknowns aside. */
export interface FactorReport {
  readonly positiveDefinite: boolean;
  /** The number of negative eigenvalues. */
  readonly negativePivots: number;
  /** Pivots lost in rounding, as those of rigid modes are. Their unknowns are held at 0. */
  readonly zeroPivots: number;
}

const sameIndices = (a: Uint32Array, b: Uint32Array): boolean =>
  a === b || (a.length === b.length && a.every((index, at) => index === b[at]));

/**
 * A direct solver for symmetric matrices of one pattern: A = L D Lᵀ under a fill-reducing order. It also solves
 * indefinite systems such as Newton tangents. It does not pivot, so it suits no matrix with zeros on its diagonal.
 */
export class SparseCholesky {
  readonly #pattern: SparsePattern;
  readonly #rank: Uint32Array;
  readonly #factor: PanelFactor;
  readonly #work: Float64Array;
  #fixed: Uint8Array | undefined;

  /** Analyses the matrix's pattern. Call `factor` before `solve`. */
  constructor({ rowStarts, columns }: BlockSparseMatrix, options: Pick<AnalysisOptions, "positions"> = {}) {
    this.#pattern = { rowStarts, columns };
    const analysis = analyzeCholesky(this.#pattern, { positions: options.positions });
    const { order, blockStarts } = analysis;
    const largestPanel = blockStarts.reduce((most, end, at) => Math.max(most, end - (blockStarts[at - 1] ?? 0)), 0);
    this.#rank = invertOrder(order);
    this.#work = new Float64Array(3 * order.length);
    this.#factor = {
      analysis,
      values: new Float64Array(9 * blockStarts[blockStarts.length - 1]),
      inversePivots: new Float64Array(3 * order.length),
      scales: new Float64Array(3 * order.length),
      scaled: new Float64Array(9 * largestPanel),
    };
  }

  /** Factors a matrix of the analysed pattern. If the matrix is refused, the last factor stays. */
  factor(matrix: BlockSparseMatrix, options: FactorOptions = {}): FactorReport {
    checkLength("fixed", options.fixed, this.#work.length);
    const fixed = options.fixed?.slice() ?? new Uint8Array(this.#work.length);
    this.#check(matrix, fixed);
    this.#fixed = fixed;
    this.#load(matrix, fixed);
    const { analysis, inversePivots } = this.#factor;
    for (let panel = 0; panel + 1 < analysis.nodeStarts.length; panel++) eliminatePanel(this.#factor, panel);
    let negativePivots = 0;
    let zeroPivots = 0;
    for (let i = 0; i < fixed.length; i++) {
      if (inversePivots[i] < 0) negativePivots++;
      else if (!(inversePivots[i] > 0)) zeroPivots++;
      if (fixed[i]) zeroPivots--;
    }
    return { positiveDefinite: negativePivots + zeroPivots === 0, negativePivots, zeroPivots };
  }

  /** Writes the solution of A x = `rhs` into `out`, which may be `rhs`. */
  solve(rhs: Float64Array, out: Float64Array = new Float64Array(rhs.length)): Float64Array {
    const [fixed, work, rank] = [this.#fixed, this.#work, this.#rank];
    if (!fixed) throw new Error("There is no factor to solve with. Call factor first.");
    checkLength("rhs", rhs, work.length);
    checkLength("out", out, work.length);
    for (let node = 0, i = 0; node < rank.length; node++) {
      for (let axis = 0; axis < 3; axis++, i++) work[3 * rank[node] + axis] = fixed[i] ? 0 : rhs[i];
    }
    substitute(this.#factor, work);
    for (let node = 0, i = 0; node < rank.length; node++) {
      for (let axis = 0; axis < 3; axis++, i++) out[i] = fixed[i] ? 0 : work[3 * rank[node] + axis];
    }
    return out;
  }

  #check({ rowStarts, columns, values }: BlockSparseMatrix, fixed: Uint8Array): void {
    if (!sameIndices(rowStarts, this.#pattern.rowStarts) || !sameIndices(columns, this.#pattern.columns)) {
      throw new RangeError("The matrix has another pattern than the one analysed. Make a new SparseCholesky for it.");
    }
    for (let node = 0, at = 0; at < values.length; node++) {
      for (const end = 9 * rowStarts[node + 1]; at < end; at++) {
        if (Number.isFinite(values[at])) continue;
        const row = 3 * node + (Math.floor(at / 3) % 3);
        const column = 3 * columns[Math.floor(at / 9)] + (at % 3);
        if (fixed[row] || fixed[column]) continue;
        throw new RangeError(`The matrix holds ${values[at]} at row ${row}, column ${column}.`);
      }
    }
  }

  /** Copies the lower triangle into the panels. */
  #load(matrix: BlockSparseMatrix, fixed: Uint8Array): void {
    const { analysis, values, scales } = this.#factor;
    const { order, panelOf, nodeStarts, rowStarts, rows, blockStarts } = analysis;
    const cursors = rowStarts.slice();
    values.fill(0);
    for (let row = 0; row < order.length; row++) {
      const node = order[row];
      for (let block = matrix.rowStarts[node]; block < matrix.rowStarts[node + 1]; block++) {
        const other = matrix.columns[block];
        const column = this.#rank[other];
        if (column > row) continue;
        const panel = panelOf[column];
        while (rows[cursors[panel]] !== row) cursors[panel]++;
        const size = 3 * (nodeStarts[panel + 1] - nodeStarts[panel]);
        const at =
          9 * blockStarts[panel] + 3 * (size * (cursors[panel] - rowStarts[panel]) + column - nodeStarts[panel]);
        for (let i = 0; i < 3; i++) {
          for (let j = 0; j < 3; j++) {
            if (!fixed[3 * node + i] && !fixed[3 * other + j])
              values[at + size * i + j] = matrix.values[9 * block + 3 * i + j];
          }
          if (column === row) scales[3 * row + i] = Math.abs(values[at + size * i + i]);
        }
      }
    }
  }
}
