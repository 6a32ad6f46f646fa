/** A symmetric pattern: node `i` is coupled to `columns[rowStarts[i]]` up to `columns[rowStarts[i + 1] - 1]`. */
export interface SparsePattern {
  readonly rowStarts: Uint32Array;
  readonly columns: Uint32Array;
}

/** The place of each node in `order`. */
export function invertOrder(order: Uint32Array): Uint32Array {
  const rank = new Uint32Array(order.length);
  for (let place = 0; place < order.length; place++) rank[order[place]] = place;
  return rank;
}
