import { pointBounds } from "@pliant/core-mesh";

/** Vertices this close, as a share of the surface's size, are one place: a few roundings in float32. */
const TOLERANCE = 1e-6;

/** A unit vector along which no modelled feature is likely to be level. */
const SKEW = [0.5420439, 0.7196217, 0.4339735];

/** Vertices grouped by where they are. */
export interface Places {
  /** The place of each vertex. */
  readonly placeOf: Uint32Array;
  /** The first vertex at each place. */
  readonly leaders: readonly number[];
}

/** Groups the vertices that share a position to within rounding. */
export function weld(positions: ArrayLike<number>): Places {
  const count = positions.length / 3;
  const { min: low, max: high } = pointBounds(positions);
  const size = Math.hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]) || 1;
  const tolerance = TOLERANCE * size;

  // Places are chained in slabs across SKEW. A slab is no thinner than the tolerance, so three hold every match.
  const slabCount = Math.min(count, 1 / TOLERANCE);
  const lastInSlab = new Int32Array(slabCount + 3).fill(-1);
  const earlier = new Int32Array(count);
  const placeOf = new Uint32Array(count);
  const leaders: number[] = [];
  const find = (vertex: number, slab: number): number => {
    for (let near = slab - 1; near <= slab + 1; near++) {
      for (let place = lastInSlab[near]; place >= 0; place = earlier[place]) {
        let squared = 0;
        for (let axis = 0; axis < 3; axis++)
          squared += (positions[3 * vertex + axis] - positions[3 * leaders[place] + axis]) ** 2;
        if (squared <= tolerance * tolerance) return place;
      }
    }
    return -1;
  };
  for (let vertex = 0; vertex < count; vertex++) {
    let depth = 0;
    for (let axis = 0; axis < 3; axis++) depth += SKEW[axis] * (positions[3 * vertex + axis] - low[axis]);
    const slab = 1 + Math.floor((depth / size) * slabCount);
    let place = find(vertex, slab);
    if (place < 0) {
      place = leaders.push(vertex) - 1;
      earlier[place] = lastInSlab[slab];
      lastInSlab[slab] = place;
    }
    placeOf[vertex] = place;
  }
  return { placeOf, leaders };
}
