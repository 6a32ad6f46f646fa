import type { Heap } from "./heap.ts";

/** The size of a vector in memory: x, y, z and a spare float. */
export const VECTOR_BYTES = 16;

/** Writes a record's vector field, which reads as its index in `heap.f32`. */
export function setVector(heap: Heap, field: number, x: number, y: number, z: number, w = 0): void {
  const { f32 } = heap;
  f32[field] = x;
  f32[field + 1] = y;
  f32[field + 2] = z;
  f32[field + 3] = w;
}

/** The index in `heap.f32` of an entry in an array of vectors. */
export function vectorIndex(array: number, index: number): number {
  return (array >>> 2) + 4 * index;
}

/** Flat `x, y, z` triples as an array of vectors. */
export function padVectors(triples: ArrayLike<number>): Float32Array {
  const padded = new Float32Array((4 * triples.length) / 3);
  for (let i = 0; i < triples.length; i++) padded[i + Math.floor(i / 3)] = triples[i];
  return padded;
}
