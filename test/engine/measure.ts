import { elementVolumes } from "@pliant/core-mesh";
import { expect } from "vitest";

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const minus = (a, b) => Array.from(a, (value, i) => value - b[i]);
export const plus = (a, b) => Array.from(a, (value, i) => value + b[i]);
export const times = (values, factor) => Array.from(values, (value) => value * factor);
export const dot = (a, b) => sum(Array.from(a, (value, i) => value * b[i]));
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const distance = (a, b) => Math.hypot(...minus(a, b));
export const total = (vectors) => vectors.reduce(plus, [0, 0, 0]);
export const pointOf = (values, node) => Array.from(values.subarray(3 * node, 3 * node + 3));
export const pointsOf = (values) => Array.from({ length: values.length / 3 }, (_, node) => pointOf(values, node));
export const meanAt = (values, nodes) => times(total(nodes.map((node) => pointOf(values, node))), 1 / nodes.length);
export const countInverted = (mesh, positions) => elementVolumes(mesh, positions).filter((v) => !(v > 0)).length;

/** The nodes on one face of a box: `side` is -1 for the low one along `axis`, and 1 for the high one. */
export function face(mesh, axis, side) {
  const heights = pointsOf(mesh.positions).map((point) => side * point[axis]);
  const top = Math.max(...heights);
  return [...heights.keys()].filter((node) => heights[node] > top - 1e-9);
}

export const quaternion = (axis, angle) => [
  ...times(axis, Math.sin(angle / 2) / Math.hypot(...axis)),
  Math.cos(angle / 2),
];

export function rotate([x, y, z, w], vector) {
  const twice = times(cross([x, y, z], vector), 2);
  return total([vector, times(twice, w), cross([x, y, z], twice)]);
}

/** Seeded numbers from 0 to 1, and ways to draw from them. */
export function random(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
  const between = (low, high) => low + (high - low) * next();
  const vector = (reach) => [0, 1, 2].map(() => between(-reach, reach));
  return {
    next,
    between,
    vector,
    magnitude: (low, high) => low * (high / low) ** next(),
    pick: (items) => items[Math.floor(next() * items.length)],
    rotation: () => quaternion(vector(1), between(0, 2 * Math.PI)),
  };
}

/** Within a share of the expected value. */
export function expectWithin(actual, expected, share) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThanOrEqual(share);
}

/** Each number within `tolerance` of its own. */
export function expectNear(actual, expected, tolerance) {
  const label = actual.length <= 7 ? `[${actual}] against [${expected}]` : undefined;
  expect(actual.length).toBe(expected.length);
  expect(largest(minus(actual, expected)), label).toBeLessThanOrEqual(tolerance);
}
