/**
 * An energy density in J/m³, written in the invariants of C = FᵀF: I = tr C, II = tr(C²) and III = det C.
 * At rest they are 3, 3 and 1. II is not the classical second invariant, which is (I² - II) / 2.
 */
export interface IsotropicLaw {
  energy(i: number, ii: number, iii: number): number;
  /** Writes all three derivatives, by I, II and III. */
  gradient(i: number, ii: number, iii: number, out: Float64Array): void;
  /** Writes all six second derivatives, by I I, I II, I III, II II, II III and III III. */
  hessian(i: number, ii: number, iii: number, out: Float64Array): void;
}

/** Where the second derivative by invariants `a` and `b` stands among the six, at `3 a + b`. */
export const HESSIAN_ENTRIES = [0, 1, 2, 1, 3, 4, 2, 4, 5];

export function checkLawFunctions(law: IsotropicLaw): IsotropicLaw {
  for (const name of ["energy", "gradient", "hessian"] as const) {
    if (typeof law?.[name] !== "function") throw new TypeError(`An isotropic law needs a function called ${name}.`);
  }
  return law;
}
