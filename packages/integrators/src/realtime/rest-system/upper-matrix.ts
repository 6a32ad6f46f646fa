import { type Arena, UpperMatrixRecord } from "@pliant/kernels";
import type { SparsePattern } from "@pliant/linalg";
import { createRecord } from "./record.ts";

/** The place of each node in an order. */
export function ranksOf(order: Uint32Array): Uint32Array {
  const rank = new Uint32Array(order.length);
  for (const [place, node] of order.entries()) rank[node] = place;
  return rank;
}

/** The upper triangle of a symmetric pattern in a new order, with each row's columns ascending. */
export function upperPattern(pattern: SparsePattern, order: Uint32Array): SparsePattern {
  const rank = ranksOf(order);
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

/** A matrix of zeros in the kernels' memory. */
export function createUpperMatrix(arena: Arena, { rowStarts, columns }: SparsePattern): UpperMatrixRecord {
  return createRecord(arena, UpperMatrixRecord, {
    rowStarts: arena.store(rowStarts),
    columns: arena.store(columns),
    values: arena.allocate(72 * columns.length),
  });
}
