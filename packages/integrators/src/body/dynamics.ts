import { type BlockSparseMatrix, clearFixed, createBlockSparseMatrix, findBlock } from "@pliant/linalg";
import type { Integrator, IntegratorSetup, StepReport } from "../integrator.ts";
import { checkNodalVector, checkPositive } from "./checks.ts";
import { Damping, type RayleighDamping } from "./damping.ts";
import { KineticEnergy, type MassOption, type MassSolver, massMatrix, massSolver, nodeMasses } from "./mass.ts";
import { createStructure, type Structure, type StructureOptions } from "./structure.ts";

/** What every float64 time integrator takes. */
export interface DynamicsOptions extends StructureOptions {
  /** Default: "lumped". */
  readonly mass?: MassOption;
  readonly damping?: RayleighDamping;
}

/** The equation of motion, M a + D(u) v + f(u) = load, and its state. */
export interface Dynamics extends Structure {
  readonly displacements: Float64Array;
  readonly velocities: Float64Array;
  readonly mass: BlockSparseMatrix;
  readonly solveMass: MassSolver;
  readonly kinetic: KineticEnergy;
  readonly damping: Damping;
  /** A matrix of zeros that can hold the mass, the damping and the stiffness. */
  createMatrix(): BlockSparseMatrix;
}

/** Each row and column of a pattern, in turn. */
function blockPairs({ blockRows, rowStarts, columns }: BlockSparseMatrix): number[] {
  const pairs: number[] = [];
  for (let row = 0; row < blockRows; row++) {
    for (let block = rowStarts[row]; block < rowStarts[row + 1]; block++) pairs.push(row, columns[block]);
  }
  return pairs;
}

export function createDynamics(setup: IntegratorSetup, options: DynamicsOptions): Dynamics {
  const structure = createStructure(setup, options);
  const { mesh, model, fixed } = structure;
  const mass = massMatrix(setup, options.mass ?? "lumped");
  return {
    ...structure,
    displacements: new Float64Array(fixed.length),
    velocities: new Float64Array(fixed.length),
    mass,
    solveMass: massSolver(mass, fixed, mesh.positions),
    kinetic: new KineticEnergy(mass),
    damping: new Damping(setup, model, mass, options.damping),
    createMatrix() {
      const matrix = model.createMatrix();
      const pairs = blockPairs(mass);
      if (pairs.every((row, i) => i % 2 === 1 || findBlock(matrix, row, pairs[i + 1]) >= 0)) return matrix;
      return createBlockSparseMatrix(mesh.nodeCount, pairs.concat(blockPairs(matrix)), 2);
    },
  };
}

/** Writes load - f(u) - D(u) v at the current state, and returns the elastic energy. D may leave out the viscosity. */
export function netForce(dynamics: Dynamics, load: Float64Array, out: Float64Array, viscous = true): number {
  const { model, damping, displacements, velocities } = dynamics;
  const energy = model.evaluate(displacements, out);
  damping.addForce(displacements, velocities, out, viscous);
  for (let i = 0; i < out.length; i++) out[i] = load[i] - out[i];
  return energy;
}

/** Puts the checks of input before a method's step, and puts the state back if the step throws. */
export function checkedIntegrator(
  dynamics: Dynamics,
  step: (dt: number, forces: Float64Array) => StepReport,
): Required<Integrator> {
  const { displacements, velocities, fixed, model } = dynamics;
  const saved = new SavedState(dynamics);
  return {
    displacements,
    velocities,
    masses: nodeMasses(dynamics.mass),
    elasticEnergy: () => model.energy(displacements),
    step(dt, forces) {
      checkPositive("dt", dt);
      checkNodalVector("forces", forces, fixed.length);
      checkNodalVector("displacements", displacements, fixed.length);
      checkNodalVector("velocities", velocities, fixed.length);
      saved.save();
      clearFixed(velocities, fixed);
      try {
        const report = step(dt, forces);
        if (saved.isSound()) return report;
        saved.restore();
        return { iterations: report.iterations, converged: false };
      } catch (error) {
        saved.restore();
        throw error;
      }
    },
  };
}

/** A copy of the state to go back to. */
export class SavedState {
  readonly displacements: Float64Array;
  readonly velocities: Float64Array;
  private readonly dynamics: Dynamics;

  constructor(dynamics: Dynamics) {
    this.dynamics = dynamics;
    this.displacements = dynamics.displacements.slice();
    this.velocities = dynamics.velocities.slice();
  }

  save(): void {
    this.displacements.set(this.dynamics.displacements);
    this.velocities.set(this.dynamics.velocities);
  }

  restore(): void {
    this.dynamics.displacements.set(this.displacements);
    this.dynamics.velocities.set(this.velocities);
  }

  /** Whether the current state is finite. */
  isSound(): boolean {
    const { displacements, velocities } = this.dynamics;
    let sum = 0;
    for (let i = 0; i < displacements.length; i++) sum += displacements[i] + velocities[i];
    return Number.isFinite(sum);
  }

  /** The work in joules that a constant load has done since the save. */
  work(load: Float64Array): number {
    const { displacements } = this.dynamics;
    let sum = 0;
    for (let i = 0; i < load.length; i++) sum += load[i] * (displacements[i] - this.displacements[i]);
    return sum;
  }
}
