import { multiplyTranspose3x3, signedSvd } from "@pliant/linalg";
import type { IsotropicLaw } from "./isotropic-law.ts";
import { StretchDerivatives } from "./stretch-derivatives.ts";

/** The stretch below which a law is continued, unless it is clamped at a threshold instead. */
const CONTINUED_BELOW = 0.2;

/**
 * The stress and tangent of an isotropic law, found along the principal axes of F = U diag(s) Vᵀ. An inverted
 * element has a negative last stretch.
 */
export class PrincipalResponse {
  private readonly threshold: number | undefined;
  private readonly positiveDefinite: boolean;
  private readonly derivatives = new StretchDerivatives();
  private readonly u = new Float64Array(9);
  private readonly v = new Float64Array(9);
  private readonly s = new Float64Array(3);
  /** uᵢ vⱼᵀ, `[i][j][3][3]`. */
  private readonly dyads = new Float64Array(81);
  private readonly left = new Float64Array(9);
  private readonly right = new Float64Array(9);

  constructor(threshold: number | undefined, positiveDefinite: boolean) {
    this.threshold = threshold;
    this.positiveDefinite = positiveDefinite;
  }

  /**
   * Returns the energy density, and writes P and, if it is asked for, ∂P/∂F.
   *
   * @param modulus The stiffness in Pa of a stretch s at rest. Where the law is continued it has that over s², as
   * the logarithm in a neo-Hookean law does.
   */
  evaluate(law: IsotropicLaw, modulus: number, f: Float64Array, stress: Float64Array, tangent?: Float64Array): number {
    const { u, v, s, derivatives, left, threshold } = this;
    signedSvd(f, u, s, v);
    const energy =
      threshold === undefined
        ? derivatives.evaluateContinued(law, s, CONTINUED_BELOW, modulus / CONTINUED_BELOW ** 2, tangent !== undefined)
        : derivatives.evaluateRaised(law, s, threshold, tangent !== undefined);
    for (let at = 0; at < 9; at++) left[at] = u[at] * derivatives.stresses[at % 3];
    multiplyTranspose3x3(left, v, stress);
    if (tangent && this.positiveDefinite) this.dropNegativeModes();
    if (tangent) this.writeTangent(tangent);
    return energy;
  }

  private dropNegativeModes(): void {
    const { left, right, s: values } = this;
    const { curvature, shears, twists } = this.derivatives;
    // The positive part of a symmetric A is (A + |A|) / 2, and |A| = V |s| Vᵀ.
    signedSvd(curvature, left, values, right);
    for (let at = 0; at < 9; at++) left[at] = right[at] * Math.abs(values[at % 3]);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const size =
          left[3 * i] * right[3 * j] + left[3 * i + 1] * right[3 * j + 1] + left[3 * i + 2] * right[3 * j + 2];
        curvature[3 * i + j] = (curvature[3 * i + j] + size) / 2;
      }
      shears[i] = Math.max(shears[i], 0);
      twists[i] = Math.max(twists[i], 0);
    }
  }

  /** Sums each dyad times the stress that answers it. */
  private writeTangent(out: Float64Array): void {
    const { u, v, dyads, left: response } = this;
    const { curvature, shears, twists } = this.derivatives;
    for (let i = 0, at = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        for (let row = 0; row < 9; row += 3) {
          for (let column = 0; column < 9; column += 3) dyads[at++] = u[row + i] * v[column + j];
        }
      }
    }
    out.fill(0);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const dyad = 27 * i + 9 * j;
        if (i === j) {
          for (let n = 0; n < 9; n++) {
            response[n] =
              curvature[3 * i] * dyads[n] + curvature[3 * i + 1] * dyads[36 + n] + curvature[3 * i + 2] * dyads[72 + n];
          }
        } else {
          const shear = shears[3 - i - j] / 2;
          const twist = twists[3 - i - j] / 2;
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
