/** Transforms are 4×4 matrices as Babylon, three.js and glTF store them, with the translation in entries 12 to 14. */
export const IDENTITY: readonly number[] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

export function checkAffine(m: ArrayLike<number>): void {
  let valid = m?.length === 16 && m[3] === 0 && m[7] === 0 && m[11] === 0 && Math.abs(m[15] - 1) < 1e-5;
  for (let i = 0; valid && i < 16; i++) valid = Number.isFinite(m[i]);
  if (!valid) {
    throw new RangeError(
      `transform must be an affine 4×4 matrix of 16 finite numbers, with the translation in entries 12 to 14, got ${m}.`,
    );
  }
}

/** The cofactors of the linear part, in a matrix of the same layout. They carry normals, up to the determinant. */
export function cofactors(m: ArrayLike<number>): number[] {
  const result = [...IDENTITY];
  for (let column = 0; column < 3; column++) {
    const a = 4 * ((column + 1) % 3);
    const b = 4 * ((column + 2) % 3);
    for (let row = 0; row < 3; row++) {
      const i = (row + 1) % 3;
      const j = (row + 2) % 3;
      result[4 * column + row] = m[a + i] * m[b + j] - m[a + j] * m[b + i];
    }
  }
  return result;
}

export function determinant(m: ArrayLike<number>): number {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]);
}

/** One component of the linear part times the vector at `values[at]`. */
export function linearPart(m: ArrayLike<number>, axis: number, values: ArrayLike<number>, at: number): number {
  return m[axis] * values[at] + m[4 + axis] * values[at + 1] + m[8 + axis] * values[at + 2];
}
