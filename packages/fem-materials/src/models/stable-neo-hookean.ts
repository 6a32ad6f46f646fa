import type { Material, VolumeMesh } from "@pliant/core-mesh";
import { cofactor3x3 } from "@pliant/linalg";
import { continuumModel } from "../assembly/continuum-model.ts";
import { addIdentity } from "../assembly/element-assembler.ts";
import { type PointLaw, pointTerm } from "../assembly/point-term.ts";
import { createSolid, perMaterial, type Solid } from "../assembly/solid.ts";
import type { EnergyTerm, ForceModel } from "../force-model.ts";
import { requireIsotropic } from "../materials/kinds.ts";
import { lameParameters } from "../materials/lame-parameters.ts";
import { stableNeoHookeanTetForce } from "./stable-neo-hookean-tets.ts";

// Ψ = μ/2 (tr FᵀF - 3) - μ (J - 1) + κ/2 (J - 1)², with κ = λ + μ. So that no terms near 1 cancel, write it in
// H = F - I, with the higher part of J - 1 as n = tr cof H + det H, and cof F = I + c, c = tr(H) I - Hᵀ + cof H:
//   Ψ = μ/2 |H|² - μ n + κ/2 (J - 1)²,   P = μ (H - c) + κ (J - 1) (I + c).

/** ∂P/∂F = μ I + κ cof F ⊗ cof F + pressure ε(i, k, m) ε(j, l, n) F(m, n). */
function writeTangent(
  f: Float64Array,
  cofactor: Float64Array,
  mu: number,
  kappa: number,
  pressure: number,
  out: Float64Array,
): void {
  for (let ij = 0; ij < 9; ij++) {
    for (let kl = 0; kl < 9; kl++) out[9 * ij + kl] = kappa * cofactor[ij] * cofactor[kl];
    out[10 * ij] += mu;
  }
  for (let m = 0; m < 3; m++) {
    const i = m === 2 ? 0 : m + 1;
    const k = 3 - m - i;
    for (let n = 0; n < 3; n++) {
      const j = n === 2 ? 0 : n + 1;
      const l = 3 - n - j;
      const value = pressure * f[3 * m + n];
      out[27 * i + 9 * j + 3 * k + l] += value;
      out[27 * k + 9 * l + 3 * i + j] += value;
      out[27 * i + 9 * l + 3 * k + j] -= value;
      out[27 * k + 9 * j + 3 * i + l] -= value;
    }
  }
}

export function stableNeoHookeanTerm(solid: Solid, elements: Uint32Array): EnergyTerm {
  const moduli = perMaterial(solid, elements, (material) =>
    lameParameters(requireIsotropic("stable-neo-hookean", material)),
  );
  const c = new Float64Array(9);
  const law: PointLaw = (element, h, stress, tangent) => {
    const { mu, lambda } = moduli[solid.materialIndices[element]];
    const kappa = lambda + mu;
    const trace = h[0] + h[4] + h[8];
    const higher = cofactor3x3(h, c) + c[0] + c[4] + c[8];
    const swelling = trace + higher;
    addIdentity(c, trace);
    let square = 0;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const ij = 3 * i + j;
        c[ij] -= h[3 * j + i];
        stress[ij] = mu * (h[ij] - c[ij]) + kappa * swelling * c[ij];
        square += h[ij] * h[ij];
      }
    }
    addIdentity(stress, kappa * swelling);
    if (tangent) {
      addIdentity(h);
      addIdentity(c);
      writeTangent(h, c, mu, kappa, kappa * swelling - mu, tangent);
    }
    return mu * (square / 2 - higher) + (kappa / 2) * swelling * swelling;
  };
  const general = pointTerm(solid, elements, law);
  if (solid.mesh.kind === "hex") return general;
  return (displacements, force, stiffness) =>
    force && !stiffness
      ? stableNeoHookeanTetForce(solid, elements, moduli, displacements, force)
      : general(displacements, force, stiffness);
}

/**
 * The default law, Ψ = μ/2 (tr FᵀF - 3) - μ (J - 1) + (λ + μ)/2 (J - 1)². It is smooth everywhere, and flat or
 * inverted elements spring back.
 *
 * @param material For the elements that no region gives one.
 */
export function createStableNeoHookeanModel(mesh: VolumeMesh, material?: Material): ForceModel {
  const solid = createSolid(mesh, material);
  return continuumModel(solid, stableNeoHookeanTerm(solid, solid.allElements));
}
