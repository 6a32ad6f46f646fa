import { MATRIX_BYTES } from "../math/matrices";

/** @shared */
export enum Law {
  StableNeoHookean = 0,
  Corotational = 1,
  StVK = 2,
  NeoHookean = 3,
  MooneyRivlin = 4,
  Linear = 5,
  Orthotropic = 6,
}

/**
 * Four tets of one law, one to a lane. Every modulus is multiplied by the tet's volume, and a spare lane has none.
 * @shared
 */
@unmanaged
export class Batch {
  /** Sixteen node indices: the first corner of each tet, then the second, and so on. */
  corners: usize;
  /** The inverses of the matrices of rest edges. */
  shape: usize;
  /** For the orthotropic law: its 6×6 stiffness, row by row, in the order xx, yy, zz, xy, yz, zx. */
  stiffness: usize;
  law: i32;
  /** The Lamé parameters at small strain. */
  mu: v128;
  lambda: v128;
  /** The viscous relaxation time. */
  damping: v128;
  /** Mooney-Rivlin's share of `mu` that follows the second invariant. */
  secondShare: v128;
}

/**
 * A run of batches, which one thread takes.
 * @shared
 */
@unmanaged
export class Chunk {
  index: i32;
  first: i32;
  end: i32;
}

/**
 * What the force pass finds in a chunk.
 * @shared
 */
@unmanaged
export class Totals {
  elastic: f32;
  viscous: f32;
  distortion: f32;
  leastVolume: f32;
}

// The matrices that a law works on, within a body's scratch memory.

/** H = ∇u, so that the deformation gradient is F = I + H. @inline */
export function gradientIn(scratch: usize): usize {
  return scratch;
}

/** The Green strain E = (H + Hᵀ + HᵀH) / 2. @inline */
export function strainIn(scratch: usize): usize {
  return scratch + MATRIX_BYTES;
}

/** A law adds its stress to two parts, P and S, of the first Piola stress P + F S. @inline */
export function firstStressIn(scratch: usize): usize {
  return scratch + 2 * MATRIX_BYTES;
}

/** @inline */
export function secondStressIn(scratch: usize): usize {
  return scratch + 3 * MATRIX_BYTES;
}

/** One of three matrices for intermediate results. @inline */
export function spareIn(scratch: usize, index: usize): usize {
  return scratch + (4 + index) * MATRIX_BYTES;
}

/** The least J - 1 that each lane has seen. @inline */
export function leastVolumeIn(scratch: usize): usize {
  return scratch + 7 * MATRIX_BYTES;
}
