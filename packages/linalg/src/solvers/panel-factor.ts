// The arithmetic of a supernodal L D Lᵀ. A panel of w nodes and h block rows is a row-major matrix of 3h × 3w numbers.
import type { CholeskyAnalysis } from "./analysis.ts";

/** A pivot below this part of the terms that it was summed from is rounding error. */
const VANISHING = 1e-11;

export interface PanelFactor {
  readonly analysis: CholeskyAnalysis;
  /** The panels: first the matrix, then L below its unit diagonal. */
  readonly values: Float64Array;
  /** D⁻¹, with 0 for an unknown that is held. */
  readonly inversePivots: Float64Array;
  /** For each unknown, the sum of the sizes of the terms in its pivot. */
  readonly scales: Float64Array;
  /** L D of the panel that is being eliminated. */
  readonly scaled: Float64Array;
}

/** Subtracts the products of three lines at `left` in `values` with three at `right` in `scaled` from a block. */
function subtractProducts(
  values: Float64Array,
  scaled: Float64Array,
  left: number,
  right: number,
  size: number,
  depth: number,
  target: number,
  stride: number,
): void {
  let xx = 0,
    xy = 0,
    xz = 0,
    yx = 0,
    yy = 0,
    yz = 0,
    zx = 0,
    zy = 0,
    zz = 0;
  // `| 0` spares the engine a test for overflow at each index.
  const second = (left + size) | 0;
  const third = (second + size) | 0;
  for (let k = 0, at = right; k < depth; k = (k + 1) | 0, at = (at + 3) | 0) {
    const u = scaled[at],
      v = scaled[(at + 1) | 0],
      w = scaled[(at + 2) | 0];
    const x = values[(left + k) | 0];
    xx += x * u;
    xy += x * v;
    xz += x * w;
    const y = values[(second + k) | 0];
    yx += y * u;
    yy += y * v;
    yz += y * w;
    const z = values[(third + k) | 0];
    zx += z * u;
    zy += z * v;
    zz += z * w;
  }
  values[target] -= xx;
  values[target + 1] -= xy;
  values[target + 2] -= xz;
  values[target + stride] -= yx;
  values[target + stride + 1] -= yy;
  values[target + stride + 2] -= yz;
  values[target + 2 * stride] -= zx;
  values[target + 2 * stride + 1] -= zy;
  values[target + 2 * stride + 2] -= zz;
}

/** Finishes one column of a panel, whose earlier nodes have been subtracted already. */
function finishColumn(factor: PanelFactor, panel: number, column: number): void {
  const { analysis, values, inversePivots, scales, scaled } = factor;
  const { nodeStarts, rowStarts, rows, blockStarts } = analysis;
  const size = 3 * (nodeStarts[panel + 1] - nodeStarts[panel]);
  const start = 9 * blockStarts[panel];
  const axis = column % 3;
  const node = (column - axis) / 3;
  const unknown = 3 * nodeStarts[panel] + column;
  const own = 3 * size * node + 9 * node + axis;
  const first = axis > 0 ? scaled[own] : 0;
  const second = axis > 1 ? scaled[own + 3] : 0;
  const at = start + size * column + 3 * node;
  const pivot = values[at + axis] - first * values[at] - second * values[at + 1];
  const inverse = Math.abs(pivot) <= VANISHING * scales[unknown] ? 0 : 1 / pivot;
  inversePivots[unknown] = inverse;
  for (let row = node, firstRow = rowStarts[panel]; firstRow + row < rowStarts[panel + 1]; row++) {
    for (let i = row === node ? axis + 1 : 0; i < 3; i++) {
      const line = start + size * (3 * row + i) + 3 * node;
      const entry = values[line + axis] - first * values[line] - second * values[line + 1];
      scaled[3 * size * row + 3 * column + i] = entry;
      values[line + axis] = entry * inverse;
      scales[3 * rows[firstRow + row] + i] += Math.abs(entry * entry * inverse);
    }
  }
}

/** Factors a panel, and subtracts it from the panels that hold its rows as columns. */
export function eliminatePanel(factor: PanelFactor, panel: number): void {
  const { analysis, values, scaled } = factor;
  const { nodeStarts, rowStarts, rows, blockStarts, panelOf } = analysis;
  const size = 3 * (nodeStarts[panel + 1] - nodeStarts[panel]);
  const start = 9 * blockStarts[panel];
  const firstRow = rowStarts[panel];
  const height = rowStarts[panel + 1] - firstRow;
  for (let column = 0, top = 0; column < height; column++) {
    const node = rows[firstRow + column];
    const owner = panelOf[node];
    const offset = node - nodeStarts[owner];
    const stride = 3 * (nodeStarts[owner + 1] - nodeStarts[owner]);
    const depth = Math.min(3 * column, size);
    let target = 9 * blockStarts[owner] + 3 * offset * (stride + 1);
    top = rowStarts[owner] + offset;
    for (let row = column; row < height && depth > 0; row++) {
      for (; rows[top] !== rows[firstRow + row]; top++) target += 3 * stride;
      subtractProducts(values, scaled, start + 3 * size * row, 3 * size * column, size, depth, target, stride);
    }
    if (owner === panel) for (let axis = 0; axis < 3; axis++) finishColumn(factor, panel, 3 * column + axis);
  }
}

/** Replaces `x`, which is in the order of elimination, by L⁻ᵀ D⁻¹ L⁻¹ x. */
export function substitute({ analysis, values, inversePivots }: PanelFactor, x: Float64Array): void {
  const { nodeStarts, rowStarts, rows, blockStarts } = analysis;
  const count = nodeStarts.length - 1;
  for (let panel = 0; panel < count; panel++) {
    const own = 3 * nodeStarts[panel];
    const size = 3 * nodeStarts[panel + 1] - own;
    for (let row = rowStarts[panel], at = 9 * blockStarts[panel]; row < rowStarts[panel + 1]; row++, at += 3 * size) {
      const target = 3 * rows[row];
      const depth = Math.min(size, target - own);
      let u = x[target],
        v = x[target + 1],
        w = x[target + 2];
      for (let k = 0; k < depth; k++) {
        const known = x[own + k];
        u -= values[at + k] * known;
        v -= values[at + size + k] * known;
        w -= values[at + 2 * size + k] * known;
      }
      if (depth < size) {
        v -= values[at + size + depth] * u;
        w -= values[at + 2 * size + depth] * u + values[at + 2 * size + depth + 1] * v;
      }
      x[target] = u;
      x[target + 1] = v;
      x[target + 2] = w;
    }
  }
  for (let i = 0; i < x.length; i++) x[i] *= inversePivots[i];
  for (let panel = count - 1; panel >= 0; panel--) {
    const own = 3 * nodeStarts[panel];
    const size = 3 * nodeStarts[panel + 1] - own;
    for (let row = rowStarts[panel + 1] - 1, at = 9 * blockStarts[panel + 1]; row >= rowStarts[panel]; row--) {
      at -= 3 * size;
      const source = 3 * rows[row];
      const depth = Math.min(size, source - own);
      const w = x[source + 2];
      if (depth < size) {
        x[source + 1] -= values[at + 2 * size + depth + 1] * w;
        x[source] -= values[at + size + depth] * x[source + 1] + values[at + 2 * size + depth] * w;
      }
      const u = x[source],
        v = x[source + 1];
      for (let k = 0; k < depth; k++) {
        x[own + k] -= values[at + k] * u + values[at + size + k] * v + values[at + 2 * size + k] * w;
      }
    }
  }
}
