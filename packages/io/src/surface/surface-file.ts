import type { Surface } from "@pliant/core-mesh";

/** A surface in typed arrays. */
export interface TriangleSurface extends Surface {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
}

/** A surface that a renderer can draw as it is, with one normal and one texture coordinate for each vertex. */
export interface RenderSurface extends TriangleSurface {
  /** Three to a vertex. Absent unless the file gives them for every triangle. */
  readonly normals?: Float32Array;
  /** Two to a vertex, with v = 0 at the bottom of the image. */
  readonly uvs?: Float32Array;
}

/** A surface as it was read. */
export interface SurfaceFile {
  /** The vertices as the file stores them, in its order and units. */
  readonly surface: TriangleSurface;
  /** The same triangles for drawing. It starts with the vertices of `surface`; copies for seams and hard edges follow. */
  readonly render: RenderSurface;
  /** What was changed or left out on the way. */
  readonly warnings: string[];
}

export function checkSurface({
  positions,
  triangles,
  normals,
  uvs,
}: Surface & Partial<Pick<RenderSurface, "normals" | "uvs">>): void {
  const vertices = positions.length / 3;
  if (!Number.isInteger(vertices) || triangles.length % 3 !== 0) {
    throw new RangeError("A surface needs three coordinates for each vertex and three vertices for each triangle.");
  }
  for (const [name, values, size] of [
    ["positions", positions, 3],
    ["normals", normals, 3],
    ["uvs", uvs, 2],
  ] as const) {
    if (!values) continue;
    if (values.length !== size * vertices) {
      throw new RangeError(`${name} has ${values.length} numbers, but ${vertices} vertices need ${size * vertices}.`);
    }
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i]))
        throw new RangeError(`Vertex ${Math.floor(i / size)} has ${values[i]} among its ${name}.`);
    }
  }
  for (let i = 0; i < triangles.length; i++) {
    if (!(Number.isInteger(triangles[i]) && triangles[i] >= 0 && triangles[i] < vertices)) {
      throw new RangeError(
        `Triangle ${Math.floor(i / 3)} has vertex ${triangles[i]}, but the surface has ${vertices} vertices.`,
      );
    }
  }
}
