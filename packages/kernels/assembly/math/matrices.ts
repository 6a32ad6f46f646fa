// Four 3×3 matrices at once, one to a lane: nine vectors in memory, row by row. @inline-all
import { add, add3, at, mul, put, sub } from "./vector";

export const MATRIX_BYTES: usize = 9 * 16;

export function entry(a: usize, row: i32, column: i32): v128 {
  return at(a, 3 * row + column);
}

export function setEntry(a: usize, row: i32, column: i32, value: v128): void {
  put(a, 3 * row + column, value);
}

/** Row `row` of the product a b, where a step of 3 or 1 in a factor reads it as it is or transposed. */
function productRow(out: usize, row: i32, a: usize, aStep: i32, b: usize, bStep: i32): void {
  const aNext = 4 - aStep;
  const bNext = 4 - bStep;
  const x = at(a, row * aStep);
  const y = at(a, row * aStep + aNext);
  const z = at(a, row * aStep + 2 * aNext);
  setEntry(out, row, 0, along(x, y, z, b, 0, bStep));
  setEntry(out, row, 1, along(x, y, z, b, bNext, bStep));
  setEntry(out, row, 2, along(x, y, z, b, 2 * bNext, bStep));
}

/** (x, y, z) times the three entries of b from `first` on, `step` apart. */
export function along(x: v128, y: v128, z: v128, b: usize, first: i32, step: i32): v128 {
  return add3(mul(x, at(b, first)), mul(y, at(b, first + step)), mul(z, at(b, first + 2 * step)));
}

function productOf(out: usize, a: usize, aStep: i32, b: usize, bStep: i32): void {
  productRow(out, 0, a, aStep, b, bStep);
  productRow(out, 1, a, aStep, b, bStep);
  productRow(out, 2, a, aStep, b, bStep);
}

/** out = a b */
export function product(out: usize, a: usize, b: usize): void {
  productOf(out, a, 3, b, 3);
}

/** out = a bᵀ */
export function productWithTranspose(out: usize, a: usize, b: usize): void {
  productOf(out, a, 3, b, 1);
}

/** The entry (row, column) of aᵀ b. */
export function columnProduct(a: usize, row: i32, b: usize, column: i32): v128 {
  return along(entry(a, 0, row), entry(a, 1, row), entry(a, 2, row), b, column, 3);
}

function minor(a: usize, row: i32, column: i32): v128 {
  const r = (row + 1) % 3;
  const s = (row + 2) % 3;
  const c = (column + 1) % 3;
  const d = (column + 2) % 3;
  return sub(mul(entry(a, r, c), entry(a, s, d)), mul(entry(a, r, d), entry(a, s, c)));
}

function cofactorRow(out: usize, a: usize, row: i32): void {
  setEntry(out, row, 0, minor(a, row, 0));
  setEntry(out, row, 1, minor(a, row, 1));
  setEntry(out, row, 2, minor(a, row, 2));
}

export function cofactor(out: usize, a: usize): void {
  cofactorRow(out, a, 0);
  cofactorRow(out, a, 1);
  cofactorRow(out, a, 2);
}

export function trace(a: usize): v128 {
  return add3(entry(a, 0, 0), entry(a, 1, 1), entry(a, 2, 2));
}

/** Row `row` of a times that of b. With b the cofactor of a, any row gives the determinant. */
export function rowProduct(a: usize, b: usize, row: i32): v128 {
  return along(entry(a, row, 0), entry(a, row, 1), entry(a, row, 2), b, 3 * row, 1);
}

/** a : b */
export function contract(a: usize, b: usize): v128 {
  return add3(rowProduct(a, b, 0), rowProduct(a, b, 1), rowProduct(a, b, 2));
}

function blendRow(out: usize, row: i32, s: v128, a: usize, t: v128, b: usize): void {
  setEntry(out, row, 0, add(mul(s, entry(a, row, 0)), mul(t, entry(b, row, 0))));
  setEntry(out, row, 1, add(mul(s, entry(a, row, 1)), mul(t, entry(b, row, 1))));
  setEntry(out, row, 2, add(mul(s, entry(a, row, 2)), mul(t, entry(b, row, 2))));
}

/** out = s a + t b. `out` may be a or b. */
export function blend(out: usize, s: v128, a: usize, t: v128, b: usize): void {
  blendRow(out, 0, s, a, t, b);
  blendRow(out, 1, s, a, t, b);
  blendRow(out, 2, s, a, t, b);
}

/** a += s I */
export function addIdentity(a: usize, s: v128): void {
  setEntry(a, 0, 0, add(entry(a, 0, 0), s));
  setEntry(a, 1, 1, add(entry(a, 1, 1), s));
  setEntry(a, 2, 2, add(entry(a, 2, 2), s));
}

export function setSymmetric(a: usize, row: i32, column: i32, value: v128): void {
  setEntry(a, row, column, value);
  setEntry(a, column, row, value);
}

/** Fills a column from four three-vectors, one for each lane. */
export function setColumn(a: usize, column: i32, p: v128, q: v128, r: v128, s: v128): void {
  const pq = v128.shuffle<f32>(p, q, 0, 4, 1, 5);
  const rs = v128.shuffle<f32>(r, s, 0, 4, 1, 5);
  const z = v128.shuffle<f32>(v128.shuffle<f32>(p, q, 2, 6, 3, 7), v128.shuffle<f32>(r, s, 2, 6, 3, 7), 0, 1, 4, 5);
  setEntry(a, 0, column, v128.shuffle<f32>(pq, rs, 0, 1, 4, 5));
  setEntry(a, 1, column, v128.shuffle<f32>(pq, rs, 2, 3, 6, 7));
  setEntry(a, 2, column, z);
}

/** Writes the columns of the 4×4 matrix with the rows x, y, z and w, `stride` vectors apart. */
export function transpose(out: usize, stride: i32, x: v128, y: v128, z: v128, w: v128): void {
  const lowXY = v128.shuffle<f32>(x, y, 0, 4, 1, 5);
  const highXY = v128.shuffle<f32>(x, y, 2, 6, 3, 7);
  const lowZW = v128.shuffle<f32>(z, w, 0, 4, 1, 5);
  const highZW = v128.shuffle<f32>(z, w, 2, 6, 3, 7);
  put(out, 0, v128.shuffle<f32>(lowXY, lowZW, 0, 1, 4, 5));
  put(out, stride, v128.shuffle<f32>(lowXY, lowZW, 2, 3, 6, 7));
  put(out, 2 * stride, v128.shuffle<f32>(highXY, highZW, 0, 1, 4, 5));
  put(out, 3 * stride, v128.shuffle<f32>(highXY, highZW, 2, 3, 6, 7));
}

/** Writes a column as four three-vectors, one for each lane. */
export function getColumn(out: usize, a: usize, column: i32): void {
  transpose(out, 1, entry(a, 0, column), entry(a, 1, column), entry(a, 2, column), f32x4.splat(0));
}
