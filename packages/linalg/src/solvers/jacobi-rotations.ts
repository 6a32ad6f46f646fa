const MOST_SWEEPS = 50;

function rotate(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cosine * first - sine * b[i];
    b[i] = sine * first + cosine * b[i];
  }
}

/** Makes a small symmetric matrix, given by its rows, diagonal in place, and returns the eigenvector of each row. */
export function diagonalise(rows: Float64Array[]): Float64Array[] {
  const vectors = rows.map((row, i) => row.map((_, j) => (i === j ? 1 : 0)));
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < rows.length; p++) {
      for (let q = p + 1; q < rows.length; q++) {
        const [pp, pq, qq] = [rows[p][p], rows[p][q], rows[q][q]];
        if (Math.abs(pq) <= Number.EPSILON * Math.sqrt(Math.abs(pp * qq))) continue;
        const tangent = Math.tan(Math.atan((2 * pq) / (qq - pp)) / 2);
        const cosine = 1 / Math.hypot(1, tangent);
        rotate(vectors[p], vectors[q], cosine, tangent * cosine);
        rotate(rows[p], rows[q], cosine, tangent * cosine);
        rows[p][p] = pp - tangent * pq;
        rows[q][q] = qq + tangent * pq;
        rows[p][q] = rows[q][p] = 0;
        for (let i = 0; i < rows.length; i++) {
          rows[i][p] = rows[p][i];
          rows[i][q] = rows[q][i];
        }
        rotated = true;
      }
    }
  }
  return vectors;
}
