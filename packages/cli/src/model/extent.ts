import { pointBounds } from "@pliant/core-mesh";

export interface Sizing {
  /** Multiplies every coordinate. */
  readonly scale?: number;
  /** Scales so that the longest side of the bounding box is this many metres. */
  readonly size?: number;
}

export function scaleFactor(positions: ArrayLike<number>, { scale = 1, size }: Sizing): number {
  if (size === undefined) return scale;
  const { min, max } = pointBounds(positions);
  const longest = Math.max(...max.map((value, axis) => value - min[axis]));
  if (!(longest > 0)) throw new RangeError("The model is a single point, so it cannot be scaled to a size.");
  return size / longest;
}

/** A mesh or a surface, scaled about the origin. */
export function scaled<Shape extends { readonly positions: Float64Array }>(shape: Shape, factor: number): Shape {
  return factor === 1 ? shape : { ...shape, positions: shape.positions.map((value) => factor * value) };
}
