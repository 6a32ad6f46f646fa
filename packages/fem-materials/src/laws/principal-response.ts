import { multiplyTranspose3x3, signedSvd } from "@pliant/linalg";
import { HESSIAN_ENTRIES, type IsotropicLaw } from "./isotropic-law.ts";

/**
 * The stress and tangent of an isotropic law, found along the principal axes of F = U diag(s) Vᵀ. An inverted
 * element has a negative last stretch, and each stretch below the threshold is raised to it.
 */
export class PrincipalResponse {
  private readonly threshold: number;
  private readonly positiveDefinite: boolean;
  private readonly u = new Float64Array(9);
  private readonly v = new Float64Array(9);
  private readonly s = new Float64Array(3);
  private readonly gradient = new Float64Array(3);
  private readonly hessian = new Float64Array(6);
  /** ∂(invariant)/∂s, `[stretch][invariant]`. */
  private readonly chain = new Float64Array(9);
  /** ∂²Ψ/∂s². */
  private readonly curvature = new Float64Array(9);
  /** uᵢ vⱼᵀ, `[i][j][3][3]`. */
  private readonly dyads = new Float64Array(81);
  private readonly left = new Float64Array(9);
  private readonly right = new Float64Array(9);
  private readonly values = new Float64Array(3);

  constructor(threshold: number, positiveDefinite: boolean) {
    this.threshold = threshold;
    this.positiveDefinite = positiveDefinite;
  }

  /** Returns the energy density, and writes P and, if it is asked for, ∂P/∂F. */
  evaluate(law: IsotropicLaw, f: Float64Array, stress: Float64Array, tangent?: Float64Array): number {
    const { u, v, s, gradient, chain, left } = this;
    signedSvd(f, u, s, v);
    for (let i = 0; i < 3; i++) s[i] = Math.max(s[i], this.threshold);
    const x = s[0] * s[0];
    const y = s[1] * s[1];
    const z = s[2] * s[2];
    const first = x + y + z;
    const second = x * x + y * y + z * z;
    const third = x * y * z;
    law.gradient(first, second, third, gradient);
    for (let i = 0; i < 3; i++) {
      chain[3 * i] = 2 * s[i];
      chain[3 * i + 1] = 4 * s[i] * s[i] * s[i];
      chain[3 * i + 2] = 2 * s[i] * (i === 0 ? y * z : i === 1 ? x * z : x * y);
      const principal = chain[3 * i] * gradient[0] + chain[3 * i + 1] * gradient[1] + chain[3 * i + 2] * gradient[2];
      for (let at = i; at < 9; at += 3) left[at] = principal * u[at];
    }
    multiplyTranspose3x3(left, v, stress);
    if (tangent) {
      law.hessian(first, second, third, this.hessian);
      this.findCurvature();
      this.writeTangent(tangent);
    }
    return law.energy(first, second, third);
  }

  private findCurvature(): void {
    const { s, gradient, hessian, chain, curvature, left, right, values } = this;
    for (let i = 0; i < 3; i++) {
      for (let j = i; j < 3; j++) {
        const others = s[(i + 1) % 3] * s[(i + 2) % 3];
        let sum =
          i === j
            ? 2 * gradient[0] + 12 * s[i] * s[i] * gradient[1] + 2 * others * others * gradient[2]
            : 4 * s[i] * others * s[3 - i - j] * gradient[2];
        for (let a = 0; a < 3; a++) {
          for (let b = 0; b < 3; b++) sum += chain[3 * i + a] * hessian[HESSIAN_ENTRIES[3 * a + b]] * chain[3 * j + b];
        }
        curvature[3 * i + j] = curvature[3 * j + i] = sum;
      }
    }
    if (!this.positiveDefinite) return;
    // The positive part of a symmetric A is (A + |A|) / 2, and |A| = V |s| Vᵀ.
    signedSvd(curvature, left, values, right);
    for (let at = 0; at < 9; at++) left[at] = right[at] * Math.abs(values[at % 3]);
    for (let i = 0; i < 9; i += 3) {
      for (let j = 0; j < 9; j += 3) {
        const size = left[i] * right[j] + left[i + 1] * right[j + 1] + left[i + 2] * right[j + 2];
        curvature[i + j / 3] = (curvature[i + j / 3] + size) / 2;
      }
    }
  }

  /**
   * Besides the curvature, each pair of axes has a shear mode of stiffness (Ψᵢ - Ψⱼ) / (sᵢ - sⱼ) and a twist mode of
   * (Ψᵢ + Ψⱼ) / (sᵢ + sⱼ). In the invariants both divisions come out exactly, so equal stretches need no care.
   */
  private writeTangent(out: Float64Array): void {
    const { u, v, s, gradient, curvature, dyads, left: response } = this;
    for (let i = 0, at = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        for (let row = 0; row < 9; row += 3) {
          for (let column = 0; column < 9; column += 3) dyads[at++] = u[row + i] * v[column + j];
        }
      }
    }
    out.fill(0);
    const floor = this.positiveDefinite ? 0 : -Infinity;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const dyad = 27 * i + 9 * j;
        if (i === j) {
          for (let n = 0; n < 9; n++) {
            response[n] =
              curvature[3 * i] * dyads[n] + curvature[3 * i + 1] * dyads[36 + n] + curvature[3 * i + 2] * dyads[72 + n];
          }
        } else {
          const other = s[3 - i - j];
          const mean = 2 * gradient[0] + 4 * (s[i] * s[i] + s[j] * s[j]) * gradient[1];
          const split = s[i] * s[j] * (4 * gradient[1] - 2 * other * other * gradient[2]);
          const shear = Math.max(mean + split, floor) / 2;
          const twist = Math.max(mean - split, floor) / 2;
          for (let n = 0; n < 9; n++) {
            response[n] = (shear + twist) * dyads[dyad + n] + (shear - twist) * dyads[27 * j + 9 * i + n];
          }
        }
        for (let m = 0; m < 9; m++) {
          for (let n = 0; n < 9; n++) out[9 * m + n] += dyads[dyad + m] * response[n];
        }
      }
    }
  }
}
