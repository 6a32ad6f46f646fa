import type { Quadrature } from "../quadrature.ts";

/**
 * The gradient at one point as a sparse linear map, which is all that tells the types of element apart:
 * term `t` adds `factors[t]` times entry `dofs[t]` of an element's vector to `(rows[t], columns[t])` of the tensor.
 */
export interface GradientTerms {
  readonly dofs: Uint8Array;
  readonly rows: Uint8Array;
  readonly columns: Uint8Array;
  readonly factors: Float64Array;
  /** Fills `factors` for point `sample`, counted through all elements. */
  load(sample: number): void;
}

/** Where the axes (z, r) of an axisymmetric vector stand in a tensor's (r, θ, z). */
export const AXISYMMETRIC_AXES = [2, 0];
const HOOP = -1;

export function gradientTerms(quadrature: Quadrature): GradientTerms {
  const { nodesPerElement: corners, pointsPerElement, dimensions: d, shapeGradients, shapeValues, radii } = quadrature;
  const axisymmetric = quadrature.type === "quad4-axisymmetric";
  const axes = axisymmetric ? AXISYMMETRIC_AXES : [0, 1, 2];
  const terms: { dof: number; row: number; column: number; source: number }[] = [];
  for (let at = 0; at < d * corners; at += d) {
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) terms.push({ dof: at + j, row: axes[i], column: axes[j], source: at + i });
    }
    if (axisymmetric) terms.push({ dof: at + 1, row: 1, column: 1, source: HOOP });
  }
  const factors = new Float64Array(terms.length);
  return {
    dofs: Uint8Array.from(terms, (term) => term.dof),
    rows: Uint8Array.from(terms, (term) => term.row),
    columns: Uint8Array.from(terms, (term) => term.column),
    factors,
    load(sample) {
      for (let t = 0; t < terms.length; t++) {
        const { dof, source } = terms[t];
        factors[t] =
          source === HOOP
            ? shapeValues[corners * (sample % pointsPerElement) + (dof >> 1)] / radii[sample]
            : shapeGradients[d * corners * sample + source];
      }
    },
  };
}
