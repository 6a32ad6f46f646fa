// Quaternions are (x, y, z, w).

/** Writes `v` turned by `q`, which need not be of unit length. `out` may be `v`. */
export function rotateVector(q: ArrayLike<number>, v: ArrayLike<number>, out: Float64Array): Float64Array {
  const twice = 2 / (q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
  const x = twice * (q[1] * v[2] - q[2] * v[1] + q[3] * v[0]);
  const y = twice * (q[2] * v[0] - q[0] * v[2] + q[3] * v[1]);
  const z = twice * (q[0] * v[1] - q[1] * v[0] + q[3] * v[2]);
  out[0] = v[0] + (q[1] * z - q[2] * y);
  out[1] = v[1] + (q[2] * x - q[0] * z);
  out[2] = v[2] + (q[0] * y - q[1] * x);
  return out;
}

/** Writes the rotation `second` after `first`. `out` may be either. */
export function multiplyQuaternions(
  second: ArrayLike<number>,
  first: ArrayLike<number>,
  out: Float64Array,
): Float64Array {
  const x = second[3] * first[0] + second[0] * first[3] + second[1] * first[2] - second[2] * first[1];
  const y = second[3] * first[1] + second[1] * first[3] + second[2] * first[0] - second[0] * first[2];
  const z = second[3] * first[2] + second[2] * first[3] + second[0] * first[1] - second[1] * first[0];
  out[3] = second[3] * first[3] - second[0] * first[0] - second[1] * first[1] - second[2] * first[2];
  out[0] = x;
  out[1] = y;
  out[2] = z;
  return out;
}

/** Writes the unit quaternion of a row-major rotation matrix, with w not negative. */
export function quaternionOf(m: ArrayLike<number>, out: Float64Array): Float64Array {
  // The largest component is found from the diagonal, and the others from it.
  const trace = m[0] + m[4] + m[8];
  const i = m[0] >= m[4] && m[0] >= m[8] ? 0 : m[4] >= m[8] ? 1 : 2;
  if (trace >= m[4 * i]) {
    out[0] = m[7] - m[5];
    out[1] = m[2] - m[6];
    out[2] = m[3] - m[1];
    out[3] = 1 + trace;
  } else {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    out[i] = 1 + 2 * m[4 * i] - trace;
    out[j] = m[3 * i + j] + m[3 * j + i];
    out[k] = m[3 * i + k] + m[3 * k + i];
    out[3] = m[3 * k + j] - m[3 * j + k];
  }
  const length =
    Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2] + out[3] * out[3]) * (out[3] < 0 ? -1 : 1);
  for (let n = 0; n < 4; n++) out[n] /= length;
  return out;
}
