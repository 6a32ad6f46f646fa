export { assembleVectors, gatherVectors, isDiagonal, isSequential } from "./arrays/assembly.ts";
export { type ArrayKind, allocateArray, arrayShape, spreadScalars } from "./arrays/shapes.ts";
export { gaussRule, midpointRule, nodalRule, type QuadratureRule } from "./elements/rules.ts";
export type { ElementShape } from "./elements/shape-functions.ts";
export { bMatrix, gradient, interpolate, symmetricGradient, transposedGradient } from "./operators/fields.ts";
export { integrateScalar, integrateTensor2, integrateTensor4, integrateVector } from "./operators/integrals.ts";
export {
  createQuadrature,
  type ElementType,
  type Quadrature,
  type QuadratureMesh,
  type QuadratureOptions,
  updatePositions,
} from "./quadrature.ts";
