// Shapes and measurements that use no engine, so that they can judge any.
import { mean } from "../suite.ts";
import type { Tets, Triple } from "./scene.ts";

/** A cube's six tets around its diagonal. Bits 0, 1 and 2 of a corner are its x, y and z. */
const CUBE_TETS = [0, 1, 3, 7, 0, 1, 7, 5, 0, 2, 7, 3, 0, 2, 6, 7, 0, 4, 5, 7, 0, 4, 7, 6];
export const AXES = [0, 1, 2];

/** A box with its low corner at `origin`. */
export function block(cells: Triple, size: Triple, origin: Triple = [0, 0, 0]): Tets {
  const positions: number[] = [];
  const tets: number[] = [];
  const numbers = new Map<number, number>();
  const node = (...place: Triple): number => {
    const key = place[0] + (cells[0] + 1) * (place[1] + (cells[1] + 1) * place[2]);
    const number = numbers.get(key) ?? numbers.size;
    if (number === numbers.size) {
      numbers.set(key, number);
      positions.push(...AXES.map((axis) => origin[axis] + (size[axis] * place[axis]) / cells[axis]));
    }
    return number;
  };
  for (let i = 0; i < cells[0]; i++)
    for (let j = 0; j < cells[1]; j++)
      for (let k = 0; k < cells[2]; k++)
        for (const corner of CUBE_TETS) tets.push(node(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2)));
  return { positions: Float64Array.from(positions), tets: Uint32Array.from(tets) };
}

export function pointOf(positions: Float64Array, node: number): Triple {
  return [positions[3 * node], positions[3 * node + 1], positions[3 * node + 2]];
}

export function nodesWhere({ positions }: Tets, test: (point: Triple) => boolean = () => true): number[] {
  return [...Array(positions.length / 3).keys()].filter((node) => test(pointOf(positions, node)));
}

export function meanAlong(axis: number, positions: Float64Array, nodes: readonly number[]): number {
  return mean(nodes.map((node) => positions[3 * node + axis]));
}

export function boundsOf(positions: Float64Array): { low: number[]; high: number[] } {
  const along = AXES.map((axis) => positions.filter((_, i) => i % 3 === axis));
  return { low: along.map((values) => Math.min(...values)), high: along.map((values) => Math.max(...values)) };
}

/** The corners of each tet. */
export function cornersOf({ positions, tets }: Tets): Triple[][] {
  return Array.from({ length: tets.length / 4 }, (_, tet) =>
    [0, 1, 2, 3].map((corner) => pointOf(positions, tets[4 * tet + corner])),
  );
}

export function signedVolume([first, ...others]: readonly Triple[]): number {
  const [u, v, w] = others.map((corner) => AXES.map((axis) => corner[axis] - first[axis]));
  return (
    (u[0] * (v[1] * w[2] - v[2] * w[1]) - u[1] * (v[0] * w[2] - v[2] * w[0]) + u[2] * (v[0] * w[1] - v[1] * w[0])) / 6
  );
}

export function lumpedMasses(mesh: Tets, density: number): Float64Array {
  const masses = new Float64Array(mesh.positions.length / 3);
  for (const [tet, corners] of cornersOf(mesh).entries()) {
    const share = (density * signedVolume(corners)) / 4;
    for (let corner = 0; corner < 4; corner++) masses[mesh.tets[4 * tet + corner]] += share;
  }
  return masses;
}

export function countInside(points: readonly Triple[], mesh: Tets): number {
  const { low, high } = boundsOf(mesh.positions);
  const near = points.filter((point) => point.every((value, axis) => value >= low[axis] && value <= high[axis]));
  const tets = near.length > 0 ? cornersOf(mesh) : [];
  const holds = (corners: Triple[], point: Triple): boolean =>
    corners.every((_, corner) => signedVolume(corners.with(corner, point)) >= 0);
  return near.filter((point) => tets.some((corners) => holds(corners, point))).length;
}

/** Seeded numbers from 0 up to 1. */
export function random(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
