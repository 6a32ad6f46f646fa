import type { Material } from "@pliant/core-mesh";
import { lameParameters } from "../materials/lame-parameters.ts";
import type { IsotropicLaw } from "./isotropic-law.ts";

/**
 * Adds `resistance k (1 - J)³ / 2592` to a law while J < 1, where k is three times the material's bulk modulus.
 * It leaves small strains alone.
 *
 * @param resistance A pure number of 0 or more. 500 keeps St. Venant-Kirchhoff from collapsing under most loads.
 */
export function resistCompression(law: IsotropicLaw, material: Material, resistance: number): IsotropicLaw {
  if (!(resistance >= 0 && resistance < Infinity)) {
    throw new RangeError(`compressionResistance must be a number of 0 or more, got ${resistance}.`);
  }
  if (resistance === 0) return law;
  const { mu, lambda } = lameParameters(material);
  const scale = (resistance * (3 * lambda + 2 * mu)) / 2592;
  return {
    energy: (i, ii, iii) =>
      law.energy(i, ii, iii) + (iii < 1 ? scale * (1 - Math.sqrt(iii)) ** 2 * (1 - Math.sqrt(iii)) : 0),
    gradient(i, ii, iii, out) {
      law.gradient(i, ii, iii, out);
      const j = Math.sqrt(iii);
      if (j < 1) out[2] -= (1.5 * scale * (1 - j) ** 2) / j;
    },
    hessian(i, ii, iii, out) {
      law.hessian(i, ii, iii, out);
      if (iii < 1) out[5] += (0.75 * scale * (1 - iii)) / (iii * Math.sqrt(iii));
    },
  };
}
