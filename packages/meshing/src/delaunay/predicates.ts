import { insphere, orient2d, orient3d } from "robust-predicates";

// robust-predicates takes left-handed tets as positive.

/** Exactly the sign of the volume of the tet abcd. */
export function orientation(p: Float64Array, a: number, b: number, c: number, d: number): number {
  // biome-ignore format: one point to a line
  return -orient3d(
    p[3 * a], p[3 * a + 1], p[3 * a + 2],
    p[3 * b], p[3 * b + 1], p[3 * b + 2],
    p[3 * c], p[3 * c + 1], p[3 * c + 2],
    p[3 * d], p[3 * d + 1], p[3 * d + 2],
  );
}

/** Whether `e` lies strictly inside the sphere through the corners of the positive tet abcd. */
export function inSphere(p: Float64Array, a: number, b: number, c: number, d: number, e: number): boolean {
  // biome-ignore format: one point to a line
  return insphere(
    p[3 * a], p[3 * a + 1], p[3 * a + 2],
    p[3 * b], p[3 * b + 1], p[3 * b + 2],
    p[3 * c], p[3 * c + 1], p[3 * c + 2],
    p[3 * d], p[3 * d + 1], p[3 * d + 2],
    p[3 * e], p[3 * e + 1], p[3 * e + 2],
  ) > 0;
}

export function collinear(p: Float64Array, a: number, b: number, c: number): boolean {
  return [0, 1, 2].every((x) => {
    const y = (x + 1) % 3;
    return orient2d(p[3 * a + x], p[3 * a + y], p[3 * b + x], p[3 * b + y], p[3 * c + x], p[3 * c + y]) === 0;
  });
}
