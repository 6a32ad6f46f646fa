import { multiplyVector } from "../sparse/arithmetic.ts";
import { type BlockSparseMatrix, matrixEntry } from "../sparse/block-sparse-matrix.ts";
import { checkFinite, checkLength } from "./checks.ts";
import type { FactorOptions } from "./cholesky.ts";
import { addScaled, clearFixed, dot } from "./vectors.ts";

/** A symmetric positive definite approximation of a matrix's inverse, such as the factor of an earlier matrix. */
export interface Preconditioner {
  solve(rhs: Float64Array, out: Float64Array): unknown;
}

export interface ConjugateGradientOptions extends FactorOptions {
  /** Default: the inverse of the diagonal. */
  readonly preconditioner?: Preconditioner;
  /** The norm of the residual to reach, relative to that of the right-hand side. Default 1e-8. */
  readonly tolerance?: number;
  /** Default: ten times the number of unknowns. */
  readonly maxIterations?: number;
}

export interface ConjugateGradientReport {
  readonly converged: boolean;
  readonly iterations: number;
  /** The norm of the last residual, relative to that of the right-hand side. */
  readonly residual: number;
  /** Whether it stopped because the matrix or the preconditioner turned out not to be positive definite. */
  readonly indefinite: boolean;
}

function jacobi(matrix: BlockSparseMatrix): Preconditioner {
  const inverse = new Float64Array(3 * matrix.blockRows).map((_, i) => 1 / (Math.abs(matrixEntry(matrix, i, i)) || 1));
  return {
    solve(rhs, out) {
      for (let i = 0; i < rhs.length; i++) out[i] = inverse[i] * rhs[i];
    },
  };
}

/** Improves `x` in place towards the solution of `matrix · x = rhs`, for a symmetric positive definite matrix. */
export function conjugateGradient(
  matrix: BlockSparseMatrix,
  rhs: Float64Array,
  x: Float64Array,
  options: ConjugateGradientOptions = {},
): ConjugateGradientReport {
  const size = 3 * matrix.blockRows;
  const { fixed, tolerance = 1e-8, maxIterations = 10 * size, preconditioner = jacobi(matrix) } = options;
  for (const [name, vector] of Object.entries({ fixed, rhs, x })) checkLength(name, vector, size);
  checkFinite("rhs", rhs, fixed);
  checkFinite("x", x, fixed);
  if (!(tolerance >= 0)) throw new RangeError(`tolerance must be 0 or more, got ${tolerance}.`);

  const residual = clearFixed(rhs.slice(), fixed);
  const norm = Math.sqrt(dot(residual, residual));
  if (norm === 0) x.fill(0);
  const direction = new Float64Array(size);
  const work = multiplyVector(matrix, clearFixed(x, fixed));
  addScaled(residual, clearFixed(work, fixed), -1);
  for (let iterations = 0, lastProduct = Infinity; ; iterations++) {
    const relative = Math.sqrt(dot(residual, residual)) / (norm || 1);
    const report = { converged: relative <= tolerance, iterations, residual: relative, indefinite: false };
    if (report.converged || !(iterations < maxIterations)) return report;
    preconditioner.solve(residual, work);
    const product = dot(residual, clearFixed(work, fixed));
    const memory = product / lastProduct;
    for (let i = 0; i < size; i++) direction[i] = work[i] + memory * direction[i];
    const curvature = dot(direction, clearFixed(multiplyVector(matrix, direction, work), fixed));
    if (!(product > 0 && curvature > 0)) return { ...report, indefinite: true };
    addScaled(x, direction, product / curvature);
    addScaled(residual, work, -product / curvature);
    lastProduct = product;
  }
}
