// Triangles for Rapier's shapes.
import type { Heightfield, Polyline, Voxels } from "@dimforge/rapier3d-compat";

export interface Triangles {
  readonly positions: ArrayLike<number>;
  readonly triangles: ArrayLike<number>;
}

/** The sides of a cylinder or a cone. Its faces are within 0.11% of the radius of the true surface. */
const SIDES = 48;

/** Merges vertices at one position, and drops the triangles that this collapses. */
export function weld({ positions, triangles }: Triangles): Triangles {
  const indices = new Map<string, number>();
  const merged: number[] = [];
  const indexOf = Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const point = [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
    const key = point.join();
    if (!indices.has(key)) indices.set(key, merged.push(...point) / 3 - 1);
    return indices.get(key) ?? 0;
  });
  const kept: number[] = [];
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = [indexOf[triangles[i]], indexOf[triangles[i + 1]], indexOf[triangles[i + 2]]];
    if (a !== b && b !== c && c !== a) kept.push(a, b, c);
  }
  return { positions: merged, triangles: kept };
}

/** The outer faces of the cells of a grid, wound outward. Cell (i, j, k) begins at `low` + (i, j, k) × `size`. */
function outerFaces(cells: ArrayLike<number>, size: readonly number[], low: readonly number[]): Triangles {
  const list = Array.from({ length: cells.length / 3 }, (_, n) => [cells[3 * n], cells[3 * n + 1], cells[3 * n + 2]]);
  const filled = new Set(list.map((cell) => cell.join()));
  const positions: number[] = [];
  const triangles: number[] = [];
  for (const cell of list) {
    for (let face = 0; face < 6; face++) {
      const [axis, high] = [face >> 1, face & 1];
      if (filled.has(cell.with(axis, cell[axis] + 2 * high - 1).join())) continue;
      const first = positions.length / 3;
      for (let n = 0; n < 4; n++) {
        const corner = cell.with(axis, cell[axis] + high);
        corner[(axis + 2 - high) % 3] += n & 1;
        corner[(axis + 1 + high) % 3] += n >> 1;
        positions.push(...corner.map((index, i) => low[i] + index * size[i]));
      }
      triangles.push(first, first + 1, first + 3, first, first + 3, first + 2);
    }
  }
  return weld({ positions, triangles });
}

export function boxTriangles(x: number, y: number, z: number): Triangles {
  return outerFaces([0, 0, 0], [2 * x, 2 * y, 2 * z], [-x, -y, -z]);
}

export function voxelTriangles({ data, voxelSize: { x, y, z } }: Voxels): Triangles {
  return outerFaces(data, [x, y, z], [0, 0, 0]);
}

/** Each segment as the triangle `a, b, b`. Without indices, a polyline joins its vertices in order. */
export function polylineTriangles({ vertices, indices }: Polyline): Triangles {
  if (!vertices) throw new RangeError("Rapier cannot read a polyline back from a snapshot or after clearShapeCache");
  const ends = indices?.length
    ? Array.from(indices)
    : Array.from({ length: 2 * (vertices.length / 3 - 1) }, (_, i) => (i + 1) >> 1);
  return { positions: vertices, triangles: ends.flatMap((vertex, i) => (i % 2 ? [vertex, vertex] : vertex)) };
}

/** A cylinder, or with no top radius a cone, along y. */
export function latheTriangles(halfHeight: number, bottom: number, top: number): Triangles {
  const positions = [0, -halfHeight, 0, 0, halfHeight, 0];
  const triangles: number[] = [];
  const widening = 2 / (1 + Math.cos(Math.PI / SIDES));
  for (let side = 0; side < SIDES; side++) {
    const [x, z] = [Math.cos, Math.sin].map((wave) => Math.fround(widening * wave((2 * Math.PI * side) / SIDES)));
    const [low, nextLow] = [2 + 2 * side, 2 + 2 * ((side + 1) % SIDES)];
    positions.push(bottom * x, -halfHeight, bottom * z, top * x, halfHeight, top * z);
    triangles.push(0, low, nextLow, 1, nextLow + 1, low + 1, low, low + 1, nextLow, nextLow, low + 1, nextLow + 1);
  }
  return weld({ positions, triangles });
}

export function heightfieldTriangles({ nrows, ncols, heights, scale }: Heightfield): Triangles {
  const positions: number[] = [];
  const triangles: number[] = [];
  for (let column = 0; column <= ncols; column++) {
    for (let row = 0; row <= nrows; row++) {
      const here = column * (nrows + 1) + row;
      const beside = here + nrows + 1;
      positions.push((column / ncols - 0.5) * scale.x, heights[here] * scale.y, (row / nrows - 0.5) * scale.z);
      if (column < ncols && row < nrows) triangles.push(here, here + 1, beside, here + 1, beside + 1, beside);
    }
  }
  return { positions, triangles };
}
