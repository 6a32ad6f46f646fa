import { elementMaterials } from "@pliant/core-mesh";
import { type ForceModel, relaxationTime, type Viscosity } from "@pliant/fem-materials";
import { addScaledMatrix, addScaledVector, type BlockSparseMatrix, multiplyVector } from "@pliant/linalg";
import type { IntegratorSetup } from "../integrator.ts";

/** The damping matrix `mass M + stiffness K(u)`. */
export interface RayleighDamping {
  /** In 1/s. It brakes all motion, as air does. Default: 0. */
  readonly mass?: number;
  /**
   * In s. Default: each material's `damping`, or 0.005 where it has none, through the model's viscosity. That is the
   * same at small strain, but a number given here multiplies the current stiffness, which brakes a spin.
   */
  readonly stiffness?: number;
}

/** D(u), whatever it is made of. */
export interface Damping {
  /** Adds D(u) v. */
  addForce(displacements: Float64Array, velocities: Float64Array, out: Float64Array): void;
  /** Adds `scale` D(u). */
  addMatrix(displacements: Float64Array, out: BlockSparseMatrix, scale: number): void;
}

function stiffnessViscosity(model: ForceModel): Viscosity {
  const stiffness = model.createMatrix();
  return {
    force: (u, v, out) => void multiplyVector(model.stiffness(u, stiffness), v, out),
    matrix: (u, out) => void model.stiffness(u, out),
  };
}

function meanRelaxationTime({ mesh, material }: IntegratorSetup): number {
  if (!material && !mesh.regions.some((region) => region.material)) return relaxationTime();
  const { materials, indices } = elementMaterials(mesh, material);
  return indices.reduce((sum, index) => sum + relaxationTime(materials[index]) / indices.length, 0);
}

export function createDamping(
  setup: IntegratorSetup,
  model: ForceModel,
  mass: BlockSparseMatrix,
  rayleigh: RayleighDamping = {},
): Damping {
  if (typeof rayleigh !== "object") {
    throw new TypeError(`damping must be an object such as { mass: 0, stiffness: 0.005 }, got ${rayleigh}.`);
  }
  for (const name of ["mass", "stiffness"] as const) {
    const value = rayleigh[name] ?? 0;
    if (!(Number.isFinite(value) && value >= 0))
      throw new RangeError(`damping.${name} must be 0 or more, got ${value}.`);
  }
  const drag = rayleigh.mass ?? 0;
  const own = rayleigh.stiffness === undefined ? model.viscosity : undefined;
  const weight = own ? 1 : (rayleigh.stiffness ?? meanRelaxationTime(setup));
  const viscosity = weight > 0 ? (own ?? stiffnessViscosity(model)) : undefined;
  const force = new Float64Array(3 * model.nodeCount);
  const matrix = viscosity && model.createMatrix();
  return {
    addForce(displacements, velocities, out) {
      if (drag > 0) addScaledVector(out, multiplyVector(mass, velocities, force), drag);
      if (!viscosity) return;
      viscosity.force(displacements, velocities, force);
      addScaledVector(out, force, weight);
    },
    addMatrix(displacements, out, scale) {
      if (drag > 0) addScaledMatrix(out, mass, scale * drag);
      if (!viscosity || !matrix) return;
      viscosity.matrix(displacements, matrix);
      addScaledMatrix(out, matrix, scale * weight);
    },
  };
}
