import { boundarySurface, type Surface, type VolumeMesh } from "@pliant/core-mesh";

/** Gives each triangle vertices of its own, so that it is shaded flat. */
export function faceted({ positions, triangles }: Surface): Surface {
  return {
    positions: new Float32Array(3 * triangles.length).map(
      (_, i) => positions[3 * triangles[Math.floor(i / 3)] + (i % 3)],
    ),
    triangles: new Uint32Array(triangles.length).map((_, i) => i),
  };
}

/** Up to this many triangles, a surface without normals is taken to be meant as flat faces. */
const FEW = 3000;

/** What to draw: a file's own surface, or else the boundary of its volume mesh. */
export function surfaceOf({ render, mesh }: { render?: Surface; mesh?: VolumeMesh }): Surface {
  if (!render) return faceted(boundarySurface(mesh as VolumeMesh));
  return ("normals" in render && render.normals) || render.triangles.length > 3 * FEW ? render : faceted(render);
}
