import { elementVolumes } from "@pliant/core-mesh";

export const volumeOf = (mesh) => elementVolumes(mesh).reduce((a, b) => a + b, 0);

/** The signed volume inside a closed surface. */
export function enclosedVolume({ positions: p, triangles }) {
  let sum = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => 3 * triangles[i + corner]);
    for (const [x, y, z] of [
      [0, 1, 2],
      [1, 2, 0],
      [2, 0, 1],
    ])
      sum += p[a + x] * (p[b + y] * p[c + z] - p[b + z] * p[c + y]);
  }
  return sum / 6;
}
