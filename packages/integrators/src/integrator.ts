import type { Material, VolumeMesh } from "@pliant/core-mesh";

/** How a step went. An integrator may reuse the object on its next step. */
export interface StepReport {
  /** Newton iterations for an implicit integrator, substeps for an explicit one. */
  readonly iterations: number;
  /** False if the step's equations were not solved to their tolerance. The state is finite even then. */
  readonly converged: boolean;
}

/**
 * Moves one body through time. The two arrays are its whole state: write to them between steps, or copy them out
 * and back, and the next step starts from what they hold.
 */
export interface Integrator {
  /** From the rest positions, in metres: `x0, y0, z0, x1, …`. A pinned node stays wherever it is put. */
  readonly displacements: Float64Array;
  /** In m/s. */
  readonly velocities: Float64Array;
  /** The mass of each node in kg, by which a world applies gravity. Default: a quarter of each tet around it. */
  readonly masses?: Float64Array;
  /**
   * @param dt In seconds. It may differ from step to step.
   * @param forces The whole external load in newtons, gravity included, constant over the step.
   */
  step(dt: number, forces: Float64Array): StepReport;
  /** The energy in joules that the current displacements store. */
  elasticEnergy?(): number;
}

/** The body that an integrator is made for. */
export interface IntegratorSetup {
  readonly mesh: VolumeMesh;
  /** For the elements that no region gives a material. */
  readonly material?: Material;
  /** Nodes that do not move. Default: none. */
  readonly pinned?: ArrayLike<number>;
}

/** A method with its settings, which makes an integrator for each body. */
export type IntegratorFactory = (setup: IntegratorSetup) => Integrator;
