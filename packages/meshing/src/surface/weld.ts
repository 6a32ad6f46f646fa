import type { Surface } from "@pliant/core-mesh";
import { checkPoints } from "../input.ts";
import { DisjointSets } from "../math/disjoint-sets.ts";
import { TripleIndex } from "../math/triple-index.ts";
import { normalise, triangleNormal, vector } from "../math/vector.ts";
import { each, type Task } from "../task.ts";

/** A surface whose seams are joined, in a frame where its bounds are centred and their longest side is 1. */
export interface WeldedSurface {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
  /** The connected shells, as sets of vertices. */
  readonly shells: DisjointSets;
  readonly area: number;
  /** The sides of the bounds. */
  readonly extent: readonly number[];
  /** A point `p` of this frame lies at `center + scale p` in the user's. */
  readonly center: readonly number[];
  readonly scale: number;
}

/** Vertices that round to the same point of a grid this fine are one. */
const WELD_STEPS = 1 << 20;

function checkSurface(surface: Surface): void {
  checkPoints("positions", "vertex", surface?.positions);
  const { positions, triangles } = surface;
  if (typeof triangles?.length !== "number") throw new TypeError("triangles must be a flat array of vertex indices.");
  if (triangles.length === 0) {
    throw new RangeError("The surface has no triangles, so there is nothing to mesh. For bare points, use delaunay().");
  }
  if (triangles.length % 3 !== 0) {
    throw new RangeError(`triangles must hold three indices for each triangle, but its length is ${triangles.length}.`);
  }
  const count = positions.length / 3;
  for (let i = 0; i < triangles.length; i++) {
    const vertex = triangles[i];
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < count)) {
      throw new RangeError(
        `Triangle ${Math.floor(i / 3)} refers to vertex ${vertex}, but the surface has ${count} vertices, numbered from 0.`,
      );
    }
  }
}

/** Keeps one copy of each triangle in shells that are doubled throughout, as two-sided models are: the copies cancel. */
function* dropBackFaces(triangles: Uint32Array, shells: DisjointSets, vertexCount: number): Task<Uint32Array> {
  const count = triangles.length / 3;
  const distinct = new TripleIndex(count);
  const ids = new Int32Array(count);
  const copies = new Int32Array(count);
  yield* each(count, 4096, (t) => {
    const [a, b, c] = [triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]];
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    ids[t] = distinct.add(low, a + b + c - low - high, high);
    copies[ids[t]]++;
  });
  if (distinct.count === count) return triangles;
  const oneSided = new Uint8Array(vertexCount);
  yield* each(count, 16384, (t) => {
    if (copies[ids[t]] === 1) oneSided[shells.find(triangles[3 * t])] = 1;
  });
  let kept = 0;
  yield* each(count, 16384, (t) => {
    if (copies[ids[t]] === 0) return;
    if (!oneSided[shells.find(triangles[3 * t])]) copies[ids[t]] = 0;
    triangles.copyWithin(3 * kept++, 3 * t, 3 * t + 3);
  });
  return triangles.subarray(0, 3 * kept);
}

/** Checks a user's surface, joins its seams and drops triangles with no area. */
export function* weldSurface(surface: Surface): Task<WeldedSurface> {
  checkSurface(surface);
  const { positions: source, triangles: corners } = surface;
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  yield* each(corners.length, 16384, (i) => {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], source[3 * corners[i] + axis]);
      high[axis] = Math.max(high[axis], source[3 * corners[i] + axis]);
    }
  });
  const center = low.map((value, axis) => value / 2 + high[axis] / 2);
  const scale = Math.max(...low.map((value, axis) => high[axis] - value)) || 1;

  const cells = new TripleIndex(source.length / 3);
  const positions = new Float64Array(source.length);
  const welded = new Int32Array(source.length / 3).fill(-1);
  const point = vector();
  const weld = (vertex: number): number => {
    if (welded[vertex] >= 0) return welded[vertex];
    for (let axis = 0; axis < 3; axis++) point[axis] = (source[3 * vertex + axis] - center[axis]) / scale;
    const known = cells.count;
    const [i, j, k] = [point[0] * WELD_STEPS, point[1] * WELD_STEPS, point[2] * WELD_STEPS];
    welded[vertex] = cells.add(Math.round(i), Math.round(j), Math.round(k));
    if (welded[vertex] === known) positions.set(point, 3 * known);
    return welded[vertex];
  };

  const triangles = new Uint32Array(corners.length);
  const shells = new DisjointSets(welded.length);
  let length = 0;
  let area = 0;
  yield* each(corners.length / 3, 2048, (t) => {
    const [a, b, c] = [weld(corners[3 * t]), weld(corners[3 * t + 1]), weld(corners[3 * t + 2])];
    const doubleArea = normalise(triangleNormal(positions, a, b, c, point));
    if (!(doubleArea > 1e-15)) return;
    area += doubleArea / 2;
    triangles[length++] = a;
    triangles[length++] = b;
    triangles[length++] = c;
    shells.join(a, b);
    shells.join(a, c);
  });
  if (length === 0) {
    throw new RangeError(
      `None of the surface's ${corners.length / 3} triangles has an area, so there is nothing to mesh.`,
    );
  }
  return {
    positions: positions.subarray(0, 3 * cells.count),
    triangles: yield* dropBackFaces(triangles.subarray(0, length), shells, cells.count),
    shells,
    area,
    extent: low.map((value, axis) => (high[axis] - value) / scale),
    center,
    scale,
  };
}

/** Moves points from the frame of a welded surface back to the user's, in place. */
export function toUserFrame({ center, scale }: WeldedSurface, positions: Float64Array): Float64Array {
  for (let i = 0; i < positions.length; i++) positions[i] = center[i % 3] + scale * positions[i];
  return positions;
}
