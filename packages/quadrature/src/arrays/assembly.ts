import type { Quadrature } from "../quadrature.ts";
import { checkArray, prepareOutput } from "./shapes.ts";

/** Copies a nodal vector to the corners of each element. */
export function gatherVectors(quadrature: Quadrature, nodal: ArrayLike<number>, out?: Float64Array): Float64Array {
  const result = prepareOutput(quadrature, "nodal-vector", nodal, "element-vector", out);
  const { elements, dimensions: d } = quadrature;
  for (let corner = 0; corner < elements.length; corner++) {
    for (let i = 0; i < d; i++) result[d * corner + i] = nodal[d * elements[corner] + i];
  }
  return result;
}

/** Sums the vectors at the corners of each element into a nodal vector. */
export function assembleVectors(quadrature: Quadrature, vectors: ArrayLike<number>, out?: Float64Array): Float64Array {
  const result = prepareOutput(quadrature, "element-vector", vectors, "nodal-vector", out);
  const { elements, dimensions: d } = quadrature;
  for (let corner = 0; corner < elements.length; corner++) {
    for (let i = 0; i < d; i++) result[d * elements[corner] + i] += vectors[d * corner + i];
  }
  return result;
}

/** Whether the numbers of some degrees of freedom run from 0 with no holes. They may repeat and come in any order. */
export function isSequential(dofs: ArrayLike<number>): boolean {
  const distinct = new Set(Array.from(dofs));
  for (let dof = 0; dof < distinct.size; dof++) if (!distinct.has(dof)) return false;
  return true;
}

/**
 * Whether every element matrix is diagonal.
 *
 * @param tolerance How large an entry may be, as a fraction of the largest on its matrix's diagonal. Default: 1e-14.
 */
export function isDiagonal(quadrature: Quadrature, matrices: ArrayLike<number>, tolerance = 1e-14): boolean {
  checkArray(quadrature, "element-matrix", matrices, "matrices");
  const size = quadrature.nodesPerElement * quadrature.dimensions;
  for (let at = 0; at < matrices.length; at += size * size) {
    let largest = 0;
    for (let i = 0; i < size; i++) largest = Math.max(largest, Math.abs(matrices[at + i * (size + 1)]));
    for (let i = 0; i < size * size; i++) {
      if (i % (size + 1) !== 0 && !(Math.abs(matrices[at + i]) <= tolerance * largest)) return false;
    }
  }
  return true;
}
