import { shapeOf } from "../element-shape.ts";
import type { VolumeMesh } from "../mesh.ts";

/** The squared distance from the origin to the segment from `a` to `a + e`. */
function toSegment(ax: number, ay: number, az: number, ex: number, ey: number, ez: number): number {
  const t = Math.min(1, Math.max(0, -(ax * ex + ay * ey + az * ez) / (ex * ex + ey * ey + ez * ez) || 0));
  return (ax + t * ex) ** 2 + (ay + t * ey) ** 2 + (az + t * ez) ** 2;
}

/** The squared distance from a point to a triangle on three nodes, or `limit` if that is less. */
function toTriangle(p: Float64Array, a: number, b: number, c: number, point: ArrayLike<number>, limit: number): number {
  const x = p[3 * a] - point[0];
  const y = p[3 * a + 1] - point[1];
  const z = p[3 * a + 2] - point[2];
  const ux = p[3 * b] - p[3 * a];
  const uy = p[3 * b + 1] - p[3 * a + 1];
  const uz = p[3 * b + 2] - p[3 * a + 2];
  const vx = p[3 * c] - p[3 * a];
  const vy = p[3 * c + 1] - p[3 * a + 1];
  const vz = p[3 * c + 2] - p[3 * a + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const area = nx * nx + ny * ny + nz * nz;
  const toPlane = (x * nx + y * ny + z * nz) ** 2 / area;
  if (toPlane >= limit) return limit;
  // The point's foot in the plane is a + (s u + t v) / area.
  const s = nx * (vy * z - vz * y) + ny * (vz * x - vx * z) + nz * (vx * y - vy * x);
  const t = nx * (y * uz - z * uy) + ny * (z * ux - x * uz) + nz * (x * uy - y * ux);
  if (s > 0 && t > 0 && s + t < area) return toPlane;
  return Math.min(
    limit,
    toSegment(x, y, z, ux, uy, uz),
    toSegment(x, y, z, vx, vy, vz),
    toSegment(x + ux, y + uy, z + uz, vx - ux, vy - uy, vz - uz),
  );
}

/** The squared distance from a point to the faces of an element. A hex's face counts as two triangles. */
export function squaredFaceDistance(
  mesh: VolumeMesh,
  element: number,
  point: ArrayLike<number>,
  positions: Float64Array,
): number {
  const { corners, faces, faceSize } = shapeOf(mesh);
  const nodes = mesh.elements;
  const at = corners * element;
  let least = Infinity;
  for (let face = 0; face < faces.length; face += faceSize) {
    for (let i = face + 2; i < face + faceSize; i++) {
      least = toTriangle(
        positions,
        nodes[at + faces[face]],
        nodes[at + faces[i - 1]],
        nodes[at + faces[i]],
        point,
        least,
      );
    }
  }
  return least;
}

/** The squared distance from a point to the mean of an element's nodes. */
export function squaredCentroidDistance(
  mesh: VolumeMesh,
  element: number,
  point: ArrayLike<number>,
  positions: Float64Array,
): number {
  const { corners } = shapeOf(mesh);
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    let sum = 0;
    for (let i = 0; i < corners; i++) sum += positions[3 * mesh.elements[corners * element + i] + axis];
    squared += (sum / corners - point[axis]) ** 2;
  }
  return squared;
}
