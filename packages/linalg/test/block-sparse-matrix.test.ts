import {
  addScaledMatrix,
  cloneMatrix,
  createBlockSparseMatrix,
  findBlock,
  matrixEntry,
  multiplyVector,
} from "@pliant/linalg";
import { expect, test } from "vitest";

function chain() {
  const matrix = createBlockSparseMatrix(4, [2, 0, 1, 2], 2);
  matrix.values.set(matrix.values.map((_, i) => i + 1));
  return matrix;
}

test("the pattern is symmetric and sorted, and an unused node keeps its diagonal", () => {
  const matrix = chain();
  expect(Array.from(matrix.rowStarts)).toEqual([0, 2, 4, 7, 8]);
  expect(Array.from(matrix.columns)).toEqual([0, 2, 1, 2, 0, 1, 2, 3]);
  expect([
    findBlock(matrix, 2, 1),
    findBlock(matrix, 0, 1),
    matrixEntry(matrix, 1, 8),
    matrixEntry(matrix, 0, 3),
  ]).toEqual([5, -1, 15, 0]);
  expect(() => createBlockSparseMatrix(2, [0, 1, 1, 2], 2)).toThrow(/Element 1 has node 2/);
});

test("a product is that of the entries", () => {
  const matrix = chain();
  const x = new Float64Array(12).map((_, i) => i * i - 7);
  expect(multiplyVector(matrix, x)).toEqual(
    x.map((_, i) => x.reduce((sum, value, j) => sum + matrixEntry(matrix, i, j) * value, 0)),
  );
  expect(() => multiplyVector(matrix, x, x)).toThrow(/must not be/);
});

test("a sum takes a smaller pattern, and refuses a larger one untouched", () => {
  const [matrix, diagonal] = [chain(), createBlockSparseMatrix(4)];
  diagonal.values.fill(1);
  const sum = cloneMatrix(matrix);
  addScaledMatrix(sum, matrix, -1);
  addScaledMatrix(sum, diagonal, 3);
  expect([matrixEntry(sum, 6, 7), matrixEntry(sum, 6, 0)]).toEqual([3, 0]);
  expect(() => addScaledMatrix(diagonal, matrix)).toThrow(/no block at row 0, column 2/);
  expect(diagonal.values.every((value) => value === 1)).toBe(true);
});
