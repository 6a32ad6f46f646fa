import type { Material } from "@pliant/core-mesh";
import { normalStiffness } from "./orthotropic.ts";

/** The stiffness of an isotropic solid at small strain ε, whose stress is `2 mu ε + lambda tr(ε) I`. */
export interface LameParameters {
  /** The shear modulus in Pa. */
  readonly mu: number;
  /** In Pa. */
  readonly lambda: number;
}

/**
 * A material's stiffness at small strain. It is exact for isotropic and Mooney-Rivlin materials. For an orthotropic
 * one it describes an isotropic solid that is at least as stiff under every strain.
 */
export function lameParameters(material: Material): LameParameters {
  if (material.law === "mooney-rivlin") {
    const mu = 2 * (material.mu01 + material.mu10);
    return { mu, lambda: 2 * material.v1 - (2 / 3) * mu };
  }
  if (material.law === "orthotropic") {
    // By Gershgorin's theorem, no eigenvalue of C - λ 11ᵀ exceeds the 2μ below.
    const c = normalStiffness(material);
    const lambda = Math.max(0, (c[1] + c[2] + c[5]) / 3);
    const reach = (i: number, j: number, k: number): number =>
      (c[i] - lambda + Math.abs(c[j] - lambda) + Math.abs(c[k] - lambda)) / 2;
    return { mu: Math.max(reach(0, 1, 2), reach(4, 3, 5), reach(8, 6, 7), ...material.shears), lambda };
  }
  const { young, poisson } = material;
  return { mu: young / (2 + 2 * poisson), lambda: (young * poisson) / ((1 + poisson) * (1 - 2 * poisson)) };
}
