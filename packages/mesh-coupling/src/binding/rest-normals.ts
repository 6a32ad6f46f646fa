import type { Surface } from "@pliant/core-mesh";
import type { Places } from "./weld.ts";

/** For each vertex, the sum of its triangles' normals weighted by their angles there, which no retriangulation changes. */
function angleWeightedSums({ positions: p, triangles }: Surface): Float64Array {
  const sums = new Float64Array(p.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const start = corner - (corner % 3);
    const a = 3 * triangles[corner];
    const b = 3 * triangles[start + ((corner + 1) % 3)];
    const c = 3 * triangles[start + ((corner + 2) % 3)];
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const sine = Math.sqrt(x * x + y * y + z * z);
    const cosine = ux * vx + uy * vy + uz * vz;
    // A triangle that has collapsed to a line has only rounding for a normal.
    if (sine <= 1e-7 * Math.abs(cosine)) continue;
    const weight = Math.atan2(sine, cosine) / sine;
    sums[a] += weight * x;
    sums[a + 1] += weight * y;
    sums[a + 2] += weight * z;
  }
  return sums;
}

/**
 * Normals of any length but 0, outward where triangles run anticlockwise. Vertices at one place share their triangles
 * where their own normals differ by no more than `creaseAngle`.
 */
export function computeNormals(surface: Surface, { placeOf, leaders }: Places, creaseAngle: number): Float64Array {
  const sums = angleWeightedSums(surface);
  const dot = (a: number, b: number): number =>
    sums[3 * a] * sums[3 * b] + sums[3 * a + 1] * sums[3 * b + 1] + sums[3 * a + 2] * sums[3 * b + 2];
  const lastAtPlace = new Int32Array(leaders.length).fill(-1);
  const earlier = new Int32Array(placeOf.length);
  placeOf.forEach((place, vertex) => {
    earlier[vertex] = lastAtPlace[place];
    lastAtPlace[place] = vertex;
  });

  const normals = new Float64Array(sums.length);
  const leastCosine = Math.cos(creaseAngle) - 1e-9;
  for (let vertex = 0; vertex < placeOf.length; vertex++) {
    const at = 3 * vertex;
    for (let other = lastAtPlace[placeOf[vertex]]; other >= 0; other = earlier[other]) {
      if (dot(vertex, other) < leastCosine * Math.sqrt(dot(vertex, vertex) * dot(other, other))) continue;
      for (let axis = 0; axis < 3; axis++) normals[at + axis] += sums[3 * other + axis];
    }
    // A vertex without triangles still needs a normal that a shader can normalise.
    if (normals[at] === 0 && normals[at + 1] === 0 && normals[at + 2] === 0) normals[at + 1] = 1;
  }
  return normals;
}
