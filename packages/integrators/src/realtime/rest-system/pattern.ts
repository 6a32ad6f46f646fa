import type { SparsePattern } from "@pliant/linalg";

/** The upper triangle of a symmetric pattern in a new order, with each row's columns ascending. */
export function upperPattern(pattern: SparsePattern, order: Uint32Array, rank: Uint32Array): SparsePattern {
  const rowStarts = new Uint32Array(order.length + 1);
  const columns = new Uint32Array((pattern.columns.length + order.length) / 2);
  const next = new Uint32Array(order.length);
  for (let column = 0; column < order.length; column++) {
    next[column] = rowStarts[column + 1] = rowStarts[column];
    for (let at = pattern.rowStarts[order[column]]; at < pattern.rowStarts[order[column] + 1]; at++) {
      const row = rank[pattern.columns[at]];
      if (row >= column) rowStarts[column + 1]++;
      if (row <= column) columns[next[row]++] = column;
    }
  }
  return { rowStarts, columns };
}
