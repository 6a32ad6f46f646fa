import { Doubles, Indices } from "./arrays";
import { blockAt, UpperMatrix } from "./matrix";

/**
 * A mesh with its material.
 * @shared
 */
@unmanaged
export class Elasticity {
  positions: Doubles;
  tets: Indices;
  mu: Doubles;
  lambda: Doubles;
  /** One byte a node. */
  pinned: usize;
  /** Room for twelve numbers. */
  normals: Doubles;
}

/** Writes 6V times the gradient of each shape function, and returns 6V. */
function faceNormals(body: Elasticity, tet: u32): f64 {
  const normals = body.normals;
  const origin = body.positions.from(3 * body.tets[4 * tet]);
  let volume = 0.0;
  normals.clear(12);
  for (let corner: u32 = 1; corner < 4; corner++) {
    const a = body.positions.from(3 * body.tets[4 * tet + 1 + (corner % 3)]);
    const b = body.positions.from(3 * body.tets[4 * tet + 1 + ((corner + 1) % 3)]);
    for (let i: u32 = 0, j: u32 = 1, k: u32 = 2; i < 3; j = k, k = i++) {
      const cross = (a[j] - origin[j]) * (b[k] - origin[k]) - (a[k] - origin[k]) * (b[j] - origin[j]);
      normals[3 * corner + i] = cross;
      normals[i] -= cross;
      if (corner === 3) volume += cross * (body.positions[3 * body.tets[4 * tet + 3] + i] - origin[i]);
    }
  }
  return volume;
}

/**
 * Adds the stiffness of the tets from `first` up to `end`, without the blocks that couple a pinned node to another.
 * With g the gradients of the shape functions, K_ab = V (λ g_a g_bᵀ + μ g_b g_aᵀ + μ (g_a · g_b) I).
 */
export function assembleElasticity(body: Elasticity, matrix: UpperMatrix, first: u32, end: u32): void {
  for (let tet = first; tet < end; tet++) {
    const sixVolumes = faceNormals(body, tet);
    if (!(sixVolumes > 0)) continue;
    const mu = body.mu[tet] / (6 * sixVolumes);
    const lambda = body.lambda[tet] / (6 * sixVolumes);
    for (let pair: u32 = 0; pair < 16; pair++) {
      const row = body.tets[4 * tet + (pair >> 2)];
      const column = body.tets[4 * tet + (pair & 3)];
      if (row > column || (row < column && load<u8>(body.pinned + row) | load<u8>(body.pinned + column))) continue;
      const a = body.normals.from(3 * (pair >> 2));
      const b = body.normals.from(3 * (pair & 3));
      const block = blockAt(matrix, row, column);
      const shear = mu * (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]);
      for (let i: u32 = 0; i < 3; i++) {
        const line = block.from(3 * i);
        const dilation = lambda * a[i];
        const turn = mu * b[i];
        line[0] += dilation * b[0] + turn * a[0];
        line[1] += dilation * b[1] + turn * a[1];
        line[2] += dilation * b[2] + turn * a[2];
        line[i] += shear;
      }
    }
  }
}
