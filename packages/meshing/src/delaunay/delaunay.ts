import { checkPoints, MAX_ELEMENTS } from "../input.ts";
import { insertionOrder } from "./insertion-order.ts";
import { collinear, orientation } from "./predicates.ts";
import { Triangulation } from "./triangulation.ts";

/** The sphere test multiplies five coordinates. Scaling by a power of two is exact, and keeps that in range. */
function scaledNearOne(points: ArrayLike<number>): Float64Array {
  const scaled = Float64Array.from(points);
  const largest = scaled.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  let scale = 1;
  while (largest * scale > 2) scale /= 2;
  while (largest * scale < 1 && scale < 1e300) scale *= 2;
  return scaled.map((value) => value * scale);
}

/** Four points that make a positive tet. */
function firstTet(points: Float64Array, order: Int32Array): number[] {
  if (order.length < 4) throw new RangeError(`A tet needs 4 distinct points, got ${order.length}.`);
  const [a, b] = order;
  const c = order.find((point) => !collinear(points, a, b, point));
  const d = c === undefined ? c : order.find((point) => orientation(points, a, b, c, point) !== 0);
  if (c === undefined || d === undefined) {
    const place = c === undefined ? "on one line" : "in one plane";
    throw new RangeError(`All ${order.length} distinct points lie ${place}, so they enclose no volume.`);
  }
  return orientation(points, a, b, c, d) > 0 ? [a, b, c, d] : [b, a, c, d];
}

/**
 * The Delaunay tetrahedralisation of a point set: positive tets that fill its convex hull, with no point inside the
 * sphere of any. All tests are exact. Of points at the same position only the first is used. Tets may be slivers.
 *
 * @param points `x0, y0, z0, x1, …`, not all in one plane.
 * @returns Indices into the points, four to a tet.
 */
export function delaunay(points: ArrayLike<number>): Uint32Array {
  checkPoints("points", "point", points);
  if (points.length / 3 > MAX_ELEMENTS) {
    throw new RangeError(`${points.length / 3} points are more than the limit of ${MAX_ELEMENTS}.`);
  }
  const scaled = scaledNearOne(points);
  const order = insertionOrder(scaled);
  const first = firstTet(scaled, order);
  const triangulation = new Triangulation(scaled, first);
  for (const point of order) if (!first.includes(point)) triangulation.insert(point);
  return triangulation.finiteTets();
}
