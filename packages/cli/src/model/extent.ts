export interface Bounds {
  readonly min: number[];
  readonly max: number[];
}

export function boundsOf(positions: ArrayLike<number>): Bounds {
  const [min, max] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (let i = 0; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  return { min, max };
}

export interface Sizing {
  /** Multiplies every coordinate. */
  readonly scale?: number;
  /** Scales so that the longest side of the bounding box is this many metres. */
  readonly size?: number;
}

export function scaleFactor(positions: ArrayLike<number>, { scale = 1, size }: Sizing): number {
  if (size === undefined) return scale;
  const { min, max } = boundsOf(positions);
  const longest = Math.max(...max.map((value, axis) => value - min[axis]));
  if (!(longest > 0)) throw new RangeError("The model is a single point, so it cannot be scaled to a size.");
  return size / longest;
}

/** A mesh or a surface, scaled about the origin. */
export function scaled<Shape extends { readonly positions: Float64Array }>(shape: Shape, factor: number): Shape {
  return factor === 1 ? shape : { ...shape, positions: shape.positions.map((value) => factor * value) };
}
