import { ballMesh, boxMesh, torusMesh } from "@pliant/meshing";
import { measure, points } from "./measure.ts";

export const skin = (mesh) => ({ positions: [...mesh.positions], triangles: measure(mesh).boundary.flat() });
export const box = (size, center = [0, 0, 0]) => skin(boxMesh({ size, center, cells: [1, 1, 1] }));
export const ball = (radius, center = [0, 0, 0], tets = 6000) => skin(ballMesh({ radius, center, tets }));
export const torus = (radius, tubeRadius) => skin(torusMesh({ radius, tubeRadius, tets: 4000 }));
export const sheet = () => ({ positions: [0, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1], triangles: [0, 1, 2, 0, 2, 3] });
export const insideOut = (surface) => ({ ...surface, triangles: surface.triangles.toReversed() });
export const mapped = (surface, move) => ({ ...surface, positions: points(surface.positions).flatMap(move) });

/** A rotation that lines up with no axis. */
export const turn = ([x, y, z]) => [
  (2 * x + 3 * y + 6 * z) / 7,
  (3 * x - 6 * y + 2 * z) / 7,
  (6 * x + 2 * y - 3 * z) / 7,
];

export function merge(...surfaces) {
  const merged = { positions: [], triangles: [] };
  for (const { positions, triangles } of surfaces) {
    for (const vertex of triangles) merged.triangles.push(vertex + merged.positions.length / 3);
    for (const value of positions) merged.positions.push(value);
  }
  return merged;
}

/** `side`³ cubes of the given size, one unit apart. */
export const crumbs = (side, size) =>
  merge(
    ...Array.from({ length: side ** 3 }, (_, i) =>
      box([size, size, size], [i % side, Math.floor(i / side) % side, Math.floor(i / side / side)]),
    ),
  );

/** A slab on four legs of the given width. */
export const table = (leg) =>
  merge(
    box([1, 0.3, 0.6], [0, 0.7, 0]),
    ...[-0.4, 0.4].flatMap((x) => [-0.2, 0.2].map((z) => box([leg, 0.7, leg], [x, 0.35, z]))),
  );

/** Seeded numbers from 0 to 1. */
export function random(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
