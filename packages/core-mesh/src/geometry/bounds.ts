/** A box along the axes, by its lowest and highest corners. */
export interface Bounds {
  readonly min: [number, number, number];
  readonly max: [number, number, number];
}

/** The box around flat `x, y, z` triples. With no points, `min` is `Infinity` and `max` is `-Infinity`. */
export function pointBounds(positions: ArrayLike<number>): Bounds {
  const { min, max }: Bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  for (let i = 0; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  return { min, max };
}
