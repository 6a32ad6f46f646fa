import type { Material, VolumeMesh } from "@pliant/core-mesh";
import { continuumModel } from "../assembly/continuum-model.ts";
import { createSolid, type Solid } from "../assembly/solid.ts";
import type { EnergyTerm, ForceModel } from "../force-model.ts";
import { corotationalTerm } from "./corotational.ts";
import { isotropicTerm } from "./isotropic.ts";
import { linearTerm } from "./linear.ts";
import { stableNeoHookeanTerm } from "./stable-neo-hookean.ts";
import { stvkTerm } from "./stvk.ts";

function exactCorotationalTerm(solid: Solid, elements: Uint32Array): EnergyTerm {
  return corotationalTerm(solid, elements, {}, () => true);
}

function termOf({ law }: Material): (solid: Solid, elements: Uint32Array) => EnergyTerm {
  switch (law) {
    case "linear":
      return linearTerm;
    case "corotational":
    case "orthotropic":
      return exactCorotationalTerm;
    case "stvk":
      return stvkTerm;
    case "neo-hookean":
    case "mooney-rivlin":
      return isotropicTerm;
    default:
      return stableNeoHookeanTerm;
  }
}

/**
 * Gives each element the model that its material's `law` names. Orthotropic materials are corotational, and
 * corotational ones have the exact tangent. This brings every law into a bundle, where a specific constructor
 * brings only its own.
 *
 * @param material For the elements that no region gives one.
 */
export function createForceModel(mesh: VolumeMesh, material?: Material): ForceModel {
  const solid = createSolid(mesh, material);
  const kinds = solid.materials.map(termOf);
  const terms = [...new Set(kinds)].map((kind) =>
    kind(
      solid,
      solid.allElements.filter((element) => kinds[solid.materialIndices[element]] === kind),
    ),
  );
  const accumulate: EnergyTerm = (displacements, force, stiffness) => {
    let energy = 0;
    for (const term of terms) energy += term(displacements, force, stiffness);
    return energy;
  };
  return continuumModel(solid, accumulate, (index) => kinds[index] === linearTerm);
}
