import { type BlockSparseMatrix, cofactor3x3, multiply3x3, polarRotation } from "@pliant/linalg";

/** How far each node's neighbourhood has turned from rest: the rotation of its best affine fit. */
export class NodeRotations {
  private readonly positions: Float64Array;
  private readonly pattern: BlockSparseMatrix;
  /** (Σ e eᵀ)⁻¹ over each node's rest edges e. It is 0 for a node that is held or has a flat neighbourhood. */
  private readonly inverses: Float64Array;
  private readonly rotations: Float64Array;
  private readonly moment = new Float64Array(9);
  private readonly inverse = new Float64Array(9);
  private readonly fit = new Float64Array(9);

  constructor(positions: Float64Array, pattern: BlockSparseMatrix, fixed: Uint8Array) {
    this.positions = positions;
    this.pattern = pattern;
    this.inverses = new Float64Array(9 * pattern.blockRows);
    this.rotations = new Float64Array(9 * pattern.blockRows);
    const { moment, inverse } = this;
    for (let node = 0; node < pattern.blockRows; node++) {
      if (fixed[3 * node] || fixed[3 * node + 1] || fixed[3 * node + 2]) continue;
      this.findMoment(node, positions);
      const determinant = cofactor3x3(moment, inverse);
      const trace = moment[0] + moment[4] + moment[8];
      if (!(determinant > 1e-12 * trace * trace * trace)) continue;
      for (let i = 0; i < 9; i++) this.inverses[9 * node + i] = inverse[i] / determinant;
    }
  }

  update(displacements: Float64Array): void {
    const { inverses, rotations, moment, inverse, fit } = this;
    for (let node = 0; node < this.pattern.blockRows; node++) {
      this.findMoment(node, displacements);
      for (let i = 0; i < 9; i++) inverse[i] = inverses[9 * node + i];
      multiply3x3(moment, inverse, fit);
      for (let i = 0; i < 9; i += 4) fit[i] += 1;
      polarRotation(fit, moment);
      for (let i = 0; i < 9; i++) rotations[9 * node + i] = moment[i];
    }
  }

  /** Turns each node's vector by its rotation, or `back` by the inverse. `out` may be `vectors`. */
  turn(vectors: Float64Array, out: Float64Array, back: boolean): void {
    const r = this.rotations;
    const down = back ? 1 : 3;
    const across = 4 - down;
    for (let at = 0; at < vectors.length; at += 3) {
      const x = vectors[at];
      const y = vectors[at + 1];
      const z = vectors[at + 2];
      for (let i = 0, row = 3 * at; i < 3; i++, row += down) {
        out[at + i] = r[row] * x + r[row + across] * y + r[row + 2 * across] * z;
      }
    }
  }

  /** Σ Δfield eᵀ over a node's rest edges e. */
  private findMoment(node: number, field: Float64Array): void {
    const { positions, moment } = this;
    const { rowStarts, columns } = this.pattern;
    const own = 3 * node;
    for (let i = 0; i < 9; i++) moment[i] = 0;
    for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
      const other = 3 * columns[block];
      const x = positions[other] - positions[own];
      const y = positions[other + 1] - positions[own + 1];
      const z = positions[other + 2] - positions[own + 2];
      for (let i = 0; i < 3; i++) {
        const change = field[other + i] - field[own + i];
        moment[3 * i] += change * x;
        moment[3 * i + 1] += change * y;
        moment[3 * i + 2] += change * z;
      }
    }
  }
}
