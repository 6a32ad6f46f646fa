// A mover's coarse coordinates z: its shift, its turn and its modes, scaled so that a force f gives z = Jᵀ f.
// They are up to four vectors, and they follow the mover's record in memory with their share of the solver's work.
import {
  add,
  addScaled,
  at,
  combine,
  floatAt,
  from,
  mul,
  put,
  scale,
  sub,
  sumOfFour,
  vector,
  xOf,
  yOf,
  zero,
  zOf,
} from "../math/vector";
import { Mover } from "./mover";

/** @shared */
export enum MoverTail {
  Bytes = 1472,
}

/** The arrays of four vectors that follow a mover. `Block` is sixteen of them. */
export enum Coarse {
  Position = 0,
  Imbalance = 1,
  Step = 2,
  Residual = 3,
  Smoothed = 4,
  Heading = 5,
  Product = 6,
  Block = 7,
}

/** @inline */
export function coarse(mover: Mover, array: Coarse): usize {
  return from(changetype<usize>(mover) + ((offsetof<Mover>() + 15) & ~15), 4 * array);
}

/** @inline */
export function moverAt(movers: usize, index: i32): Mover {
  return load<Mover>(movers + 4 * <usize>index);
}

/** A column of a Cholesky factor, or none where the pivot is rounding, as it is about a locked axis. @inline */
function rootColumn(column: v128, pivot: f32, scaleOfAll: f32): v128 {
  return pivot > 1e-6 * scaleOfAll ? scale(column, 1 / sqrt<f32>(pivot)) : zero();
}

/** Finds the scaling from the mobility: turning = L Lᵀ. */
export function scaleCoordinates(mover: Mover): void {
  const x = mover.turningX;
  const first = rootColumn(x, xOf(x), xOf(x));
  const y = addScaled(mover.turningY, first, -yOf(first));
  const second = rootColumn(y, yOf(y), yOf(mover.turningY));
  const z = sub(mover.turningZ, combine(first, second, zero(), vector(zOf(first), zOf(second), 0)));
  mover.rootMobility = f32x4.sqrt(f32x4.replace_lane(mover.mobility, 3, 0));
  mover.rootX = first;
  mover.rootY = second;
  mover.rootZ = rootColumn(z, zOf(z), zOf(mover.turningZ));
  mover.width = mover.modes ? 4 : 2;
}

/** Adds `share` of coarse coordinates to the mover's response. */
export function addResponse(mover: Mover, z: usize, share: f32): void {
  mover.shift = addScaled(mover.shift, mul(mover.rootMobility, at(z, 0)), share);
  mover.turn = addScaled(mover.turn, combine(mover.rootX, mover.rootY, mover.rootZ, at(z, 1)), share);
  if (!mover.modes) return;
  mover.lowModes = addScaled(mover.lowModes, at(z, 2), share);
  mover.highModes = addScaled(mover.highModes, at(z, 3), share);
}

/** @inline */
export function coarseProduct(mover: Mover, a: Coarse, b: Coarse): f32 {
  let sum = zero();
  for (let v = 0; v < mover.width; v++) sum = add(sum, mul(at(coarse(mover, a), v), at(coarse(mover, b), v)));
  return sumOfFour(sum);
}

/** target = a + factor b @inline */
export function setCoarse(mover: Mover, target: Coarse, a: Coarse, b: Coarse, factor: f32): void {
  for (let v = 0; v < mover.width; v++) {
    put(coarse(mover, target), v, addScaled(at(coarse(mover, a), v), at(coarse(mover, b), v), factor));
  }
}

/** Inverts the mover's block, which is at least the identity, in place by Gauss-Jordan elimination. */
export function invertBlock(mover: Mover): void {
  const block = coarse(mover, Coarse.Block);
  const width = mover.width;
  for (let pivot = 0; pivot < 4 * width; pivot++) {
    if (isSpare(pivot)) continue;
    const pivotRow = from(block, 4 * pivot);
    const diagonal = floatAt(pivotRow, pivot);
    const factor: f32 = diagonal > 1 ? 1 / diagonal : 1;
    store<f32>(pivotRow + 4 * <usize>pivot, 1);
    for (let v = 0; v < width; v++) put(pivotRow, v, scale(at(pivotRow, v), factor));
    for (let index = 0; index < 4 * width; index++) {
      if (index === pivot || isSpare(index)) continue;
      const row = from(block, 4 * index);
      const entry = floatAt(row, pivot);
      const keep = i32x4.ne(i32x4(0, 1, 2, 3), i32x4.splat(pivot & 3));
      put(row, pivot >> 2, v128.and(at(row, pivot >> 2), keep));
      for (let v = 0; v < width; v++) put(row, v, addScaled(at(row, v), at(pivotRow, v), -entry));
    }
  }
}

/** Shift and turn leave their fourth lanes unused. @inline */
function isSpare(coordinate: i32): bool {
  return coordinate === 3 || coordinate === 7;
}
