/**
 * A square sparse matrix of 3×3 blocks, one block row to a node. The pattern is symmetric, holds both triangles and
 * every diagonal block, and never changes, so matrices may share `rowStarts` and `columns`.
 */
export interface BlockSparseMatrix {
  /** The number of block rows. A vector has three times as many entries. */
  readonly blockRows: number;
  /** Row `i` holds the blocks from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Uint32Array;
  /** The block column of each block, ascending within a row. */
  readonly columns: Uint32Array;
  /** Nine entries to a block, row-major. */
  readonly values: Float64Array;
}

/**
 * Makes a matrix of zeros with a block for each pair of nodes that share an element, and every diagonal block.
 *
 * @param elements Node indices from 0, `nodesPerElement` to an element. Default: none, for a block diagonal matrix.
 */
export function createBlockSparseMatrix(
  blockRows: number,
  elements: ArrayLike<number> = [],
  nodesPerElement = 1,
): BlockSparseMatrix {
  if (!Number.isInteger(blockRows) || blockRows < 0) {
    throw new RangeError(`blockRows must be a whole number, got ${blockRows}.`);
  }
  if (!Number.isInteger(nodesPerElement) || nodesPerElement < 1 || elements.length % nodesPerElement !== 0) {
    throw new RangeError(`${elements.length} node indices do not make whole elements of ${nodesPerElement} nodes.`);
  }
  const starts = new Uint32Array(blockRows + 2);
  for (let i = 0; i < elements.length; i++) {
    const node = elements[i];
    if (!Number.isInteger(node) || node < 0 || node >= blockRows) {
      const element = Math.floor(i / nodesPerElement);
      throw new RangeError(`Element ${element} has node ${node}, but the nodes run from 0 to ${blockRows - 1}.`);
    }
    starts[node + 2]++;
  }
  for (let node = 0; node < blockRows; node++) starts[node + 2] += starts[node + 1];
  const around = new Uint32Array(elements.length);
  for (let i = 0; i < elements.length; i++) around[starts[elements[i] + 1]++] = i - (i % nodesPerElement);

  const rowStarts = new Uint32Array(blockRows + 1);
  const found: number[] = [];
  const lastRow = new Int32Array(blockRows).fill(-1);
  for (let row = 0; row < blockRows; row++) {
    lastRow[row] = row;
    found.push(row);
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      for (let at = around[i]; at < around[i] + nodesPerElement; at++) {
        if (lastRow[elements[at]] !== row) found.push(elements[at]);
        lastRow[elements[at]] = row;
      }
    }
    rowStarts[row + 1] = found.length;
  }
  const columns = Uint32Array.from(found);
  for (let row = 0; row < blockRows; row++) columns.subarray(rowStarts[row], rowStarts[row + 1]).sort();
  return { blockRows, rowStarts, columns, values: new Float64Array(9 * columns.length) };
}

/** A copy with its own values and a shared pattern. */
export function cloneMatrix(matrix: BlockSparseMatrix): BlockSparseMatrix {
  const { blockRows, rowStarts, columns, values } = matrix;
  return { blockRows, rowStarts, columns, values: values.slice() };
}

/** The index of a block, whose entries start at nine times it in `values`, or -1 where the pattern has none. */
export function findBlock(matrix: BlockSparseMatrix, row: number, column: number): number {
  const { rowStarts, columns } = matrix;
  let low = rowStarts[row];
  let high = rowStarts[row + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === column) return middle;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The entry at a scalar row and column, such as `3 * node + axis`. It is 0 outside the pattern. */
export function matrixEntry(matrix: BlockSparseMatrix, row: number, column: number): number {
  const block = findBlock(matrix, Math.floor(row / 3), Math.floor(column / 3));
  return block < 0 ? 0 : matrix.values[9 * block + 3 * (row % 3) + (column % 3)];
}
