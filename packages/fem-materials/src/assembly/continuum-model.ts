import { multiply3x3, transposeMultiply3x3 } from "@pliant/linalg";
import { defineForceModel, type EnergyTerm, type ForceModel, type Viscosity } from "../force-model.ts";
import { relaxationTime } from "../materials/damping.ts";
import { elasticityOf, elasticStress } from "../materials/elasticity.ts";
import { addIdentity, ElementAssembler } from "./element-assembler.ts";
import type { Solid } from "./solid.ts";

/**
 * The viscous stress is P = F β C : sym(Fᵀ Ḟ), from the rate of Green strain. At small strain this is stiffness
 * damping β K, but unlike β K(u) it never brakes a spin and never adds energy. Linear elements take F = I.
 */
function continuumViscosity(solid: Solid, isLinear: (material: number) => boolean): Viscosity {
  const { materials, materialIndices } = solid;
  const times = Float64Array.from(materials, relaxationTime);
  const elasticities = materials.map(elasticityOf);
  const damped = solid.allElements.filter((element) => times[materialIndices[element]] > 0);
  const assembler = new ElementAssembler(solid);
  const [f, rate, stress] = [new Float64Array(9), new Float64Array(9), new Float64Array(9)];
  const loadDeformation = (element: number, point: number, displacements: Float64Array): void => {
    if (isLinear(materialIndices[element])) f.fill(0);
    else assembler.gradient(element, point, displacements, f);
    addIdentity(f);
  };
  return {
    force(displacements, velocities, out) {
      out.fill(0);
      for (let i = 0; i < damped.length; i++) {
        const element = damped[i];
        const material = materialIndices[element];
        for (let point = 0; point < assembler.points; point++) {
          loadDeformation(element, point, displacements);
          assembler.gradient(element, point, velocities, stress);
          transposeMultiply3x3(f, stress, rate);
          elasticStress(elasticities[material], rate, stress);
          multiply3x3(f, stress, rate);
          assembler.addStress(element, point, rate, times[material]);
        }
        assembler.flushForce(element, out);
      }
    },
    matrix(displacements, out) {
      out.values.fill(0);
      for (let i = 0; i < damped.length; i++) {
        const element = damped[i];
        const material = materialIndices[element];
        for (let point = 0; point < assembler.points; point++) {
          loadDeformation(element, point, displacements);
          assembler.addElasticity(element, point, elasticities[material], f, times[material]);
        }
        assembler.flushStiffness(element, out);
      }
    },
  };
}

/** @param isLinear Whether the elements of the material at an index ignore rotation. */
export function continuumModel(
  solid: Solid,
  accumulate: EnergyTerm,
  isLinear: (material: number) => boolean = () => false,
): ForceModel {
  const { nodeCount, elements, nodesPerElement } = solid.quadrature;
  const linear = solid.materials.every((_, index) => isLinear(index));
  const viscosity = continuumViscosity(solid, isLinear);
  return defineForceModel({ nodeCount, elements, nodesPerElement, accumulate, linear, viscosity });
}
