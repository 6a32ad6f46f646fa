import type { Material, VolumeMesh } from "@pliant/core-mesh";
import { multiply3x3, multiplyTranspose3x3, transposeMultiply3x3 } from "@pliant/linalg";
import { createQuadrature, gaussRule } from "@pliant/quadrature";
import { continuumModel } from "../assembly/continuum-model.ts";
import { addIdentity } from "../assembly/element-assembler.ts";
import { type PointLaw, pointTerm } from "../assembly/point-term.ts";
import { createSolid, perMaterial, type Solid } from "../assembly/solid.ts";
import type { EnergyTerm, ForceModel } from "../force-model.ts";
import { elasticityOf, elasticStress } from "../materials/elasticity.ts";
import { requireIsotropic } from "../materials/kinds.ts";

/**
 * With the Green strain E = sym(H) + Hᵀ H / 2: S = C : E, P = F S, and
 * ∂P(i, j)/∂F(k, l) = δ(i, k) S(j, l) + λ F(i, j) F(k, l) + μ F(i, l) F(k, j) + μ δ(j, l) (F Fᵀ)(i, k).
 */
export function stvkTerm(solid: Solid, elements: Uint32Array): EnergyTerm {
  const elasticities = perMaterial(solid, elements, (material) => elasticityOf(requireIsotropic("stvk", material)));
  const [strain, s, metric] = [new Float64Array(9), new Float64Array(9), new Float64Array(9)];
  const law: PointLaw = (element, f, stress, tangent) => {
    const elasticity = elasticities[solid.materialIndices[element]];
    transposeMultiply3x3(f, f, strain);
    for (let i = 0; i < 9; i++) strain[i] = f[i] + strain[i] / 2;
    const energy = elasticStress(elasticity, strain, s);
    addIdentity(f);
    multiply3x3(f, s, stress);
    if (!tangent) return energy;
    const { mu, lambda } = elasticity;
    multiplyTranspose3x3(f, f, metric);
    for (let i = 0, at = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        for (let k = 0; k < 3; k++) {
          for (let l = 0; l < 3; l++, at++) {
            tangent[at] = lambda * f[3 * i + j] * f[3 * k + l] + mu * f[3 * i + l] * f[3 * k + j];
            if (i === k) tangent[at] += s[3 * j + l];
            if (j === l) tangent[at] += mu * metric[3 * i + k];
          }
        }
      }
    }
    return energy;
  };
  // The energy is of fourth degree, which takes three points along each axis of a hex.
  const { mesh } = solid;
  const exact = mesh.kind === "hex" ? createQuadrature("hex8", mesh, { rule: gaussRule("hex8", 3) }) : undefined;
  return pointTerm(solid, elements, law, exact);
}

/**
 * St. Venant-Kirchhoff elasticity. It softens when squeezed below 58% of its length, and stays inverted.
 *
 * @param material For the elements that no region gives one.
 */
export function createStvkModel(mesh: VolumeMesh, material?: Material): ForceModel {
  const solid = createSolid(mesh, material);
  return continuumModel(solid, stvkTerm(solid, solid.allElements));
}
