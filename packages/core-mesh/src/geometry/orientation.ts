/** Six times the signed volume of the tet on nodes `a`, `b`, `c` and `d`. */
export function tetDeterminant(p: ArrayLike<number>, a: number, b: number, c: number, d: number): number {
  const x = p[3 * a];
  const y = p[3 * a + 1];
  const z = p[3 * a + 2];
  const bx = p[3 * b] - x;
  const by = p[3 * b + 1] - y;
  const bz = p[3 * b + 2] - z;
  const cx = p[3 * c] - x;
  const cy = p[3 * c + 1] - y;
  const cz = p[3 * c + 2] - z;
  return (
    (p[3 * d] - x) * (by * cz - bz * cy) +
    (p[3 * d + 1] - y) * (bz * cx - bx * cz) +
    (p[3 * d + 2] - z) * (bx * cy - by * cx)
  );
}

/** The sign of a tet's volume, or 0 where rounding alone could explain that volume. */
export function tetOrientation(p: ArrayLike<number>, a: number, b: number, c: number, d: number): number {
  let size = 0;
  let reach = 0;
  for (let axis = 0; axis < 3; axis++) {
    const origin = p[3 * a + axis];
    reach = Math.max(reach, Math.abs(origin));
    size = Math.max(
      size,
      Math.abs(p[3 * b + axis] - origin),
      Math.abs(p[3 * c + axis] - origin),
      Math.abs(p[3 * d + axis] - origin),
    );
  }
  // The least height that counts: a share of the tet's size, plus the spacing of doubles that far from the origin.
  const height = 1e-12 * size + 8 * Number.EPSILON * reach;
  const determinant = tetDeterminant(p, a, b, c, d);
  return Math.abs(determinant) > height * size * size ? Math.sign(determinant) : 0;
}
