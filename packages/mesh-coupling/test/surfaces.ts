import { chunks } from "../../core-mesh/test/grids.ts";

export const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));

/** A sphere about the middle of the unit cube, with a seam and poles whose vertices agree only to rounding. */
export function sphere(radius, rings = 12) {
  const columns = 2 * rings + 1;
  const [normals, tangents, triangles] = [[], [], []];
  for (let i = 0; i < (rings + 1) * columns; i++) {
    const [ring, column] = [Math.floor(i / columns), i % columns];
    const [down, round] = [(Math.PI * ring) / rings, (Math.PI * column) / rings];
    normals.push(Math.sin(down) * Math.cos(round), Math.sin(down) * Math.sin(round), Math.cos(down));
    tangents.push(-Math.sin(round), Math.cos(round), 0, ring % 2 ? 1 : -1);
    if (ring < rings && column > 0) triangles.push(i - 1, i + columns - 1, i + columns, i - 1, i + columns, i);
  }
  return { positions: normals.map((x) => 0.5 + radius * x), triangles, normals, tangents };
}

/** The same triangles with three vertices of their own each. */
export function soup({ positions, triangles }) {
  const points = chunks(positions, 3);
  return {
    positions: Array.from(triangles).flatMap((vertex) => points[vertex]),
    triangles: Array.from(triangles, (_, i) => i),
  };
}

/** Twists about z and stretches, smoothly. */
export function twist([x, y, z]) {
  return [x * Math.cos(z) - y * Math.sin(z), x * Math.sin(z) + y * Math.cos(z), z + 0.2 * x * x];
}
