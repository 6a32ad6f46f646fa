import { addScaledMatrix, addScaledVector, type BlockSparseMatrix, clearFixed, multiplyVector } from "@pliant/linalg";
import type { Dynamics } from "../body/dynamics.ts";
import { Rounding } from "../body/rounding.ts";
import type { Structure } from "../body/structure.ts";

/**
 * The balance of forces that an implicit step or a static solve looks for. Its unknown is the move d from `start`:
 *
 *   r(d) = M a + D(u) v + f(u) - load,   u = start + d,   a = inertia (d - coasting),   v = drag (d - resting).
 *
 * A static one has no mass and no damping.
 */
export class Balance {
  readonly structure: Structure;
  readonly rounding: Rounding;
  readonly start: Float64Array;
  readonly load: Float64Array;
  /** In 1/s². */
  inertia = 0;
  /** The move that takes no acceleration. */
  readonly coasting: Float64Array;
  /** In 1/s. */
  drag = 0;
  /** In 1/s: what turns the change of strain into the viscosity's strain rate. */
  pace = 0;
  /** The move that ends with no velocity. */
  readonly resting: Float64Array;
  /** The move at the velocities of the start. */
  readonly guess: Float64Array;

  /** These five belong to the last `evaluate`. */
  readonly displacements: Float64Array;
  readonly residual: Float64Array;
  /** The part of the residual that `potential` does not account for. */
  readonly inelastic: Float64Array;
  /** Elastic, above that of the rest shape. */
  energy = 0;
  /** The energy and the viscosity's potential. */
  potential = 0;

  /** The last that `assemble` made. */
  readonly matrix: BlockSparseMatrix;
  private readonly dynamics: Dynamics | undefined;
  private readonly stiffness: BlockSparseMatrix;
  private readonly restEnergy: number;
  private readonly work: Float64Array;

  constructor(structure: Structure, dynamics?: Dynamics) {
    const { model, mesh, fixed } = structure;
    const vector = (): Float64Array => new Float64Array(fixed.length);
    this.structure = structure;
    this.dynamics = dynamics;
    this.start = vector();
    this.load = vector();
    this.coasting = vector();
    this.resting = vector();
    this.guess = vector();
    this.displacements = vector();
    this.residual = vector();
    this.inelastic = vector();
    this.work = vector();
    this.stiffness = model.createMatrix();
    const matrix = dynamics?.createMatrix();
    this.matrix = matrix && matrix.columns.length > this.stiffness.columns.length ? matrix : this.stiffness;
    this.restEnergy = model.evaluate(this.start, undefined, this.stiffness);
    this.rounding = new Rounding(mesh.positions, this.stiffness);
  }

  evaluate(move: Float64Array): void {
    const {
      structure,
      dynamics,
      start,
      load,
      displacements,
      residual,
      inelastic,
      work,
      inertia,
      coasting,
      drag,
      resting,
    } = this;
    for (let i = 0; i < move.length; i++) displacements[i] = start[i] + move[i];
    this.energy = structure.model.evaluate(displacements, residual) - this.restEnergy;
    this.potential = this.energy;
    if (dynamics) {
      const { overStep } = dynamics.damping;
      if (overStep) {
        this.potential += overStep(start, this.pace, displacements, work);
        addScaledVector(residual, work, 1);
      }
      for (let i = 0; i < move.length; i++) work[i] = inertia * (move[i] - coasting[i]);
      multiplyVector(dynamics.mass, work, inelastic);
      for (let i = 0; i < move.length; i++) work[i] = drag * (move[i] - resting[i]);
      dynamics.damping.addForce(displacements, work, inelastic, !overStep);
    } else {
      inelastic.fill(0);
    }
    for (let i = 0; i < move.length; i++) {
      inelastic[i] -= load[i];
      residual[i] += inelastic[i];
    }
    clearFixed(residual, structure.fixed);
  }

  /** Makes the Jacobian inertia M + drag D(u) + K(u) at the last `evaluate`, or for a body that is still at rest. */
  assemble(atRest = false): BlockSparseMatrix {
    const { structure, dynamics, matrix, stiffness } = this;
    const displacements = atRest ? this.work.fill(0) : this.displacements;
    structure.model.stiffness(displacements, stiffness);
    if (matrix !== stiffness) {
      matrix.values.fill(0);
      addScaledMatrix(matrix, stiffness);
    }
    if (dynamics) {
      addScaledMatrix(matrix, dynamics.mass, this.inertia);
      const { damping } = dynamics;
      const { overStep } = damping;
      damping.addMatrix(displacements, matrix, this.drag, !overStep);
      if (overStep) {
        overStep(atRest ? displacements : this.start, this.pace, displacements, undefined, damping.matrix);
        addScaledMatrix(matrix, damping.matrix);
      }
    }
    return matrix;
  }

  /** The kinetic energy that stopping every node but for the body's drift would take. */
  agitation(move: Float64Array): number {
    if (!this.dynamics) return 0;
    this.dynamics.kinetic.measure(move);
    return this.inertia * this.dynamics.kinetic.internal;
  }

  /** The energy that errors are measured against: strain, agitation and change of velocity. Drift adds nothing. */
  scale(move: Float64Array): number {
    const { dynamics, work, guess } = this;
    if (!dynamics) return Math.abs(this.energy);
    for (let i = 0; i < move.length; i++) work[i] = move[i] - guess[i];
    return Math.abs(this.energy) + this.inertia * dynamics.kinetic.measure(work) + this.agitation(move);
  }
}
