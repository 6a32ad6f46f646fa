import { consistentMass, lumpedMass } from "@pliant/fem-materials";
import {
  type BlockSparseMatrix,
  createBlockSparseMatrix,
  matrixEntry,
  multiplyVector,
  SparseCholesky,
} from "@pliant/linalg";
import type { IntegratorSetup } from "../integrator.ts";

/** A kind of mass matrix, or a ready one in kg. */
export type MassOption = "lumped" | "consistent" | BlockSparseMatrix;

export function massMatrix({ mesh, material }: IntegratorSetup, option: MassOption): BlockSparseMatrix {
  if (option === "consistent") return consistentMass(mesh, material);
  if (option === "lumped") {
    const matrix = createBlockSparseMatrix(mesh.nodeCount);
    lumpedMass(mesh, material).forEach((mass, node) => {
      for (let i = 0; i < 9; i += 4) matrix.values[9 * node + i] = mass;
    });
    return matrix;
  }
  if (option?.blockRows === mesh.nodeCount) return option;
  const got = option?.blockRows ?? JSON.stringify(option);
  throw new RangeError(`mass must be "lumped", "consistent" or a matrix of ${mesh.nodeCount} block rows, got ${got}.`);
}

/** The mass in kg that each node brings to a rigid translation. */
export function nodeMasses({ blockRows, rowStarts, values }: BlockSparseMatrix): Float64Array {
  const masses = new Float64Array(blockRows);
  for (let row = 0; row < blockRows; row++) {
    for (let block = rowStarts[row]; block < rowStarts[row + 1]; block++) masses[row] += values[9 * block];
  }
  return masses;
}

/** Writes M⁻¹ `rhs` for the free degrees of freedom, and 0 for the fixed. `out` may be `rhs`. */
export type MassSolver = (rhs: Float64Array, out: Float64Array) => void;

export function massSolver(mass: BlockSparseMatrix, fixed: Uint8Array, positions: Float64Array): MassSolver {
  const diagonal = new Float64Array(fixed.length).map((_, i) => matrixEntry(mass, i, i));
  const massless = diagonal.findIndex((entry, i) => !fixed[i] && !(entry > 0));
  if (massless >= 0) throw new RangeError(`Node ${Math.floor(massless / 3)} is free to move but has no mass.`);
  const isDiagonal =
    mass.columns.length === mass.blockRows && mass.values.every((entry, i) => entry === 0 || (i % 9) % 4 === 0);
  if (isDiagonal) {
    return (rhs, out) => {
      for (let i = 0; i < rhs.length; i++) out[i] = fixed[i] ? 0 : rhs[i] / diagonal[i];
    };
  }
  const cholesky = new SparseCholesky(mass, { positions });
  if (!cholesky.factor(mass, { fixed }).positiveDefinite)
    throw new RangeError("The mass matrix must be positive definite.");
  return (rhs, out) => void cholesky.solve(rhs, out);
}

/** Kinetic energies in joules, of a velocity or of anything that is proportional to one. */
export class KineticEnergy {
  private readonly mass: BlockSparseMatrix;
  private readonly momenta: Float64Array;
  private readonly totalMass: number;
  /** The part of the last measure that is not the motion of the centre of mass. */
  internal = 0;

  constructor(mass: BlockSparseMatrix) {
    this.mass = mass;
    this.momenta = new Float64Array(3 * mass.blockRows);
    this.totalMass = mass.values.reduce((sum, entry) => sum + entry, 0) / 3;
  }

  measure(velocities: Float64Array): number {
    const momenta = multiplyVector(this.mass, velocities, this.momenta);
    let total = 0;
    let translation = 0;
    for (let axis = 0; axis < 3; axis++) {
      let momentum = 0;
      for (let i = axis; i < momenta.length; i += 3) {
        momentum += momenta[i];
        total += (momenta[i] * velocities[i]) / 2;
      }
      translation += (momentum * momentum) / (2 * this.totalMass || 1);
    }
    this.internal = Math.max(0, total - translation);
    return total;
  }
}
