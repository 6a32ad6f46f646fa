export { addScaledMatrix, multiplyVector } from "./sparse/arithmetic.ts";
export {
  type BlockSparseMatrix,
  cloneMatrix,
  createBlockSparseMatrix,
  findBlock,
  matrixEntry,
} from "./sparse/block-sparse-matrix.ts";
