/**
 * A tet's local coordinates run from 0 to 1 along the edges from its first node. Those of a hex or a quad run from
 * -1 to 1, with the corners in the order 000, 100, 110, 010, 001, 101, 111, 011.
 */
export type ElementShape = "tet4" | "hex8" | "quad4";

const CORNERS = {
  tet4: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
  hex8: [-1, -1, -1, 1, -1, -1, 1, 1, -1, -1, 1, -1, -1, -1, 1, 1, -1, 1, 1, 1, 1, -1, 1, 1],
  quad4: [-1, -1, 1, -1, 1, 1, -1, 1],
} as const;

/** The local coordinates of a shape's nodes. */
export function cornersOf(shape: ElementShape): readonly number[] {
  if (!Object.hasOwn(CORNERS, shape)) throw new RangeError(`The shape must be tet4, hex8 or quad4, got ${shape}.`);
  return CORNERS[shape];
}

export function dimensionsOf(shape: ElementShape): 2 | 3 {
  return shape === "quad4" ? 2 : 3;
}

/** Shape functions `[point][node]` and their derivatives by local coordinates `[point][node][axis]`. */
export function shapeFunctions(
  shape: ElementShape,
  points: Float64Array,
): { values: Float64Array; derivatives: Float64Array } {
  const corners = cornersOf(shape);
  const dimensions = dimensionsOf(shape);
  const values: number[] = [];
  const derivatives: number[] = [];
  for (let at = 0; at < points.length; at += dimensions) {
    const point = Array.from(points.subarray(at, at + dimensions));
    if (shape === "tet4") {
      values.push(1 - point[0] - point[1] - point[2], ...point);
      derivatives.push(-1, -1, -1, ...corners.slice(3));
      continue;
    }
    for (let corner = 0; corner < corners.length; corner += dimensions) {
      const factors = point.map((x, axis) => (1 + corners[corner + axis] * x) / 2);
      values.push(factors.reduce((a, b) => a * b));
      for (let axis = 0; axis < dimensions; axis++) {
        derivatives.push(factors.with(axis, corners[corner + axis] / 2).reduce((a, b) => a * b));
      }
    }
  }
  return { values: Float64Array.from(values), derivatives: Float64Array.from(derivatives) };
}
