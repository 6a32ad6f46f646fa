import { Doubles, Indices } from "./arrays";

/**
 * The upper triangle of a symmetric matrix, in row-major 3×3 blocks. Each row's columns ascend from its diagonal.
 * @shared
 */
@unmanaged
export class UpperMatrix {
  rowStarts: Indices;
  columns: Indices;
  values: Doubles;
}

/** The block in a row and column that the pattern is known to hold. */
export function blockAt(matrix: UpperMatrix, row: u32, column: u32): Doubles {
  let at = matrix.rowStarts[row];
  while (matrix.columns[at] !== column) at++;
  return matrix.values.from(9 * at);
}
