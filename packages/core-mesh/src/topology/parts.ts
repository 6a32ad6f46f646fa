import { shapeOf } from "../element-shape.ts";
import type { VolumeMesh } from "../mesh.ts";
import { elementNeighbors } from "./faces.ts";

/** The pieces that a mesh falls into, numbered in order of their first element. */
export interface ConnectedParts {
  readonly count: number;
  /** The part of each element. */
  readonly parts: Uint32Array;
}

/**
 * Groups the elements that hang together.
 *
 * @param through What two elements must share. With "face", pieces that only hinge on a node or an edge are apart.
 */
export function connectedParts(mesh: VolumeMesh, through: "node" | "face" = "node"): ConnectedParts {
  const { corners, faceCount } = shapeOf(mesh);
  const parents = new Uint32Array(mesh.elementCount).map((_, element) => element);
  const rootOf = (element: number): number => {
    let root = element;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  };
  const join = (a: number, b: number): void => {
    const first = rootOf(a);
    const second = rootOf(b);
    parents[Math.max(first, second)] = Math.min(first, second);
  };

  if (through === "face") {
    elementNeighbors(mesh).forEach((neighbour, face) => {
      if (neighbour >= 0) join(neighbour, Math.floor(face / faceCount));
    });
  } else if (through === "node") {
    const owners = new Int32Array(mesh.nodeCount).fill(-1);
    mesh.elements.forEach((node, place) => {
      const element = Math.floor(place / corners);
      if (owners[node] >= 0) join(owners[node], element);
      owners[node] = element;
    });
  } else {
    throw new RangeError(`Parts connect through "node" or "face", got "${through}".`);
  }

  // A root is the lowest element of its part, so it is numbered before the others.
  const parts = new Uint32Array(mesh.elementCount);
  let count = 0;
  for (let element = 0; element < parts.length; element++) {
    const root = rootOf(element);
    parts[element] = root === element ? count++ : parts[root];
  }
  return { count, parts };
}
