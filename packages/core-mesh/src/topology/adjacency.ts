import { shapeOf } from "../element-shape.ts";
import type { VolumeMesh } from "../mesh.ts";

/** The elements around node `n` are `elements[starts[n]]` up to, but without, `elements[starts[n + 1]]`. */
export interface NodeElements {
  readonly starts: Uint32Array;
  readonly elements: Uint32Array;
}

/** The elements around every node, in ascending order. */
export function nodeElements(mesh: VolumeMesh): NodeElements {
  const { corners } = shapeOf(mesh);
  const nodes = mesh.elements;
  const starts = new Uint32Array(mesh.nodeCount + 1);
  for (let i = 0; i < nodes.length; i++) starts[nodes[i]]++;
  for (let node = 0; node < mesh.nodeCount; node++) starts[node + 1] += starts[node];
  // Each entry is now the end of its list. Filling backwards moves it to the start.
  const elements = new Uint32Array(nodes.length);
  for (let i = nodes.length - 1; i >= 0; i--) elements[--starts[nodes[i]]] = Math.floor(i / corners);
  return { starts, elements };
}

/** Every edge once, as pairs of nodes with the lower first, in ascending order of that node. */
export function uniqueEdges(mesh: VolumeMesh): Uint32Array {
  const { corners, edges } = shapeOf(mesh);
  const { starts, elements } = nodeElements(mesh);
  const lastSeenFrom = new Int32Array(mesh.nodeCount).fill(-1);
  const pairs: number[] = [];
  for (let node = 0; node < mesh.nodeCount; node++) {
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      const at = corners * elements[i];
      for (let end = 0; end < edges.length; end++) {
        if (mesh.elements[at + edges[end]] !== node) continue;
        const other = mesh.elements[at + edges[end ^ 1]];
        if (other < node || lastSeenFrom[other] === node) continue;
        lastSeenFrom[other] = node;
        pairs.push(node, other);
      }
    }
  }
  return new Uint32Array(pairs);
}
