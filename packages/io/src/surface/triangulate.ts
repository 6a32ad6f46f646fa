import earcut from "earcut";

/** Ear clipping takes quadratic time at worst. A larger face is cut as a fan. */
const LARGEST_CLIPPED_FACE = 2000;

/** A face's corners in the coordinate plane that it faces most, anticlockwise: `u0, v0, u1, …`. */
function flatten(positions: Float64Array, face: Float64Array): number[] {
  const area = (u: number, v: number): number =>
    face.reduce((sum, a, i) => {
      const b = face[(i + 1) % face.length];
      return sum + (positions[3 * a + u] - positions[3 * b + u]) * (positions[3 * a + v] + positions[3 * b + v]);
    }, 0);
  const areas = [area(1, 2), area(2, 0), area(0, 1)];
  const axis = areas.reduce((best, value, i) => (Math.abs(value) > Math.abs(areas[best]) ? i : best), 0);
  const [u, v] = areas[axis] < 0 ? [axis + 2, axis + 1] : [axis + 1, axis + 2];
  const flat: number[] = [];
  for (const vertex of face) flat.push(positions[3 * vertex + (u % 3)], positions[3 * vertex + (v % 3)]);
  return flat;
}

function turn(flat: readonly number[], a: number, b: number, c: number): number {
  const [x, y] = [flat[2 * a], flat[2 * a + 1]];
  return (flat[2 * b] - x) * (flat[2 * c + 1] - y) - (flat[2 * b + 1] - y) * (flat[2 * c] - x);
}

/** Triangles for a face over whose edge a fan from its first corner would spill, or else nothing. */
function clipIfConcave(positions: Float64Array, face: Float64Array): number[] | undefined {
  const flat = flatten(positions, face);
  if (face.every((_, i) => i < 2 || turn(flat, 0, i - 1, i) >= 0)) return undefined;
  const clipped = earcut(flat);
  // With fewer triangles than this a corner would be lost, and the surface would open there.
  if (clipped.length !== 3 * (face.length - 2)) return undefined;
  for (let i = 0; i < clipped.length; i += 3) {
    if (turn(flat, clipped[i], clipped[i + 1], clipped[i + 2]) < 0)
      [clipped[i], clipped[i + 1]] = [clipped[i + 1], clipped[i]];
  }
  return clipped;
}

/** Cuts faces into triangles. `vertices` holds the faces one after another, and the result holds places in it. */
export function triangulate(positions: Float64Array, vertices: Float64Array, faceSizes: Float64Array): Float64Array {
  const corners = new Float64Array(3 * (vertices.length - 2 * faceSizes.length));
  let start = 0;
  let filled = 0;
  for (const size of faceSizes) {
    const mayClip = size > 3 && size <= LARGEST_CLIPPED_FACE;
    const clipped = mayClip ? clipIfConcave(positions, vertices.subarray(start, start + size)) : undefined;
    for (let i = 0; i < 3 * (size - 2); i++) {
      corners[filled++] = start + (clipped ? clipped[i] : i % 3 && Math.floor(i / 3) + (i % 3));
    }
    start += size;
  }
  return corners;
}
