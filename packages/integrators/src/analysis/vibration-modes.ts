import { lowestEigenpairs } from "@pliant/linalg";
import { checkCount, checkNodalVector } from "../body/checks.ts";
import { type MassOption, massMatrix } from "../body/mass.ts";
import { createStructure, type StructureOptions } from "../body/structure.ts";
import type { IntegratorSetup } from "../integrator.ts";

export interface ModeOptions extends StructureOptions {
  /** Default: "consistent". Use "lumped" to match the time integrators' default. */
  readonly mass?: MassOption;
  /** The stable equilibrium to vibrate about, in metres. Default: the rest shape. */
  readonly displacements?: ArrayLike<number>;
}

export interface VibrationModes {
  /** In Hz, ascending. A free body has six near 0 first. */
  readonly frequencies: Float64Array;
  /** Displacements φ, `x0, y0, z0, x1, …`, scaled so that φᵀ M φ = 1. */
  readonly shapes: readonly Float64Array[];
  readonly converged: boolean;
}

/** Finds the `count` slowest undamped vibrations of a body. */
export function vibrationModes(setup: IntegratorSetup, count: number, options: ModeOptions = {}): VibrationModes {
  checkCount("count", count, 1);
  const { mesh, model, fixed } = createStructure(setup, options);
  const { mass = "consistent", displacements = new Float64Array(fixed.length) } = options;
  checkNodalVector("displacements", displacements, fixed.length);
  const stiffness = model.stiffness(Float64Array.from(displacements));
  const { values, vectors, converged } = lowestEigenpairs(stiffness, massMatrix(setup, mass), count, {
    fixed,
    positions: mesh.positions,
  });
  return {
    frequencies: values.map((value) => Math.sqrt(Math.max(0, value)) / (2 * Math.PI)),
    shapes: vectors,
    converged,
  };
}
