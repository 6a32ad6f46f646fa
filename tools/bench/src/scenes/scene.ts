import type { ElasticMaterial } from "@pliant/core-mesh";

export const DT = 1 / 60;
/** Downward, in m/s². */
export const GRAVITY = 9.81;
export const FRICTION = 0.5;

export type Triple = readonly [number, number, number];

/** Plain arrays, so that no engine has a head start. */
export interface Tets {
  readonly positions: Float64Array;
  readonly tets: Uint32Array;
}

export interface SceneBody {
  readonly mesh: Tets;
  readonly material: ElasticMaterial;
  readonly pinned: readonly number[];
}

/** A fixed box. */
export interface Wall {
  readonly halfSize: Triple;
  readonly center: Triple;
}

/** It holds where the error is no larger than the limit, in either direction. */
export interface Check {
  readonly name: string;
  readonly error: number;
  readonly limit: number;
}

/** Physical quantities only, with a right answer that comes from mechanics. No body sleeps. */
export interface Scene {
  readonly bodies: readonly SceneBody[];
  readonly walls: readonly Wall[];
  /** Steps an engine to the end, and judges what it did. */
  play(step: () => void, positionsOf: (body: number) => Float64Array): Check[];
}

export const FLOOR: Wall = { halfSize: [50, 0.5, 50], center: [0, -0.5, 0] };

export function materialOf(young: number): ElasticMaterial {
  return { young, poisson: 0.4, density: 1000 };
}

export function tetCount({ bodies }: Scene): number {
  return bodies.reduce((count, { mesh }) => count + mesh.tets.length / 4, 0);
}
