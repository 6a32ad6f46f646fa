import { shapeOf } from "../element-shape.ts";
import type { VolumeMesh } from "../mesh.ts";

/** The faces that belong to one element only. */
export interface BoundaryFaces {
  /** Node indices, anticlockwise from outside: three to a face of a tet mesh and four to one of a hex mesh. */
  readonly faces: Uint32Array;
  /** The element behind each face. */
  readonly elements: Uint32Array;
}

/**
 * The element across each face, or -1 on the boundary. A tet has four entries, of which entry `i` lies opposite its
 * node `i`. A hex has six: -x, +x, -y, +y, -z, +z in its own axes.
 */
export function elementNeighbors(mesh: VolumeMesh): Int32Array {
  const { corners, faceCount, faceSize, faces } = shapeOf(mesh);
  const { elements, elementCount, nodeCount } = mesh;
  const total = faceCount * elementCount;

  // A face is known by its lowest node and that node's two neighbours in it. Chain the faces by the lowest.
  const firstAtNode = new Int32Array(nodeCount).fill(-1);
  const next = new Int32Array(total);
  const second = new Uint32Array(total);
  const third = new Uint32Array(total);
  for (let element = 0, face = 0; element < elementCount; element++) {
    const at = corners * element;
    for (let start = 0; start < faces.length; start += faceSize, face++) {
      const last = start + faceSize - 1;
      let lowest = start;
      for (let i = start + 1; i <= last; i++) {
        if (elements[at + faces[i]] < elements[at + faces[lowest]]) lowest = i;
      }
      const node = elements[at + faces[lowest]];
      const before = elements[at + faces[lowest === start ? last : lowest - 1]];
      const after = elements[at + faces[lowest === last ? start : lowest + 1]];
      second[face] = Math.min(before, after);
      third[face] = Math.max(before, after);
      next[face] = firstAtNode[node];
      firstAtNode[node] = face;
    }
  }

  // Rechain each node's faces by their second node, so that a face meets only those around one edge.
  const neighbours = new Int32Array(total).fill(-1);
  const firstAtEdge = new Int32Array(nodeCount);
  const edgeOwner = new Int32Array(nodeCount).fill(-1);
  for (let node = 0; node < nodeCount; node++) {
    for (let face = firstAtNode[node], following = 0; face >= 0; face = following) {
      following = next[face];
      const end = second[face];
      const first = edgeOwner[end] === node ? firstAtEdge[end] : -1;
      let twin = first;
      while (twin >= 0 && third[twin] !== third[face]) twin = next[twin];
      if (twin >= 0) {
        neighbours[face] = Math.floor(twin / faceCount);
        neighbours[twin] = Math.floor(face / faceCount);
      } else {
        next[face] = first;
        firstAtEdge[end] = face;
        edgeOwner[end] = node;
      }
    }
  }
  return neighbours;
}

/** The surface of a mesh, cavities included, wound outward and in the order of the elements. */
export function boundaryFaces(mesh: VolumeMesh): BoundaryFaces {
  const shape = shapeOf(mesh);
  const neighbours = elementNeighbors(mesh);
  let count = 0;
  for (let face = 0; face < neighbours.length; face++) if (neighbours[face] < 0) count++;
  const faces = new Uint32Array(shape.faceSize * count);
  const elements = new Uint32Array(count);
  for (let face = 0, filled = 0; filled < count; face++) {
    if (neighbours[face] >= 0) continue;
    const element = Math.floor(face / shape.faceCount);
    const start = shape.faceSize * (face % shape.faceCount);
    for (let i = 0; i < shape.faceSize; i++) {
      faces[shape.faceSize * filled + i] = mesh.elements[shape.corners * element + shape.faces[start + i]];
    }
    elements[filled++] = element;
  }
  return { faces, elements };
}
