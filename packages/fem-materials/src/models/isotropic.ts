import type { Material, VolumeMesh } from "@pliant/core-mesh";
import { continuumModel } from "../assembly/continuum-model.ts";
import { addIdentity } from "../assembly/element-assembler.ts";
import { pointTerm } from "../assembly/point-term.ts";
import { createSolid, type Solid } from "../assembly/solid.ts";
import type { EnergyTerm, ForceModel } from "../force-model.ts";
import { resistCompression } from "../laws/compression-resistance.ts";
import { checkLawFunctions, type IsotropicLaw } from "../laws/isotropic-law.ts";
import { PrincipalResponse } from "../laws/principal-response.ts";
import { mooneyRivlinLaw, neoHookeanLaw, stvkLaw } from "../laws/standard-laws.ts";
import { atElement } from "../materials/kinds.ts";
import { lameParameters } from "../materials/lame-parameters.ts";

export interface IsotropicOptions {
  /**
   * One law for all elements, or a function that gives each element's, such as `stvkLaw`. Default: Mooney-Rivlin or
   * St. Venant-Kirchhoff where the material's `law` says so, and neo-Hookean elsewhere.
   */
  readonly law?: IsotropicLaw | ((material: Material, element: number) => IsotropicLaw);
  /**
   * A principal stretch below this is raised to it, so that flat and inverted elements push back with a finite force.
   * That force is then not the gradient of the energy. `-Infinity` leaves the law as it is. Default: none, but
   * below a stretch of 0.2 the energy carries on as a parabola, so that the force pushes back and stays its gradient.
   */
  readonly inversionThreshold?: number;
  /** See {@link resistCompression}. Default: 0. */
  readonly compressionResistance?: number;
  /** Whether to drop the negative eigenvalues of each point's tangent. Default: false. */
  readonly positiveDefinite?: boolean;
}

function lawOf(material: Material): IsotropicLaw {
  if (material.law === "mooney-rivlin") return mooneyRivlinLaw(material);
  return material.law === "stvk" ? stvkLaw(material) : neoHookeanLaw(material);
}

export function isotropicTerm(solid: Solid, elements: Uint32Array, options: IsotropicOptions = {}): EnergyTerm {
  const { law = lawOf, inversionThreshold, compressionResistance = 0, positiveDefinite = false } = options;
  if (inversionThreshold !== undefined && !(typeof inversionThreshold === "number" && inversionThreshold < 1)) {
    throw new RangeError(
      `inversionThreshold must be a stretch below 1, or -Infinity for none, got ${inversionThreshold}.`,
    );
  }
  const laws = new Array<IsotropicLaw>(solid.mesh.elementCount);
  for (const element of elements) {
    const material = solid.materials[solid.materialIndices[element]];
    const own = atElement(element, () => checkLawFunctions(typeof law === "function" ? law(material, element) : law));
    laws[element] = resistCompression(own, material, compressionResistance);
  }
  const moduli = solid.materials.map(lameParameters).map(({ mu, lambda }) => lambda + 2 * mu);
  const response = new PrincipalResponse(inversionThreshold, positiveDefinite);
  return pointTerm(solid, elements, (element, f, stress, tangent) => {
    addIdentity(f);
    return response.evaluate(laws[element], moduli[solid.materialIndices[element]], f, stress, tangent);
  });
}

/**
 * Invertible hyperelasticity for any law that is written in the three invariants.
 *
 * @param material For the elements that no region gives one. With a law of your own, it still sets the viscosity.
 */
export function createIsotropicModel(
  mesh: VolumeMesh,
  material?: Material,
  options: IsotropicOptions = {},
): ForceModel {
  const solid = createSolid(mesh, material);
  return continuumModel(solid, isotropicTerm(solid, solid.allElements, options));
}
