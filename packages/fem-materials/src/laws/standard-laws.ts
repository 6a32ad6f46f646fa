import { checkMaterial, type Material } from "@pliant/core-mesh";
import { cubeRoot, logarithm } from "@pliant/linalg";
import { requireIsotropic, wrongMaterial } from "../materials/kinds.ts";
import { type LameParameters, lameParameters } from "../materials/lame-parameters.ts";
import type { IsotropicLaw } from "./isotropic-law.ts";

function isotropicModuli(law: string, material: Material): LameParameters {
  checkMaterial(material);
  return lameParameters(requireIsotropic(law, material));
}

/** St. Venant-Kirchhoff: λ (I - 3)² / 8 + μ (II - 2 I + 3) / 4. */
export function stvkLaw(material: Material): IsotropicLaw {
  const { mu, lambda } = isotropicModuli("stvk", material);
  return {
    energy: (i, ii) => (lambda * (i - 3) ** 2) / 8 + (mu * (ii - 2 * i + 3)) / 4,
    gradient(i, _ii, _iii, out) {
      out[0] = (lambda * (i - 3)) / 4 - mu / 2;
      out[1] = mu / 4;
      out[2] = 0;
    },
    hessian(_i, _ii, _iii, out) {
      out.fill(0);
      out[0] = lambda / 4;
    },
  };
}

/** Compressible neo-Hookean: μ (I - 3) / 2 - μ ln J + λ (ln J)² / 2, where J = √III. */
export function neoHookeanLaw(material: Material): IsotropicLaw {
  const { mu, lambda } = isotropicModuli("neo-hookean", material);
  return {
    energy(i, _ii, iii) {
      const logJ = logarithm(iii) / 2;
      return (mu * (i - 3)) / 2 - mu * logJ + (lambda * logJ * logJ) / 2;
    },
    gradient(_i, _ii, iii, out) {
      out[0] = mu / 2;
      out[1] = 0;
      out[2] = ((lambda * logarithm(iii)) / 2 - mu) / (2 * iii);
    },
    hessian(_i, _ii, iii, out) {
      out.fill(0);
      out[5] = (lambda * (1 - logarithm(iii)) + 2 * mu) / (4 * iii * iii);
    },
  };
}

/** Mooney-Rivlin: mu10 (I / ∛III - 3) + mu01 ((I² - II) / (2 ∛III²) - 3) + v1 (J - 1)². */
export function mooneyRivlinLaw(material: Material): IsotropicLaw {
  checkMaterial(material);
  if (material.law !== "mooney-rivlin") throw wrongMaterial("mooney-rivlin", "mu01, mu10 and v1", material);
  const { mu01, mu10, v1 } = material;
  return {
    energy(i, ii, iii) {
      const s = 1 / cubeRoot(iii);
      return mu10 * (i * s - 3) + mu01 * (((i * i - ii) * s * s) / 2 - 3) + v1 * (Math.sqrt(iii) - 1) ** 2;
    },
    gradient(i, ii, iii, out) {
      const s = 1 / cubeRoot(iii);
      const first = mu10 * s;
      const second = mu01 * s * s;
      out[0] = first + second * i;
      out[1] = -second / 2;
      out[2] = v1 * (1 - 1 / Math.sqrt(iii)) - (first * i + second * (i * i - ii)) / (3 * iii);
    },
    hessian(i, ii, iii, out) {
      const s = 1 / cubeRoot(iii);
      const first = mu10 * s;
      const second = mu01 * s * s;
      out[0] = second;
      out[1] = out[3] = 0;
      out[2] = -(first + 2 * second * i) / (3 * iii);
      out[4] = second / (3 * iii);
      out[5] = (4 * first * i + 5 * second * (i * i - ii)) / (9 * iii * iii) + v1 / (2 * iii * Math.sqrt(iii));
    },
  };
}
