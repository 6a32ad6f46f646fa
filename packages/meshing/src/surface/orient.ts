import { TripleIndex } from "../math/triple-index.ts";
import { along, normalise, triangleNormal, vector } from "../math/vector.ts";
import { each, type Task } from "../task.ts";
import type { WeldedSurface } from "./weld.ts";

/** Triangles that are joined by edges which no third triangle shares. */
export interface Patch {
  readonly triangles: Int32Array;
  readonly closed: boolean;
  /** Whether it has an edge that no other triangle of the surface has. */
  readonly hasRim: boolean;
  /** The signed volume of the cone from the origin: for a closed patch, what it encloses. */
  readonly volume: number;
}

const NONE = -1;
const CROWDED = -2;

/** Side `3 t + i` of triangle `t` runs from its corner `i` to the next. */
function sideEnd(side: number): number {
  return side % 3 === 2 ? side - 2 : side + 1;
}

/** For each side, the other side on the same edge, or a negative number unless there is exactly one. */
function* pairSides(triangles: Uint32Array): Task<Int32Array> {
  const edges = new TripleIndex(Math.ceil(triangles.length / 2));
  const firstSides = new Int32Array(triangles.length);
  const partners = new Int32Array(triangles.length).fill(NONE);
  yield* each(triangles.length, 8192, (side) => {
    const from = triangles[side];
    const to = triangles[sideEnd(side)];
    const known = edges.count;
    const edge = edges.add(Math.min(from, to), Math.max(from, to), 0);
    const first = firstSides[edge];
    if (edge === known) firstSides[edge] = side;
    else if (partners[first] === NONE) {
      partners[first] = side;
      partners[side] = first;
    } else if (partners[first] !== CROWDED) {
      partners[partners[first]] = CROWDED;
      partners[first] = CROWDED;
    }
  });
  return partners;
}

export function flipTriangle(triangles: Uint32Array, t: number): void {
  const first = triangles[3 * t];
  triangles[3 * t] = triangles[3 * t + 1];
  triangles[3 * t + 1] = first;
}

/** Winds each patch one way, in place: the way that most of its area already has. */
export function* orientPatches({ positions, triangles }: WeldedSurface): Task<Patch[]> {
  const partners = yield* pairSides(triangles);
  const count = triangles.length / 3;
  const signs = new Int8Array(count);
  const queue = new Int32Array(count);
  const normal = vector();
  const patches: Patch[] = [];
  let end = 0;
  for (let seed = 0; seed < count; seed++) {
    if (signs[seed] !== 0) continue;
    const start = end;
    let [vote, volume, closed, hasRim] = [0, 0, true, false];
    signs[seed] = 1;
    queue[end++] = seed;
    for (let next = start; next < end; next++) {
      const t = queue[next];
      triangleNormal(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], normal);
      volume += (signs[t] * along(positions, triangles[3 * t], normal)) / 6;
      vote += signs[t] * normalise(normal);
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const partner = partners[side];
        const neighbour = Math.floor(partner / 3);
        if (partner === NONE) hasRim = true;
        if (partner < 0) closed = false;
        else if (signs[neighbour] === 0) {
          signs[neighbour] = triangles[side] === triangles[partner] ? -signs[t] : signs[t];
          queue[end++] = neighbour;
        }
      }
      if (next % 2048 === 0) yield;
    }
    const sign = vote < 0 ? -1 : 1;
    const members = queue.subarray(start, end);
    for (const t of members) if (signs[t] !== sign) flipTriangle(triangles, t);
    patches.push({ triangles: members, closed, hasRim, volume: sign * volume });
  }
  return patches;
}
