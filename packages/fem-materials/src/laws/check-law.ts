import { checkLawFunctions, HESSIAN_ENTRIES, type IsotropicLaw } from "./isotropic-law.ts";

export interface LawCheckOptions {
  /** Principal stretches to test at. Default: six sets from 0.4 to 2.1. */
  readonly stretches?: readonly (readonly [number, number, number])[];
  /** The largest error that passes, relative to the largest derivative at the same stretches. Default: 1e-6. */
  readonly tolerance?: number;
}

/** The largest relative errors that were found. */
export interface LawCheck {
  readonly gradientError: number;
  readonly hessianError: number;
}

type Invariants = [number, number, number];

const NAMES = ["I", "II", "III"];
const STRETCHES = [
  [1.03, 0.99, 1.01],
  [0.97, 1.02, 0.96],
  [1.4, 1.2, 1.3],
  [0.8, 0.9, 0.6],
  [2.1, 0.7, 1.1],
  [0.4, 0.5, 1.6],
] as const;

/** A central difference of fourth order. */
function derivative(value: (at: Invariants) => number, at: Invariants, axis: number): number {
  const step = 1e-3 * at[axis];
  const moved = (steps: number): number => value(at.with(axis, at[axis] + steps * step) as Invariants);
  return (8 * (moved(1) - moved(-1)) - (moved(2) - moved(-2))) / (12 * step);
}

/** Compares a law's derivatives with finite differences, and throws an error that names the first wrong one. */
export function checkLaw(
  law: IsotropicLaw,
  { stretches = STRETCHES, tolerance = 1e-6 }: LawCheckOptions = {},
): LawCheck {
  checkLawFunctions(law);
  // An entry that the law forgets to write stays NaN, and fails.
  const call = (name: "gradient" | "hessian", at: Invariants): Float64Array => {
    const out = new Float64Array(name === "gradient" ? 3 : 6).fill(Number.NaN);
    law[name](...at, out);
    return out;
  };
  const errors = { gradientError: 0, hessianError: 0 };
  for (const sample of stretches) {
    if (sample.length !== 3 || !sample.every((stretch) => stretch > 0)) {
      throw new RangeError(`Each set of stretches must be three positive numbers, got ${sample}.`);
    }
    const [x, y, z] = sample.map((stretch) => stretch * stretch);
    const at: Invariants = [x + y + z, x * x + y * y + z * z, x * y * z];
    const slopes = at.map((_, a) => derivative((moved) => law.energy(...moved), at, a));
    // Scaled by its invariants, every derivative is an energy density, and so they can be compared.
    const scale = Math.max(...slopes.map((slope, a) => Math.abs(slope * at[a]))) || 1;
    const compare = (what: string, given: number, expected: number, weight: number): number => {
      const error = (Math.abs(given - expected) * weight) / Math.max(scale, Math.abs(expected) * weight);
      if (error <= tolerance) return error;
      throw new RangeError(
        `The law's ${what} is ${given} at stretches ${sample.join(", ")}, but finite differences give ${expected}.`,
      );
    };
    call("gradient", at).forEach((given, a) => {
      errors.gradientError = Math.max(
        errors.gradientError,
        compare(`gradient by ${NAMES[a]}`, given, slopes[a], at[a]),
      );
    });
    const hessian = call("hessian", at);
    HESSIAN_ENTRIES.forEach((entry, ab) => {
      const [a, b] = [Math.floor(ab / 3), ab % 3];
      const expected = derivative((moved) => call("gradient", moved)[a], at, b);
      const error = compare(`hessian by ${NAMES[a]} ${NAMES[b]}`, hessian[entry], expected, at[a] * at[b]);
      errors.hessianError = Math.max(errors.hessianError, error);
    });
  }
  return errors;
}
