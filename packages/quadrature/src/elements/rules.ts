import { cornersOf, dimensionsOf, type ElementShape } from "./shape-functions.ts";

/** Where an integral samples an element. Write one by hand for custom points. */
export interface QuadratureRule {
  /** Local coordinates, `[point][axis]`. */
  readonly points: ArrayLike<number>;
  /** They sum to the local volume: 1/6 for a tet, 8 for a hex, 4 for a quad. */
  readonly weights: ArrayLike<number>;
}

function equalWeights(shape: ElementShape, points: readonly number[]): QuadratureRule {
  const dimensions = dimensionsOf(shape);
  const count = points.length / dimensions;
  const volume = shape === "tet4" ? 1 / 6 : 2 ** dimensions;
  return { points: Float64Array.from(points), weights: new Float64Array(count).fill(volume / count) };
}

/** One point at each node, which makes a mass matrix diagonal. */
export function nodalRule(shape: ElementShape): QuadratureRule {
  return equalWeights(shape, cornersOf(shape));
}

/** One point at the centre. */
export function midpointRule(shape: ElementShape): QuadratureRule {
  cornersOf(shape);
  return equalWeights(shape, new Array<number>(dimensionsOf(shape)).fill(shape === "tet4" ? 0.25 : 0));
}

/**
 * Gauss points. At order 2, point `i` is the one nearest node `i`.
 *
 * @param order For a hex or quad, the points along each axis: 1, 2 or 3. For a tet, the degree that is integrated
 * exactly: 1 (one point) or 2 (four). Default: 2.
 */
export function gaussRule(shape: ElementShape, order: 1 | 2 | 3 = 2): QuadratureRule {
  const corners = cornersOf(shape);
  if (order === 1) return midpointRule(shape);
  if (order === 2) {
    const shrink = (x: number): number => (shape === "tet4" ? 0.25 + (x - 0.25) / Math.sqrt(5) : x / Math.sqrt(3));
    return equalWeights(shape, corners.map(shrink));
  }
  if (order !== 3 || shape === "tet4") throw new RangeError(`There is no Gauss rule of order ${order} for ${shape}.`);
  const dimensions = dimensionsOf(shape);
  const weights = new Float64Array(3 ** dimensions).fill(1);
  const points = new Float64Array(dimensions * weights.length);
  for (let point = 0; point < weights.length; point++) {
    for (let axis = 0; axis < dimensions; axis++) {
      const side = (Math.floor(point / 3 ** axis) % 3) - 1;
      points[dimensions * point + axis] = side * Math.sqrt(0.6);
      weights[point] *= side === 0 ? 8 / 9 : 5 / 9;
    }
  }
  return { points, weights };
}
