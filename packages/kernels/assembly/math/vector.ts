// Three-vectors in the first three lanes of a v128, and arrays of them. Also four floats at a time. @inline-all

export function zero(): v128 {
  return f32x4.splat(0);
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function vector(x: f32, y: f32, z: f32): v128 {
  return f32x4(x, y, z, 0);
}

export function xOf(a: v128): f32 {
  return f32x4.extract_lane(a, 0);
}

export function yOf(a: v128): f32 {
  return f32x4.extract_lane(a, 1);
}

export function zOf(a: v128): f32 {
  return f32x4.extract_lane(a, 2);
}

export function allX(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}

export function allY(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}

export function allZ(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}

export function allW(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function add3(a: v128, b: v128, c: v128): v128 {
  return add(add(a, b), c);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function neg(a: v128): v128 {
  return f32x4.neg(a);
}

export function scale(a: v128, factor: f32): v128 {
  return mul(a, splat(factor));
}

/** a + factor b */
export function addScaled(a: v128, b: v128, factor: f32): v128 {
  return add(a, scale(b, factor));
}

export function lerp(a: v128, b: v128, t: f32): v128 {
  return addScaled(a, sub(b, a), t);
}

export function lower(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function upper(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

export function sumOfThree(a: v128): f32 {
  return xOf(add3(a, allY(a), allZ(a)));
}

export function sumOfFour(a: v128): f32 {
  const pairs = add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return xOf(add(pairs, allY(pairs)));
}

export function largestOfFour(a: v128): f32 {
  const pairs = upper(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return xOf(upper(pairs, allY(pairs)));
}

export function dot(a: v128, b: v128): f32 {
  return sumOfThree(mul(a, b));
}

export function lengthOf(a: v128): f32 {
  return sqrt<f32>(dot(a, a));
}

/** The zero vector stays zero. */
export function normalize(a: v128): v128 {
  return scale(a, 1 / (lengthOf(a) + 1e-30));
}

function rolled(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 2, 0, 3);
}

export function cross(a: v128, b: v128): v128 {
  return rolled(sub(mul(a, rolled(b)), mul(rolled(a), b)));
}

/** The part of `a` across the unit vector `axis`. */
export function across(a: v128, axis: v128): v128 {
  return addScaled(a, axis, -dot(a, axis));
}

/** The matrix with the columns a, b and c, times v. */
export function combine(a: v128, b: v128, c: v128, v: v128): v128 {
  return add3(mul(a, allX(v)), mul(b, allY(v)), mul(c, allZ(v)));
}

export function combineFour(a: v128, b: v128, c: v128, d: v128, v: v128): v128 {
  return add(add(mul(a, allX(v)), mul(b, allY(v))), add(mul(c, allZ(v)), mul(d, allW(v))));
}

/** The sums of all four lanes of a, b and c, as a three-vector. */
export function sums(a: v128, b: v128, c: v128): v128 {
  const ab = add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cc = add(v128.shuffle<f32>(c, zero(), 0, 4, 1, 5), v128.shuffle<f32>(c, zero(), 2, 6, 3, 7));
  return add(v128.shuffle<f32>(ab, cc, 0, 1, 4, 5), v128.shuffle<f32>(ab, cc, 2, 3, 6, 7));
}

export function at(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 4));
}

export function put(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 4), value);
}

export function addAt(array: usize, index: i32, value: v128): void {
  put(array, index, add(at(array, index), value));
}

/** The address of the vector at `index`. */
export function from(array: usize, index: i32): usize {
  return array + ((<usize>index) << 4);
}

export function clear(array: usize, count: i32): void {
  for (let i = 0; i < count; i++) put(array, i, zero());
}

export function copy(target: usize, source: usize, count: i32): void {
  for (let i = 0; i < count; i++) put(target, i, at(source, i));
}

export function floatAt(array: usize, index: i32): f32 {
  return load<f32>(array + ((<usize>index) << 2));
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function putInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

/** The record at `index` in an array of records, each padded to 16 bytes. */
export function recordAt<T>(array: usize, index: i32): T {
  return changetype<T>(array + <usize>index * ((offsetof<T>() + 15) & ~15));
}

// Plain comparisons: WebAssembly's own minimum and maximum spend time on NaN and on the sign of zero.
export function least(a: f32, b: f32): f32 {
  return xOf(lower(splat(a), splat(b)));
}

export function most(a: f32, b: f32): f32 {
  return xOf(upper(splat(a), splat(b)));
}

export function clamp(value: f32, low: f32, high: f32): f32 {
  return least(most(value, low), high);
}
