// Matrices are nine numbers, row-major. `out` must not be an input.

/** Writes `a b`. */
export function multiply3x3(a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let i = 0; i < 9; i += 3) {
    const x = a[i];
    const y = a[i + 1];
    const z = a[i + 2];
    out[i] = x * b[0] + y * b[3] + z * b[6];
    out[i + 1] = x * b[1] + y * b[4] + z * b[7];
    out[i + 2] = x * b[2] + y * b[5] + z * b[8];
  }
}

/** Writes `aᵀ b`. */
export function transposeMultiply3x3(a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let i = 0; i < 3; i++) {
    const x = a[i];
    const y = a[i + 3];
    const z = a[i + 6];
    out[3 * i] = x * b[0] + y * b[3] + z * b[6];
    out[3 * i + 1] = x * b[1] + y * b[4] + z * b[7];
    out[3 * i + 2] = x * b[2] + y * b[5] + z * b[8];
  }
}

/** Writes `a bᵀ`. */
export function multiplyTranspose3x3(a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let i = 0; i < 9; i += 3) {
    const x = a[i];
    const y = a[i + 1];
    const z = a[i + 2];
    out[i] = x * b[0] + y * b[1] + z * b[2];
    out[i + 1] = x * b[3] + y * b[4] + z * b[5];
    out[i + 2] = x * b[6] + y * b[7] + z * b[8];
  }
}

/** Writes the cofactors of `m`, which are `det(m) m⁻ᵀ`, and returns its determinant. */
export function cofactor3x3(m: Float64Array, out: Float64Array): number {
  out[0] = m[4] * m[8] - m[5] * m[7];
  out[1] = m[5] * m[6] - m[3] * m[8];
  out[2] = m[3] * m[7] - m[4] * m[6];
  out[3] = m[2] * m[7] - m[1] * m[8];
  out[4] = m[0] * m[8] - m[2] * m[6];
  out[5] = m[1] * m[6] - m[0] * m[7];
  out[6] = m[1] * m[5] - m[2] * m[4];
  out[7] = m[2] * m[3] - m[0] * m[5];
  out[8] = m[0] * m[4] - m[1] * m[3];
  return m[0] * out[0] + m[1] * out[1] + m[2] * out[2];
}
