import { prepareOutput } from "../arrays/shapes.ts";
import type { Quadrature } from "../quadrature.ts";
import { gradientTerms } from "./gradient-terms.ts";

/** ∫ N v dV: a `point-vector` array, such as a body force, to an `element-vector` array. */
export function integrateVector(quadrature: Quadrature, vectors: ArrayLike<number>, out?: Float64Array): Float64Array {
  const result = prepareOutput(quadrature, "point-vector", vectors, "element-vector", out);
  const { nodesPerElement: corners, pointsPerElement, dimensions: d, shapeValues, volumes } = quadrature;
  for (let sample = 0; sample < volumes.length; sample++) {
    const first = corners * Math.floor(sample / pointsPerElement);
    for (let corner = 0; corner < corners; corner++) {
      const weight = shapeValues[corners * (sample % pointsPerElement) + corner] * volumes[sample];
      for (let i = 0; i < d; i++) result[d * (first + corner) + i] += weight * vectors[d * sample + i];
    }
  }
  return result;
}

/** ∫ N s Nᵀ dV on each axis: a `point-scalar` array, such as density, to an `element-matrix` array. */
export function integrateScalar(quadrature: Quadrature, scalars: ArrayLike<number>, out?: Float64Array): Float64Array {
  const result = prepareOutput(quadrature, "point-scalar", scalars, "element-matrix", out);
  const { nodesPerElement: corners, pointsPerElement, dimensions: d, shapeValues, volumes } = quadrature;
  const size = d * corners;
  for (let sample = 0; sample < volumes.length; sample++) {
    const first = size * Math.floor(sample / pointsPerElement);
    const values = corners * (sample % pointsPerElement);
    for (let m = 0; m < corners; m++) {
      for (let n = 0; n < corners; n++) {
        const entry = shapeValues[values + m] * shapeValues[values + n] * scalars[sample] * volumes[sample];
        for (let i = 0; i < d; i++) result[size * (first + d * m + i) + d * n + i] += entry;
      }
    }
  }
  return result;
}

/** f(m, j) = ∫ ∂ᵢNₘ σ(i, j) dV: a `point-tensor2` array, such as stress, to an `element-vector` array. */
export function integrateTensor2(quadrature: Quadrature, tensors: ArrayLike<number>, out?: Float64Array): Float64Array {
  const result = prepareOutput(quadrature, "point-tensor2", tensors, "element-vector", out);
  const { nodesPerElement, pointsPerElement, dimensions, tensorDimensions: n, volumes } = quadrature;
  const { dofs, rows, columns, factors, load } = gradientTerms(quadrature);
  for (let sample = 0; sample < volumes.length; sample++) {
    const first = dimensions * nodesPerElement * Math.floor(sample / pointsPerElement);
    load(sample);
    for (let t = 0; t < factors.length; t++) {
      result[first + dofs[t]] += factors[t] * tensors[n * (n * sample + rows[t]) + columns[t]] * volumes[sample];
    }
  }
  return result;
}

/** K(m j, n k) = ∫ ∂ᵢNₘ C(i, j, k, l) ∂ₗNₙ dV: a `point-tensor4` array of moduli to an `element-matrix` array. */
export function integrateTensor4(quadrature: Quadrature, tensors: ArrayLike<number>, out?: Float64Array): Float64Array {
  const result = prepareOutput(quadrature, "point-tensor4", tensors, "element-matrix", out);
  const { nodesPerElement, pointsPerElement, dimensions, tensorDimensions: n, volumes } = quadrature;
  const { dofs, rows, columns, factors, load } = gradientTerms(quadrature);
  const size = dimensions * nodesPerElement;
  for (let sample = 0; sample < volumes.length; sample++) {
    const first = size * Math.floor(sample / pointsPerElement);
    load(sample);
    for (let s = 0; s < factors.length; s++) {
      const row = size * (first + dofs[s]);
      const moduli = n * n * (n * (n * sample + rows[s]) + columns[s]);
      const weight = factors[s] * volumes[sample];
      for (let t = 0; t < factors.length; t++) {
        result[row + dofs[t]] += weight * tensors[moduli + n * columns[t] + rows[t]] * factors[t];
      }
    }
  }
  return result;
}
