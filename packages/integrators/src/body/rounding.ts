import { type BlockSparseMatrix, matrixEntry } from "@pliant/linalg";

/** How much of a body's energy, in joules, is lost in the rounding of float64. */
export class Rounding {
  private readonly diagonal: Float64Array;
  private readonly size: number;
  /** The error of an energy whose law subtracts terms near 1. */
  readonly energy: number;

  constructor(positions: Float64Array, restStiffness: BlockSparseMatrix) {
    this.diagonal = positions.map((_, i) => Math.abs(matrixEntry(restStiffness, i, i)));
    // Only nodes with stiffness count, so that a stray one far away changes nothing.
    const origin =
      3 *
      Math.floor(
        Math.max(
          0,
          this.diagonal.findIndex((entry) => entry > 0),
        ) / 3,
      );
    this.size = positions.reduce(
      (size, x, i) => (this.diagonal[i] > 0 ? Math.max(size, Math.abs(x - positions[origin + (i % 3)])) : size),
      0,
    );
    this.energy = Number.EPSILON * this.size ** 2 * this.diagonal.reduce((sum, entry) => sum + entry, 0);
  }

  /** The energy of moving every node by the last digits of its displacement. No solve gets closer than this. */
  floor(displacements: Float64Array): number {
    const { diagonal, size } = this;
    let sum = 0;
    for (let i = 0; i < diagonal.length; i++) sum += diagonal[i] * (size + Math.abs(displacements[i])) ** 2;
    return (8 * Number.EPSILON) ** 2 * sum;
  }
}
