import { checkExternalPositions } from "../create/check-arrays.ts";
import { shapeOf } from "../element-shape.ts";
import type { Surface, VolumeMesh } from "../mesh.ts";
import { boundaryFaces } from "../topology/faces.ts";

/** The boundary of a volume mesh as a surface of its own. */
export interface BoundarySurface extends Surface {
  readonly positions: Float64Array;
  readonly triangles: Uint32Array;
  /** The node under each vertex. */
  readonly nodes: Uint32Array;
}

/** The boundary as outward triangles over the boundary's nodes alone, at `positions` (default: rest). */
export function boundarySurface(mesh: VolumeMesh, positions: ArrayLike<number> = mesh.positions): BoundarySurface {
  checkExternalPositions(mesh, positions);
  const { faceSize } = shapeOf(mesh);
  const vertexOf = new Int32Array(mesh.nodeCount).fill(-1);
  const nodes: number[] = [];
  const faces = boundaryFaces(mesh).faces.map((node) => {
    if (vertexOf[node] < 0) vertexOf[node] = nodes.push(node) - 1;
    return vertexOf[node];
  });
  const triangles: number[] = [];
  for (let at = 0; at < faces.length; at += faceSize) {
    for (let i = 2; i < faceSize; i++) triangles.push(faces[at], faces[at + i - 1], faces[at + i]);
  }
  return {
    positions: new Float64Array(3 * nodes.length).map((_, i) => positions[3 * nodes[Math.floor(i / 3)] + (i % 3)]),
    triangles: new Uint32Array(triangles),
    nodes: new Uint32Array(nodes),
  };
}
