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

/** D(u), whatever it is made of. */
export class Damping {
  /** The viscosity if an implicit step can take it as a potential. The step then asks for D without it. */
  readonly overStep: Viscosity["overStep"];
  /** With the stiffness's pattern, for any use between calls. */
  readonly matrix: BlockSparseMatrix;
  private readonly mass: BlockSparseMatrix;
  private readonly drag: number;
  private readonly viscosity: Viscosity | undefined;
  private readonly weight: number;
  private readonly force: Float64Array;

  constructor(setup: IntegratorSetup, model: ForceModel, mass: BlockSparseMatrix, rayleigh: RayleighDamping = {}) {
    if (typeof rayleigh !== "object") {
      throw new TypeError(`damping must be an object such as { mass: 0, stiffness: 0.005 }, got ${rayleigh}.`);
    }
    for (const name of ["mass", "stiffness"] as const) {
      const value = rayleigh[name] ?? 0;
      if (!(Number.isFinite(value) && value >= 0))
        throw new RangeError(`damping.${name} must be 0 or more, got ${value}.`);
    }
    const own = rayleigh.stiffness === undefined ? model.viscosity : undefined;
    this.overStep = own?.overStep?.bind(own);
    this.matrix = model.createMatrix();
    this.mass = mass;
    this.drag = rayleigh.mass ?? 0;
    this.weight = own ? 1 : (rayleigh.stiffness ?? meanRelaxationTime(setup));
    this.viscosity = this.weight > 0 ? (own ?? stiffnessViscosity(model)) : undefined;
    this.force = new Float64Array(3 * model.nodeCount);
  }

  /** Adds D(u) v. */
  addForce(displacements: Float64Array, velocities: Float64Array, out: Float64Array, viscous = true): void {
    const { drag, viscosity, force } = this;
    if (drag > 0) addScaledVector(out, multiplyVector(this.mass, velocities, force), drag);
    if (!viscosity || !viscous) return;
    viscosity.force(displacements, velocities, force);
    addScaledVector(out, force, this.weight);
  }

  /** Adds `scale` D(u). */
  addMatrix(displacements: Float64Array, out: BlockSparseMatrix, scale: number, viscous = true): void {
    const { drag, viscosity, matrix } = this;
    if (drag > 0) addScaledMatrix(out, this.mass, scale * drag);
    if (!viscosity || !viscous) return;
    viscosity.matrix(displacements, matrix);
    addScaledMatrix(out, matrix, scale * this.weight);
  }
}
