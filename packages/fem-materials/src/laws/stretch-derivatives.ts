import { HESSIAN_ENTRIES, type IsotropicLaw } from "./isotropic-law.ts";

/** The relative size of the step that gives a law's third derivatives by a finite difference. */
const NUDGE = 1e-7;

/** An isotropic energy density Ψ and its derivatives by the principal stretches s. */
export class StretchDerivatives {
  /** Ψᵢ. */
  readonly stresses = new Float64Array(3);
  /** Ψᵢⱼ. */
  readonly curvature = new Float64Array(9);
  /** About each axis, with i and j the other two: (Ψᵢ - Ψⱼ) / (sᵢ - sⱼ) and (Ψᵢ + Ψⱼ) / (sᵢ + sⱼ). */
  readonly shears = new Float64Array(3);
  readonly twists = new Float64Array(3);
  private readonly gradient = new Float64Array(3);
  private readonly hessian = new Float64Array(6);
  /** ∂(invariant)/∂s, `[stretch][invariant]`. */
  private readonly chain = new Float64Array(9);
  private readonly raised = new Float64Array(3);
  private readonly nudged = new Float64Array(3);
  private readonly depths = new Float64Array(3);
  private readonly earlier = new Float64Array(9);

  /** Returns Ψ and finds the stresses, and the rest if `second`. */
  evaluate(law: IsotropicLaw, s: Float64Array, second: boolean): number {
    const { gradient, chain } = this;
    const x = s[0] * s[0];
    const y = s[1] * s[1];
    const z = s[2] * s[2];
    const i1 = x + y + z;
    const i2 = x * x + y * y + z * z;
    const i3 = x * y * z;
    law.gradient(i1, i2, i3, gradient);
    for (let i = 0; i < 3; i++) {
      chain[3 * i] = 2 * s[i];
      chain[3 * i + 1] = 4 * s[i] * s[i] * s[i];
      chain[3 * i + 2] = 2 * s[i] * (i === 0 ? y * z : i === 1 ? x * z : x * y);
      this.stresses[i] = chain[3 * i] * gradient[0] + chain[3 * i + 1] * gradient[1] + chain[3 * i + 2] * gradient[2];
    }
    if (second) {
      law.hessian(i1, i2, i3, this.hessian);
      this.findSecondDerivatives(s);
    }
    return law.energy(i1, i2, i3);
  }

  /** The same with each stretch raised to at least `threshold`. */
  evaluateRaised(law: IsotropicLaw, s: Float64Array, threshold: number, second: boolean): number {
    for (let i = 0; i < 3; i++) this.raised[i] = Math.max(s[i], threshold);
    return this.evaluate(law, this.raised, second);
  }

  /**
   * The same for an energy that carries on below `threshold`, so that the stress stays its gradient. With r the
   * raised stretches and d = s - r, it is Ψ(r) + Σ min(Ψᵢ(r), 0) dᵢ + modulus |d|² / 2, which is never below Ψ(r).
   */
  evaluateContinued(law: IsotropicLaw, s: Float64Array, threshold: number, modulus: number, second: boolean): number {
    if (s[2] >= threshold) return this.evaluate(law, s, second);
    const { stresses, curvature, raised, nudged, depths, earlier } = this;
    let energy = this.evaluateRaised(law, s, threshold, true);
    for (let i = 0; i < 3; i++) depths[i] = stresses[i] < 0 ? s[i] - raised[i] : 0;
    if (second) {
      for (let i = 0; i < 3; i++) nudged[i] = raised[i] - NUDGE * depths[i];
      this.evaluate(law, nudged, true);
      earlier.set(curvature);
      this.evaluate(law, raised, true);
    }
    for (let i = 0; i < 3; i++) {
      const depth = s[i] - raised[i];
      energy += stresses[i] * depths[i] + (modulus * depth * depth) / 2;
      if (depth < 0) stresses[i] = Math.min(stresses[i], 0) + modulus * depth;
      else for (let j = 0; j < 3; j++) stresses[i] += curvature[3 * i + j] * depths[j];
    }
    if (second) this.continueSecondDerivatives(s, modulus);
    return energy;
  }

  private findSecondDerivatives(s: Float64Array): void {
    const { gradient, hessian, chain, curvature } = this;
    for (let i = 0; i < 3; i++) {
      const p = s[(i + 1) % 3];
      const q = s[(i + 2) % 3];
      for (let j = i; j < 3; j++) {
        let sum =
          i === j
            ? 2 * gradient[0] + 12 * s[i] * s[i] * gradient[1] + 2 * p * p * q * q * gradient[2]
            : 4 * s[i] * p * q * s[3 - i - j] * gradient[2];
        for (let a = 0; a < 3; a++) {
          for (let b = 0; b < 3; b++) sum += chain[3 * i + a] * hessian[HESSIAN_ENTRIES[3 * a + b]] * chain[3 * j + b];
        }
        curvature[3 * i + j] = curvature[3 * j + i] = sum;
      }
      // In the invariants both divisions come out exactly, so equal stretches need no care.
      const mean = 2 * gradient[0] + 4 * (p * p + q * q) * gradient[1];
      const split = p * q * (4 * gradient[1] - 2 * s[i] * s[i] * gradient[2]);
      this.shears[i] = mean + split;
      this.twists[i] = mean - split;
    }
  }

  private continueSecondDerivatives(s: Float64Array, modulus: number): void {
    const { stresses, curvature, raised, depths, earlier } = this;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const at = 3 * i + j;
        const below = (s[i] < raised[i] ? 1 : 0) + (s[j] < raised[j] ? 1 : 0);
        if (below === 0) curvature[at] += (curvature[at] - earlier[at]) / NUDGE;
        else if (below === 2) curvature[at] = i === j ? modulus : 0;
        else if (depths[i] + depths[j] === 0) curvature[at] = 0;
      }
    }
    for (let axis = 0; axis < 3; axis++) {
      const i = (axis + 1) % 3;
      const j = (axis + 2) % 3;
      const gap = s[i] - s[j];
      this.shears[axis] =
        Math.abs(gap) > 1e-6 ? (stresses[i] - stresses[j]) / gap : curvature[4 * i] - curvature[3 * i + j];
      this.twists[axis] = (stresses[i] + stresses[j]) / Math.max(s[i] + s[j], 1e-2);
    }
  }
}
