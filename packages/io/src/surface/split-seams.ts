import { NumberList } from "../input/number-list.ts";
import type { RenderSurface, TriangleSurface } from "./surface-file.ts";

/** Values that the corners of triangles choose by an index of their own, which is -1 where a corner has none. */
export interface CornerAttribute {
  readonly values: Float64Array;
  readonly indices: Float64Array;
}

function gather({ values, indices }: CornerAttribute, size: number, corners: Float64Array): Float32Array {
  const result = new Float32Array(size * corners.length);
  for (let vertex = 0; vertex < corners.length; vertex++) {
    const index = corners[vertex] < 0 ? -1 : indices[corners[vertex]];
    for (let i = 0; index >= 0 && i < size; i++) result[size * vertex + i] = values[size * index + i];
  }
  return result;
}

/** A vertex of a fan can have any number of copies. Past this many, one more costs less than the search. */
const LONGEST_SEARCH = 32;

/** Gives a vertex one copy for each further pair of normal and texture coordinate that its corners have. */
export function splitSeams(surface: TriangleSurface, normals?: CornerAttribute, uvs?: CornerAttribute): RenderSurface {
  if (!normals && !uvs) return surface;
  const isAlike = (a: number, b: number): boolean =>
    normals?.indices[a] === normals?.indices[b] && uvs?.indices[a] === uvs?.indices[b];
  // For each vertex: the corner whose attributes it has, and the next of its copies.
  const corners = new NumberList();
  const copies = new NumberList();
  const stored = surface.positions.length / 3;
  for (let vertex = 0; vertex < stored; vertex++) {
    corners.push(-1);
    copies.push(-1);
  }
  const triangles = surface.triangles.map((original, corner) => {
    if (corners.values[original] < 0) corners.values[original] = corner;
    for (let vertex = original, i = 0; vertex >= 0 && i < LONGEST_SEARCH; vertex = copies.values[vertex], i++) {
      if (isAlike(corners.values[vertex], corner)) return vertex;
    }
    corners.push(corner);
    copies.push(copies.values[original]);
    copies.values[original] = corners.length - 1;
    return corners.length - 1;
  });

  const positions = new Float64Array(3 * corners.length);
  positions.set(surface.positions);
  for (let vertex = stored; vertex < corners.length; vertex++) {
    const original = surface.triangles[corners.values[vertex]];
    positions.copyWithin(3 * vertex, 3 * original, 3 * original + 3);
  }
  return {
    positions,
    triangles,
    ...(normals && { normals: gather(normals, 3, corners.view()) }),
    ...(uvs && { uvs: gather(uvs, 2, corners.view()) }),
  };
}
