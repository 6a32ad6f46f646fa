import { type BlockSparseMatrix, clearFixed, dot, multiplyVector } from "@pliant/linalg";
import type { Dynamics } from "../body/dynamics.ts";

const POWER_ITERATIONS = 20;
/** Power iteration falls short of the largest eigenvalue, and the body may stiffen before the next estimate. */
const MARGIN = 1.4;

/** Estimates how long a substep of an explicit method may be. */
export class Stability {
  /** The fastest decay rate in 1/s, the largest eigenvalue of M⁻¹ D, as of the last `stableStep`. */
  decay = 0;
  readonly stiffness: BlockSparseMatrix;
  private readonly dynamics: Dynamics;
  private readonly damping: BlockSparseMatrix;
  private readonly seed: Float64Array;
  private readonly mode: Float64Array;
  private readonly force: Float64Array;
  /** One over the squared rest distance of each coupled pair of nodes. */
  private readonly closeness: Float64Array;

  constructor(dynamics: Dynamics) {
    const { model, mesh, fixed, displacements } = dynamics;
    this.dynamics = dynamics;
    this.stiffness = model.stiffness(displacements);
    this.damping = dynamics.createMatrix();
    // Any fixed vector with no pattern holds some of every mode.
    this.seed = clearFixed(
      displacements.map((_, i) => 2 * (((i + 1) ** 2 * Math.SQRT2) % 1) - 1),
      fixed,
    );
    this.mode = displacements.slice();
    this.force = displacements.slice();
    const { rowStarts, columns } = this.stiffness;
    this.closeness = new Float64Array(columns.length);
    for (let node = 0; node < mesh.nodeCount; node++) {
      for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
        const square = squaredDifference(mesh.positions, node, columns[block]);
        this.closeness[block] = square > 0 ? 1 / square : 0;
      }
    }
  }

  /** A mode with frequency ω and explicit decay rate c is stable while h² ω² + 2 h c < 4. */
  stableStep(displacements: Float64Array, explicitDamping: boolean): number {
    const { model, damping } = this.dynamics;
    const squaredFrequency = this.largestEigenvalue(model.stiffness(displacements, this.stiffness));
    this.damping.values.fill(0);
    damping.addMatrix(displacements, this.damping, 1);
    this.decay = this.largestEigenvalue(this.damping);
    const decay = explicitDamping ? this.decay : 0;
    return 4 / (decay + Math.sqrt(decay * decay + 4 * squaredFrequency));
  }

  /** The largest difference of a nodal field between two neighbours, over their rest distance. */
  steepness(field: Float64Array): number {
    const { blockRows, rowStarts, columns } = this.stiffness;
    let largest = 0;
    for (let node = 0; node < blockRows; node++) {
      for (let block = rowStarts[node]; columns[block] < node; block++) {
        largest = Math.max(largest, squaredDifference(field, node, columns[block]) * this.closeness[block]);
      }
    }
    return Math.sqrt(largest);
  }

  /** Of M⁻¹ A in size, with the margin. */
  private largestEigenvalue(matrix: BlockSparseMatrix): number {
    const { mode, force, dynamics } = this;
    let growth = 1;
    mode.set(this.seed);
    for (let iteration = 0; iteration < POWER_ITERATIONS && growth > 0; iteration++) {
      for (let i = 0; i < mode.length; i++) mode[i] /= growth;
      dynamics.solveMass(multiplyVector(matrix, mode, force), mode);
      growth = Math.sqrt(dot(mode, force));
    }
    return MARGIN * growth;
  }
}

function squaredDifference(field: Float64Array, a: number, b: number): number {
  const x = field[3 * a] - field[3 * b];
  const y = field[3 * a + 1] - field[3 * b + 1];
  const z = field[3 * a + 2] - field[3 * b + 2];
  return x * x + y * y + z * z;
}
