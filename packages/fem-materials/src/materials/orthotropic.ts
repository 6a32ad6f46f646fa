import type { OrthotropicMaterial } from "@pliant/core-mesh";

/**
 * The row-major 3×3 matrix from normal strains to normal stresses along a material's own axes. It inverts the
 * compliance Sᵢᵢ = 1 / Eᵢ, Sᵢⱼ = -νᵢⱼ / Eᵢ.
 */
export function normalStiffness({ youngs, poissons }: OrthotropicMaterial): number[] {
  const [a, b, c] = youngs.map((young) => 1 / young);
  const [ab, bc, ca] = poissons.map((poisson, i) => -poisson / youngs[i]);
  const [xx, xy, xz] = [b * c - bc * bc, bc * ca - ab * c, ab * bc - b * ca];
  const [yy, yz, zz] = [a * c - ca * ca, ab * ca - a * bc, a * b - ab * ab];
  const determinant = a * xx + ab * xy + ca * xz;
  return [xx, xy, xz, xy, yy, yz, xz, yz, zz].map((cofactor) => cofactor / determinant);
}
