import type { Material, VolumeMesh } from "@pliant/core-mesh";
import { continuumModel } from "../assembly/continuum-model.ts";
import { addIdentity, ElementAssembler } from "../assembly/element-assembler.ts";
import { createSolid, perMaterial, type Solid } from "../assembly/solid.ts";
import type { EnergyTerm, ForceModel } from "../force-model.ts";
import { elasticityOf, elasticStress } from "../materials/elasticity.ts";
import { requireModuli } from "../materials/kinds.ts";

export function linearTerm(solid: Solid, elements: Uint32Array): EnergyTerm {
  const elasticities = perMaterial(solid, elements, (material) => elasticityOf(requireModuli("linear", material)));
  const assembler = new ElementAssembler(solid);
  const [h, stress, identity] = [new Float64Array(9), new Float64Array(9), new Float64Array(9)];
  addIdentity(identity);
  return (displacements, force, stiffness) => {
    let energy = 0;
    for (let i = 0; i < elements.length; i++) {
      const element = elements[i];
      const elasticity = elasticities[solid.materialIndices[element]];
      for (let point = 0; point < assembler.points; point++) {
        assembler.gradient(element, point, displacements, h);
        energy += assembler.volume(element, point) * elasticStress(elasticity, h, stress);
        if (force) assembler.addStress(element, point, stress);
        if (stiffness) assembler.addElasticity(element, point, elasticity, identity);
      }
      if (force) assembler.flushForce(element, force);
      if (stiffness) assembler.flushStiffness(element, stiffness);
    }
    return energy;
  };
}

/**
 * Small-strain elasticity, for isotropic and orthotropic materials. It mistakes rotation for strain.
 *
 * @param material For the elements that no region gives one.
 */
export function createLinearModel(mesh: VolumeMesh, material?: Material): ForceModel {
  const solid = createSolid(mesh, material);
  return continuumModel(solid, linearTerm(solid, solid.allElements), () => true);
}
