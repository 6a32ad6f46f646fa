import { addScaledMatrix, multiplyVector } from "../sparse/arithmetic.ts";
import {
  type BlockSparseMatrix,
  cloneMatrix,
  createBlockSparseMatrix,
  matrixEntry,
} from "../sparse/block-sparse-matrix.ts";
import { checkFinite, checkLength } from "./checks.ts";
import { type FactorOptions, SparseCholesky } from "./cholesky.ts";
import { diagonalise } from "./jacobi-rotations.ts";
import { addScaled, clearFixed, dot } from "./vectors.ts";

export interface EigenOptions extends FactorOptions {
  /** Where the nodes lie, `x0, y0, z0, x1, …`. They make the factor of a bulky mesh smaller. */
  readonly positions?: ArrayLike<number>;
  /** The norm of K x − λ M x to reach, relative to that of λ M x. Default 1e-8. */
  readonly tolerance?: number;
  /** Default 200. */
  readonly maxIterations?: number;
}

export interface Eigenpairs {
  /** Ascending. Those of rigid modes are 0 but for rounding, which may leave them negative. */
  readonly values: Float64Array;
  /** One for each value, orthonormal under the mass matrix. */
  readonly vectors: Float64Array[];
  readonly converged: boolean;
}

/** Rounding leaves a residual of about this part of diag(K) x, which is all that a rigid mode can reach. */
const ROUNDING = 1e-13;

const diagonalOf = (matrix: BlockSparseMatrix): Float64Array =>
  new Float64Array(3 * matrix.blockRows).map((_, i) => matrixEntry(matrix, i, i));

const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

function diagonalMatrix(diagonal: Float64Array): BlockSparseMatrix {
  const matrix = createBlockSparseMatrix(diagonal.length / 3);
  for (let i = 0; i < diagonal.length; i++) matrix.values[3 * i + (i % 3)] = diagonal[i];
  return matrix;
}

/** Factors K + σ M for about the least σ that makes it positive definite. */
function factorShifted(
  stiffness: BlockSparseMatrix,
  mass: BlockSparseMatrix,
  scale: number,
  options: EigenOptions,
): SparseCholesky {
  const solver = new SparseCholesky(stiffness, options);
  for (let shift = 1e-10; shift < 1e10; shift *= 10) {
    const shifted = cloneMatrix(stiffness);
    addScaledMatrix(shifted, mass, shift * scale);
    if (solver.factor(shifted, options).positiveDefinite) return solver;
  }
  throw new RangeError("No shift makes stiffness + shift · mass positive definite. Is the mass positive definite?");
}

/** Makes the vectors orthonormal under M, each against those before it. */
function orthonormalise(vectors: Float64Array[], mass: BlockSparseMatrix): void {
  const weighted: Float64Array[] = [];
  for (const vector of vectors) {
    // Twice, since rigid modes can outweigh the rest by ten digits.
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 0; j < weighted.length; j++) addScaled(vector, vectors[j], -dot(vector, weighted[j]));
    }
    const product = multiplyVector(mass, vector);
    const scale = 1 / Math.sqrt(dot(vector, product));
    for (let i = 0; i < vector.length; i++) {
      vector[i] *= scale;
      product[i] *= scale;
    }
    weighted.push(product);
  }
}

/** The best approximate eigenpairs in the span of an orthonormal basis, ascending. */
function ritzPairs(basis: Float64Array[], stiffness: BlockSparseMatrix): { value: number; vector: Float64Array }[] {
  const rows = basis.map(() => new Float64Array(basis.length));
  for (let i = 0; i < basis.length; i++) {
    const force = multiplyVector(stiffness, basis[i]);
    for (let j = 0; j <= i; j++) rows[i][j] = rows[j][i] = dot(force, basis[j]);
  }
  const pairs = diagonalise(rows).map((weights, i) => {
    const vector = new Float64Array(basis[0].length);
    for (let j = 0; j < basis.length; j++) addScaled(vector, basis[j], weights[j]);
    return { value: rows[i][i], vector };
  });
  return pairs.sort((a, b) => a.value - b.value);
}

/**
 * The `count` lowest solutions of K x = λ M x, by inverse iteration on a subspace, which finds every copy of a
 * repeated eigenvalue. K may be singular or indefinite. Unknowns with neither stiffness nor mass count as fixed.
 *
 * @param mass A matrix within the pattern of `stiffness`, or its diagonal with one entry for each unknown.
 */
export function lowestEigenpairs(
  stiffness: BlockSparseMatrix,
  mass: BlockSparseMatrix | Float64Array,
  count: number,
  options: EigenOptions = {},
): Eigenpairs {
  const { positions, tolerance = 1e-8, maxIterations = 200 } = options;
  const stiffnesses = diagonalOf(stiffness);
  const masses = "columns" in mass ? diagonalOf(mass) : mass.slice();
  checkLength("mass", masses, stiffnesses.length);
  checkLength("fixed", options.fixed, stiffnesses.length);
  checkFinite("the mass's diagonal", masses);
  const massMatrix = "columns" in mass ? mass : diagonalMatrix(mass);
  const fixed = Uint8Array.from(masses, (value, i) => options.fixed?.[i] || +(value === 0 && stiffnesses[i] === 0));
  const negative = clearFixed(masses, fixed).findIndex((value) => value < 0);
  if (negative >= 0) throw new RangeError(`Unknown ${negative} has a negative mass, ${masses[negative]}.`);
  const available = masses.filter((value) => value > 0).length;
  if (!Number.isInteger(count) || count < 1 || count > available) {
    throw new RangeError(
      `count must be a whole number from 1 to ${available}, the free unknowns with mass, got ${count}.`,
    );
  }
  const scale = norm(clearFixed(stiffnesses, fixed)) / norm(masses) || 1;
  const solver = factorShifted(stiffness, massMatrix, scale, { positions, fixed });

  let seed = 1;
  const noise = (): number => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2 ** 30 - 1;
  };
  // Spare vectors set the rate: a pair gains a factor λ / λ' an iteration, with λ' the first value left out.
  let basis: Float64Array[] = Array.from({ length: Math.min(available, 2 * count + 8) }, () => masses.map(noise));
  for (let iteration = 1, settled = 0; ; iteration++) {
    for (const vector of basis.slice(settled)) solver.solve(multiplyVector(massMatrix, vector), vector);
    orthonormalise(basis, massMatrix);
    const pairs = ritzPairs(basis, stiffness);
    basis = pairs.map(({ vector }) => vector);
    settled = pairs.slice(0, count).findIndex(({ value, vector }) => {
      const inertia = clearFixed(multiplyVector(massMatrix, vector), fixed);
      const residual = clearFixed(multiplyVector(stiffness, vector), fixed);
      addScaled(residual, inertia, -value);
      const floor = ROUNDING * norm(vector.map((entry, i) => entry * stiffnesses[i]));
      return !(norm(residual) <= tolerance * Math.abs(value) * norm(inertia) + floor);
    });
    if (settled < 0 || !(iteration < maxIterations)) {
      const values = new Float64Array(count).map((_, i) => pairs[i].value);
      return { values, vectors: basis.slice(0, count), converged: settled < 0 };
    }
  }
}
