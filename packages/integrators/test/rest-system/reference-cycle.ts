// The two-level cycle in plain float64, as a row of exact corrections in subspaces.
import { createBlockSparseMatrix, findBlock, multiplyVector } from "@pliant/linalg";
import { dot } from "./problems.ts";

function assemble({ count, elements, coefficients: { mu, lambda, inertia } }) {
  const matrix = createBlockSparseMatrix(
    count,
    elements.flatMap(({ nodes }) => nodes),
    4,
  );
  for (const [tet, { nodes, volume, gradients }] of elements.entries()) {
    for (let pair = 0; pair < 16; pair++) {
      const [a, b] = [gradients[pair >> 2], gradients[pair & 3]];
      const at = 9 * findBlock(matrix, nodes[pair >> 2], nodes[pair & 3]);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++)
          matrix.values[at + 3 * i + j] += volume * (lambda[tet] * a[i] * b[j] + mu[tet] * b[i] * a[j]);
        matrix.values[at + 4 * i] += volume * mu[tet] * dot(a, b);
      }
    }
  }
  for (let i = 0; i < 3 * count; i++) {
    const node = Math.floor(i / 3);
    matrix.values[9 * findBlock(matrix, node, node) + 4 * (i % 3)] += inertia[node];
  }
  return matrix;
}

/** Gaussian elimination, which skips an unknown whose vector depends on those before it. */
function solveDense(rows, rhs) {
  const diagonal = rows.map((row, i) => row[i]);
  const kept = [];
  for (let i = 0; i < rows.length; i++) {
    if (!(rows[i][i] > 1e-10 * diagonal[i])) continue;
    kept.unshift(i);
    for (let below = i + 1; below < rows.length; below++) {
      const factor = rows[below][i] / rows[i][i];
      if (factor === 0) continue;
      for (let j = i, row = rows[below], pivotRow = rows[i]; j < row.length; j++) row[j] -= factor * pivotRow[j];
      rhs[below] -= factor * rhs[i];
    }
  }
  const x = rhs.map(() => 0);
  for (const i of kept) x[i] = (rhs[i] - dot(x, rows[i])) / rows[i][i];
  return x;
}

/** Moves x to the least energy along some vectors, each a list of [unknown, value]. */
function correct(matrix, load, x, vectors) {
  const unknowns = vectors.map((vector) => Uint32Array.from(vector, ([i]) => i));
  const values = vectors.map((vector) => Float64Array.from(vector, ([, value]) => value));
  const along = (dense) => {
    const sums = new Float64Array(vectors.length);
    for (let index = 0; index < sums.length; index++) {
      for (let at = 0; at < values[index].length; at++) sums[index] += values[index][at] * dense[unknowns[index][at]];
    }
    return sums;
  };
  const force = new Float64Array(x.length);
  const rows = vectors.map((vector) => {
    force.fill(0);
    for (const [i, value] of vector) {
      const node = Math.floor(i / 3);
      for (let block = matrix.rowStarts[node]; block < matrix.rowStarts[node + 1]; block++) {
        for (let j = 0; j < 3; j++)
          force[3 * matrix.columns[block] + j] += value * matrix.values[9 * block + 3 * (i % 3) + j];
      }
    }
    return along(force);
  });
  const amounts = solveDense(rows, along(multiplyVector(matrix, x).map((value, i) => load[i] - value)));
  for (const [index, vector] of vectors.entries()) for (const [i, value] of vector) x[i] += amounts[index] * value;
}

export function referenceCycle(body, load) {
  const matrix = assemble(body);
  const groups = [];
  for (const [node, aggregate] of body.plan.coarse.aggregateOf.entries()) {
    groups[aggregate] ??= [];
    if (!body.coefficients.pinned[node]) groups[aggregate].push(node);
  }
  const sweep = groups.map((nodes) => nodes.flatMap((node) => [0, 1, 2].map((axis) => [[3 * node + axis, 1]])));
  const coarse = groups.flatMap((nodes) => {
    const values = nodes.map((node) => {
      const [x, y, z] = body.points[node].map((value, axis) => value - body.points[nodes[0]][axis]);
      return [1, x, y, z, x * x, y * y, z * z, x * y, y * z, z * x];
    });
    return Array.from({ length: 30 }, (_, mode) =>
      nodes.map((node, i) => [3 * node + (mode % 3), values[i][Math.floor(mode / 3)]]),
    );
  });
  const x = new Float64Array(load.length);
  for (const vectors of [...sweep, coarse, ...sweep.toReversed()]) correct(matrix, load, x, vectors);
  return x;
}
