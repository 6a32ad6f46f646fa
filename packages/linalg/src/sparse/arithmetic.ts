import { type BlockSparseMatrix, findBlock } from "./block-sparse-matrix.ts";

/** Writes `matrix · vector` into `out`, which must not be `vector`. */
export function multiplyVector(
  matrix: BlockSparseMatrix,
  vector: Float64Array,
  out: Float64Array = new Float64Array(3 * matrix.blockRows),
): Float64Array {
  const { blockRows, rowStarts, columns, values } = matrix;
  if (vector.length !== 3 * blockRows || out.length !== 3 * blockRows) {
    throw new RangeError(
      `The matrix needs vectors of ${3 * blockRows} entries, got ${vector.length} and ${out.length}.`,
    );
  }
  if (out === vector) throw new RangeError("out must not be the vector that is multiplied.");
  for (let row = 0; row < blockRows; row++) {
    let sumX = 0;
    let sumY = 0;
    let sumZ = 0;
    for (let block = rowStarts[row], end = rowStarts[row + 1]; block < end; block++) {
      const at = 9 * block;
      const column = 3 * columns[block];
      const x = vector[column];
      const y = vector[column + 1];
      const z = vector[column + 2];
      sumX += values[at] * x + values[at + 1] * y + values[at + 2] * z;
      sumY += values[at + 3] * x + values[at + 4] * y + values[at + 5] * z;
      sumZ += values[at + 6] * x + values[at + 7] * y + values[at + 8] * z;
    }
    out[3 * row] = sumX;
    out[3 * row + 1] = sumY;
    out[3 * row + 2] = sumZ;
  }
  return out;
}

/** Adds `scale · source` to `target`, whose pattern must hold every block of `source`. */
export function addScaledMatrix(target: BlockSparseMatrix, source: BlockSparseMatrix, scale = 1): void {
  const { blockRows, rowStarts, columns, values } = source;
  const sums = target.values;
  if (target.blockRows !== blockRows) {
    throw new RangeError(`Cannot add a matrix of ${blockRows} block rows to one of ${target.blockRows}.`);
  }
  if (target.columns === columns) {
    for (let i = 0; i < values.length; i++) sums[i] += scale * values[i];
    return;
  }
  // The first pass only checks, so that an error leaves the target as it was.
  for (let pass = 0; pass < 2; pass++) {
    for (let row = 0; row < blockRows; row++) {
      for (let block = rowStarts[row]; block < rowStarts[row + 1]; block++) {
        const at = 9 * findBlock(target, row, columns[block]);
        if (at < 0) throw new RangeError(`The target matrix has no block at row ${row}, column ${columns[block]}.`);
        if (pass === 1) for (let i = 0; i < 9; i++) sums[at + i] += scale * values[9 * block + i];
      }
    }
  }
}
