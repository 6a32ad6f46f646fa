import { type BlockSparseMatrix, multiply3x3, transposeMultiply3x3 } from "@pliant/linalg";
import type { Viscosity } from "../force-model.ts";
import { relaxationTime } from "../materials/damping.ts";
import { type Elasticity, elasticityOf, elasticStress } from "../materials/elasticity.ts";
import { addIdentity, ElementAssembler } from "./element-assembler.ts";
import type { Solid } from "./solid.ts";

/**
 * The viscous stress is P = F β C : Ė, from the rate of Green strain Ė = sym(Fᵀ Ḟ). At small strain this is stiffness
 * damping β K, but unlike β K(u) it never brakes a spin and never adds energy. Linear elements take F = I.
 */
export class ContinuumViscosity implements Viscosity {
  private readonly materialIndices: Uint32Array;
  private readonly isLinear: (material: number) => boolean;
  private readonly times: Float64Array;
  private readonly elasticities: Elasticity[];
  private readonly damped: Uint32Array;
  private readonly assembler: ElementAssembler;
  private readonly move: Float64Array;
  private readonly f = new Float64Array(9);
  private readonly rate = new Float64Array(9);
  private readonly stress = new Float64Array(9);
  private readonly work = new Float64Array(9);

  constructor(solid: Solid, isLinear: (material: number) => boolean) {
    this.materialIndices = solid.materialIndices;
    this.isLinear = isLinear;
    this.times = Float64Array.from(solid.materials, relaxationTime);
    this.elasticities = solid.materials.map(elasticityOf);
    this.damped = solid.allElements.filter((element) => this.times[solid.materialIndices[element]] > 0);
    this.assembler = new ElementAssembler(solid);
    this.move = new Float64Array(3 * solid.mesh.nodeCount);
  }

  force(displacements: Float64Array, velocities: Float64Array, out: Float64Array): void {
    const { assembler, damped, f, rate, stress, work } = this;
    out.fill(0);
    for (let i = 0; i < damped.length; i++) {
      const element = damped[i];
      const material = this.materialIndices[element];
      for (let point = 0; point < assembler.points; point++) {
        this.findDeformation(element, point, displacements);
        assembler.gradient(element, point, velocities, work);
        transposeMultiply3x3(f, work, rate);
        elasticStress(this.elasticities[material], rate, stress);
        multiply3x3(f, stress, work);
        assembler.addStress(element, point, work, this.times[material]);
      }
      assembler.flushForce(element, out);
    }
  }

  matrix(displacements: Float64Array, out: BlockSparseMatrix): void {
    const { assembler, damped } = this;
    out.values.fill(0);
    for (let i = 0; i < damped.length; i++) {
      const element = damped[i];
      const material = this.materialIndices[element];
      for (let point = 0; point < assembler.points; point++) {
        this.findDeformation(element, point, displacements);
        assembler.addElasticity(element, point, this.elasticities[material], this.f, this.times[material]);
      }
      assembler.flushStiffness(element, out);
    }
  }

  /**
   * With D the gradient of the move, Green strain changes by e = sym((F₀ + D / 2)ᵀ D). The potential
   * pace β e : C : e / 2 is that of a St. Venant-Kirchhoff solid whose rest shape is the start.
   */
  overStep(
    start: Float64Array,
    pace: number,
    displacements: Float64Array,
    force?: Float64Array,
    stiffness?: BlockSparseMatrix,
  ): number {
    const { assembler, damped, move, f, rate: strain, stress, work } = this;
    force?.fill(0);
    stiffness?.values.fill(0);
    for (let i = 0; i < move.length; i++) move[i] = displacements[i] - start[i];
    let potential = 0;
    for (let i = 0; i < damped.length; i++) {
      const element = damped[i];
      const material = this.materialIndices[element];
      const scale = pace * this.times[material];
      const turns = !this.isLinear(material);
      for (let point = 0; point < assembler.points; point++) {
        this.findDeformation(element, point, start);
        assembler.gradient(element, point, move, work);
        if (turns) for (let n = 0; n < 9; n++) f[n] += work[n] / 2;
        transposeMultiply3x3(f, work, strain);
        if (turns) for (let n = 0; n < 9; n++) f[n] += work[n] / 2;
        potential +=
          scale * assembler.volume(element, point) * elasticStress(this.elasticities[material], strain, stress);
        if (force) {
          multiply3x3(f, stress, work);
          assembler.addStress(element, point, work, scale);
        }
        if (stiffness) assembler.addElasticity(element, point, this.elasticities[material], f, scale);
        if (stiffness && turns) assembler.addStressStiffness(element, point, stress, scale);
      }
      if (force) assembler.flushForce(element, force);
      if (stiffness) assembler.flushStiffness(element, stiffness);
    }
    return potential;
  }

  private findDeformation(element: number, point: number, displacements: Float64Array): void {
    if (this.isLinear(this.materialIndices[element])) this.f.fill(0);
    else this.assembler.gradient(element, point, displacements, this.f);
    addIdentity(this.f);
  }
}
