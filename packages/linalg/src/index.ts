export { cofactor3x3, multiply3x3, multiplyTranspose3x3, transposeMultiply3x3 } from "./dense/matrix-3x3.ts";
export { polarRotation } from "./dense/polar-rotation.ts";
export { arcTangent, cubeRoot, logarithm } from "./dense/portable.ts";
export { multiplyQuaternions, quaternionOf, rotateVector } from "./dense/quaternion.ts";
export { signedSvd } from "./dense/signed-svd.ts";
export { type AnalysisOptions, analyzeCholesky, type CholeskyAnalysis } from "./solvers/analysis.ts";
export { type FactorOptions, type FactorReport, SparseCholesky } from "./solvers/cholesky.ts";
export {
  type ConjugateGradientOptions,
  type ConjugateGradientReport,
  conjugateGradient,
  type Preconditioner,
} from "./solvers/conjugate-gradient.ts";
export { type EigenOptions, type Eigenpairs, lowestEigenpairs } from "./solvers/eigenpairs.ts";
export type { SparsePattern } from "./solvers/ordering/graph.ts";
export { addScaled as addScaledVector, clearFixed, dot } from "./solvers/vectors.ts";
export { addScaledMatrix, multiplyVector } from "./sparse/arithmetic.ts";
export {
  type BlockSparseMatrix,
  cloneMatrix,
  createBlockSparseMatrix,
  findBlock,
  matrixEntry,
} from "./sparse/block-sparse-matrix.ts";
