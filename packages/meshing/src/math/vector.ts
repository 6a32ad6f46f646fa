/** A point or a direction that is written in place. */
export type Vector = Float64Array;

export function vector(): Vector {
  return new Float64Array(3);
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** Copies point `index` out of a flat list. */
export function load(points: Float64Array, index: number, out: Vector): Vector {
  out[0] = points[3 * index];
  out[1] = points[3 * index + 1];
  out[2] = points[3 * index + 2];
  return out;
}

export function store(points: Float64Array, index: number, point: Vector): void {
  points[3 * index] = point[0];
  points[3 * index + 1] = point[1];
  points[3 * index + 2] = point[2];
}

/** `out = a + scale b`. */
export function addScaled(a: Vector, scale: number, b: Vector, out: Vector): Vector {
  for (let axis = 0; axis < 3; axis++) out[axis] = a[axis] + scale * b[axis];
  return out;
}

/** The point a fraction `t` of the way from `a` to `b`. */
export function mix(a: Vector, b: Vector, t: number, out: Vector): Vector {
  for (let axis = 0; axis < 3; axis++) out[axis] = a[axis] + t * (b[axis] - a[axis]);
  return out;
}

/** Scales to unit length, unless the length is 0, and returns the old length. */
export function normalise(v: Vector): number {
  const length = Math.sqrt(dot(v, v));
  if (length > 0) for (let axis = 0; axis < 3; axis++) v[axis] /= length;
  return length;
}

/** The squared distance between points `i` of `a` and `j` of `b`. */
export function squaredDistance(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const x = a[3 * i] - b[3 * j];
  const y = a[3 * i + 1] - b[3 * j + 1];
  const z = a[3 * i + 2] - b[3 * j + 2];
  return x * x + y * y + z * z;
}

/** The normal of the triangle of points `a`, `b` and `c`, as long as twice its area. */
export function triangleNormal(points: Float64Array, a: number, b: number, c: number, out: Vector): Vector {
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
  return out;
}

/** The component of point `index` along `direction`. */
export function along(points: Float64Array, index: number, direction: Vector): number {
  return points[3 * index] * direction[0] + points[3 * index + 1] * direction[1] + points[3 * index + 2] * direction[2];
}
