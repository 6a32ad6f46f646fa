import { cofactor3x3, multiplyTranspose3x3 } from "./matrix-3x3.ts";
import { signedSvd } from "./signed-svd.ts";

const left = /* @__PURE__ */ new Float64Array(9);
const right = /* @__PURE__ */ new Float64Array(9);
const values = /* @__PURE__ */ new Float64Array(3);

/** Writes the rotation that is closest to a row-major 3×3 matrix, even a flat or a mirrored one. */
export function polarRotation(matrix: Float64Array, out: Float64Array): void {
  // Newton's iteration R ← (R + R⁻ᵀ) / 2 squares its error each time. Far from a rotation, the SVD is quicker.
  let current = matrix;
  for (let iteration = 0; iteration < 8; iteration++) {
    const determinant = cofactor3x3(current, left);
    if (!(determinant > 0.05)) break;
    const scale = 0.5 / determinant;
    let change = 0;
    for (let i = 0; i < 9; i++) {
      const step = scale * left[i] - 0.5 * current[i];
      out[i] = current[i] + step;
      change += step * step;
    }
    if (change < 1e-15) return;
    current = out;
  }
  signedSvd(matrix, left, values, right);
  multiplyTranspose3x3(left, right, out);
}
