import { createHexMesh, splitHexes } from "@pliant/core-mesh";

export const CUBE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1];

/** Numbers in [0, 1) that depend on the seed alone. */
export function seeded(seed) {
  let state = (Math.abs(seed) % 2147483646) + 1;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  next();
  return next;
}

export const chunks = (values, size) =>
  Array.from({ length: values.length / size }, (_, i) => Array.from(values.slice(size * i, size * i + size)));
export const mapPoints = (values, map) => new Float64Array(chunks(values, 3).flatMap(map));
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const minus = (a, b) => a.map((x, i) => x - b[i]);
export const dot = (a, b) => sum(a.map((x, i) => x * b[i]));
export const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
export const largestGap = (a, b) =>
  a.length === b.length ? Array.from(a).reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0) : Infinity;

/** The unit cube in n³ hexes with shuffled nodes, of which the inner ones are moved by up to `jitter` cells. */
export function hexGrid(n, { seed = 1, jitter = 0.15, ...options } = {}) {
  const random = seeded(seed);
  const side = n + 1;
  const keys = Array.from({ length: side ** 3 }, random);
  const ids = keys.map((_, i) => i).sort((a, b) => keys[a] - keys[b]);
  const cellOf = (i, size) => [i % size, Math.floor(i / size) % size, Math.floor(i / size ** 2)];
  const positions = new Float64Array(3 * ids.length);
  ids.forEach((id, i) => {
    const cell = cellOf(i, side);
    const reach = cell.every((x) => x > 0 && x < n) ? jitter : 0;
    positions.set(
      cell.map((x) => (x + reach * (2 * random() - 1)) / n),
      3 * id,
    );
  });
  const hexes = Array.from({ length: n ** 3 }, (_, i) => cellOf(i, n)).flatMap(([x, y, z]) =>
    chunks(CUBE, 3).map(([a, b, c]) => ids[x + a + side * (y + b + side * (z + c))]),
  );
  return createHexMesh(positions, hexes, options);
}

export const tetGrid = (n, options?) => splitHexes(hexGrid(n, options));

export const GRIDS = [
  ["tets", tetGrid],
  ["hexes", hexGrid],
];
