// A float32 3×3 block M is stored by its diagonals: lane j of diagonal d holds M[(j + d) mod 3][j]. Then M v and Mᵀ v
// each take three products and two turns of lanes, and neither needs a sum across lanes.

export const BLOCK: usize = 36;
/** Diagonals that are packed this closely are loaded with one stray float, whose lane is never used. */
export const DIAGONAL: usize = 12;

/** Where entry (i, j) lies in a block whose diagonals are `stride` bytes apart. */
export function entryOffset(i: u32, j: u32, stride: usize): usize {
  return stride * ((i + 3 - j) % 3) + 4 * j;
}

export class Diagonals {
  @inline static times(diagonal: usize, factor: v128): v128 {
    return f32x4.mul(v128.load(diagonal), factor);
  }

  /** M v, from each diagonal of M times v. */
  @inline static gather(first: v128, second: v128, third: v128): v128 {
    const turned = f32x4.add(
      v128.shuffle<f32>(second, second, 2, 0, 1, 3),
      v128.shuffle<f32>(third, third, 1, 2, 0, 3),
    );
    return f32x4.add(first, turned);
  }

  @inline static product(block: usize, v: v128): v128 {
    return Diagonals.gather(
      Diagonals.times(block, v),
      Diagonals.times(block + DIAGONAL, v),
      Diagonals.times(block + 2 * DIAGONAL, v),
    );
  }

  /** Mᵀ v. In the last lane, diagonal d is multiplied by v[d]. */
  @inline static transposeProduct(block: usize, stride: usize, v: v128): v128 {
    const first = Diagonals.times(block, v128.shuffle<f32>(v, v, 0, 1, 2, 0));
    const second = Diagonals.times(block + stride, v128.shuffle<f32>(v, v, 1, 2, 0, 1));
    const third = Diagonals.times(block + 2 * stride, v128.shuffle<f32>(v, v, 2, 0, 1, 2));
    return f32x4.add(f32x4.add(first, second), third);
  }

  /** The last lane of each of x, y and z. */
  @inline static lastLanes(x: v128, y: v128, z: v128): v128 {
    return v128.shuffle<f32>(v128.shuffle<f32>(x, y, 2, 6, 3, 7), z, 2, 3, 7, 7);
  }

  @inline static withoutLastLane(v: v128): v128 {
    return v128.and(v, i32x4(-1, -1, -1, 0));
  }
}
