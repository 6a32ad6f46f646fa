import { createHexMesh, splitHexes } from "@pliant/core-mesh";

/** A seeded stream of numbers from -1 to 1. */
export function noise(seed) {
  let state = (seed >>> 0) + 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return ((state ^ (state >>> 15)) >>> 0) / 2 ** 31 - 1;
  };
}

/** A box of hexes or tets with its low corner at the origin. `jitter` moves nodes by that share of a cell. */
export function box(kind, cells, size, { jitter = 0, seed = 1, regions = [] } = {}) {
  const random = noise(seed);
  const [nx, ny, nz] = cells;
  const node = (i, j, k) => (i * (ny + 1) + j) * (nz + 1) + k;
  const [positions, hexes] = [[], []];
  for (let i = 0; i <= nx; i++) {
    for (let j = 0; j <= ny; j++) {
      for (let k = 0; k <= nz; k++) {
        positions.push(...[i, j, k].map((n, axis) => ((n + jitter * random()) * size[axis]) / cells[axis]));
        if (i === nx || j === ny || k === nz) continue;
        for (const z of [k, k + 1])
          hexes.push(node(i, j, z), node(i + 1, j, z), node(i + 1, j + 1, z), node(i, j + 1, z));
      }
    }
  }
  const mesh = createHexMesh(positions, hexes, { regions });
  return kind === "hex" ? mesh : splitHexes(mesh);
}

export const pointOf = (array, node) => Array.from(array.subarray(3 * node, 3 * node + 3));

export const nodesWhere = (mesh, test) =>
  Array.from({ length: mesh.nodeCount }, (_, node) => node).filter((node) => test(...pointOf(mesh.positions, node)));

/** A nodal vector from a function of each node's rest position. */
export const fieldOf = (mesh, value) =>
  Float64Array.from(nodesWhere(mesh, () => true).flatMap((node) => value(...pointOf(mesh.positions, node), node)));

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest difference over the largest expected entry. */
export const relativeError = (actual, expected) =>
  largest(Array.from(actual, (value, i) => value - expected[i])) / largest(expected);
