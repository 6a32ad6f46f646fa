import { prepareOutput } from "../arrays/shapes.ts";
import type { Quadrature } from "../quadrature.ts";
import { AXISYMMETRIC_AXES, gradientTerms } from "./gradient-terms.ts";

/** Interpolates an `element-vector` array to a `point-vector` array. */
export function interpolate(quadrature: Quadrature, vectors: ArrayLike<number>, out?: Float64Array): Float64Array {
  const result = prepareOutput(quadrature, "element-vector", vectors, "point-vector", out);
  const { nodesPerElement: corners, pointsPerElement, dimensions: d, shapeValues, volumes } = quadrature;
  for (let sample = 0; sample < volumes.length; sample++) {
    const first = corners * Math.floor(sample / pointsPerElement);
    for (let corner = 0; corner < corners; corner++) {
      const value = shapeValues[corners * (sample % pointsPerElement) + corner];
      for (let i = 0; i < d; i++) result[d * sample + i] += value * vectors[d * (first + corner) + i];
    }
  }
  return result;
}

/** `(1 - share) ∇u + share ∇uᵀ`. */
function mixedGradient(
  quadrature: Quadrature,
  vectors: ArrayLike<number>,
  share: number,
  out?: Float64Array,
): Float64Array {
  const result = prepareOutput(quadrature, "element-vector", vectors, "point-tensor2", out);
  const { nodesPerElement, pointsPerElement, dimensions, tensorDimensions: size, volumes } = quadrature;
  const { dofs, rows, columns, factors, load } = gradientTerms(quadrature);
  for (let sample = 0; sample < volumes.length; sample++) {
    const first = dimensions * nodesPerElement * Math.floor(sample / pointsPerElement);
    load(sample);
    for (let t = 0; t < factors.length; t++) {
      const value = factors[t] * vectors[first + dofs[t]];
      result[size * (size * sample + rows[t]) + columns[t]] += (1 - share) * value;
      result[size * (size * sample + columns[t]) + rows[t]] += share * value;
    }
  }
  return result;
}

/** The `point-tensor2` array ∇u of an `element-vector` array u. Entry (i, j) is ∂uⱼ/∂xᵢ. */
export function gradient(quadrature: Quadrature, vectors: ArrayLike<number>, out?: Float64Array): Float64Array {
  return mixedGradient(quadrature, vectors, 0, out);
}

/** The transpose of {@link gradient}. Entry (i, j) is ∂uᵢ/∂xⱼ, as in a deformation gradient. */
export function transposedGradient(
  quadrature: Quadrature,
  vectors: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  return mixedGradient(quadrature, vectors, 1, out);
}

/** The symmetric part of {@link gradient}: the small strain of a displacement. */
export function symmetricGradient(
  quadrature: Quadrature,
  vectors: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  return mixedGradient(quadrature, vectors, 0.5, out);
}

/**
 * B of an axisymmetric mesh, `[element][point][corner][3][3][3]`, for which ∇u(i, j) = Σ B(m, i, j, k) u(m, k).
 * All three indices run (r, θ, z).
 */
export function bMatrix(quadrature: Quadrature, out?: Float64Array): Float64Array {
  const { type, volumes } = quadrature;
  if (type !== "quad4-axisymmetric")
    throw new TypeError(`Only an axisymmetric mesh has B. Use shapeGradients for ${type}.`);
  const length = 4 * 27 * volumes.length;
  if (out && out.length !== length) throw new RangeError(`out must have ${length} numbers, got ${out.length}.`);
  const result = out?.fill(0) ?? new Float64Array(length);
  const { dofs, rows, columns, factors, load } = gradientTerms(quadrature);
  for (let sample = 0; sample < volumes.length; sample++) {
    load(sample);
    for (let t = 0; t < factors.length; t++) {
      const corner = 4 * sample + (dofs[t] >> 1);
      result[27 * corner + 9 * rows[t] + 3 * columns[t] + AXISYMMETRIC_AXES[dofs[t] & 1]] = factors[t];
    }
  }
  return result;
}
