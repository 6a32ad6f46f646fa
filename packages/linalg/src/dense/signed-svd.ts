function columnDot(m: Float64Array, p: number, q: number): number {
  return m[p] * m[q] + m[p + 3] * m[q + 3] + m[p + 6] * m[q + 6];
}

function rotateColumns(m: Float64Array, p: number, q: number, cos: number, sin: number): void {
  for (let i = 0; i < 9; i += 3) {
    const x = m[i + p];
    m[i + p] = cos * x - sin * m[i + q];
    m[i + q] = sin * x + cos * m[i + q];
  }
}

/** Turns two columns of `u` until they are perpendicular, and `v` with them. Returns whether they needed it. */
function orthogonalise(u: Float64Array, v: Float64Array, p: number, q: number): boolean {
  const pp = columnDot(u, p, p);
  const qq = columnDot(u, q, q);
  const pq = columnDot(u, p, q);
  if (!(pq * pq > 1e-31 * pp * qq)) return false;
  const cotangent = (qq - pp) / (2 * pq);
  const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
  const cos = 1 / Math.sqrt(1 + tangent * tangent);
  rotateColumns(u, p, q, cos, cos * tangent);
  rotateColumns(v, p, q, cos, cos * tangent);
  return true;
}

function orderColumns(u: Float64Array, v: Float64Array, p: number, q: number): void {
  if (columnDot(u, p, p) >= columnDot(u, q, q)) return;
  rotateColumns(u, p, q, 0, 1);
  rotateColumns(v, p, q, 0, 1);
}

function normaliseColumn(m: Float64Array, p: number): number {
  const length = Math.sqrt(columnDot(m, p, p));
  for (let i = p; i < 9; i += 3) m[i] /= length;
  return length;
}

/**
 * Factors a row-major 3×3 matrix as `u diag(values) vᵀ`, where `u` and `v` are rotations. The values fall in
 * size, and the last has the sign of the determinant. One-sided Jacobi rotations keep small values accurate.
 */
export function signedSvd(matrix: Float64Array, u: Float64Array, values: Float64Array, v: Float64Array): void {
  for (let i = 0; i < 9; i++) {
    u[i] = matrix[i];
    v[i] = i % 4 === 0 ? 1 : 0;
  }
  for (let sweep = 0, turned = true; turned && sweep < 12; sweep++) {
    turned = orthogonalise(u, v, 0, 1);
    turned = orthogonalise(u, v, 0, 2) || turned;
    turned = orthogonalise(u, v, 1, 2) || turned;
  }
  orderColumns(u, v, 0, 1);
  orderColumns(u, v, 0, 2);
  orderColumns(u, v, 1, 2);

  values[0] = normaliseColumn(u, 0);
  if (values[0] === 0) {
    u.set(v);
    values.fill(0);
    return;
  }
  values[1] = normaliseColumn(u, 1);
  if (values[1] <= 1e-15 * values[0]) {
    // The matrix has rank one, so any perpendicular will do: take it from the axis that is furthest off.
    const axis = Math.abs(u[0]) < 0.6 ? 0 : Math.abs(u[3]) < 0.6 ? 3 : 6;
    for (let i = 0; i < 9; i += 3) u[i + 1] = (i === axis ? 1 : 0) - u[axis] * u[i];
    normaliseColumn(u, 1);
    values[1] = 0;
    u[2] = u[5] = u[8] = 0;
  }
  const x = u[3] * u[7] - u[6] * u[4];
  const y = u[6] * u[1] - u[0] * u[7];
  const z = u[0] * u[4] - u[3] * u[1];
  values[2] = x * u[2] + y * u[5] + z * u[8];
  u[2] = x;
  u[5] = y;
  u[8] = z;
}
