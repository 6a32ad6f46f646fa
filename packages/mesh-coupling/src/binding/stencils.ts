import type { NodeElements, VolumeMesh } from "@pliant/core-mesh";
import { cofactors, determinant, linearPart } from "../affine.ts";

/** How the deformation gradient at a node follows from its neighbours: F = Σⱼ (xⱼ - x) gⱼᵀ. */
export interface Stencils {
  /** Node `n` has the terms from `stencilStarts[n]` up to `stencilStarts[n + 1]`: none if it drives no vertex. */
  readonly stencilStarts: Uint32Array;
  /** The neighbour j of each term. */
  readonly stencilNodes: Uint32Array;
  /** The vector gⱼ of each term, in 1/m. */
  readonly stencilVectors: Float32Array;
}

/** Neighbours whose scatter matrix has a determinant below this, at unit trace, lie nearly in a plane. */
const FLAT = 1e-4;

/**
 * Fits F to the rest edges dⱼ around each of the `used` nodes by least squares: gⱼ = (Σ d dᵀ)⁻¹ dⱼ.
 * That is exact for every affine motion and, unlike a mean of the elements' gradients, blind to slivers.
 */
export function fitStencils(mesh: VolumeMesh, around: NodeElements, used: Uint32Array): Stencils {
  const corners = mesh.elements.length / mesh.elementCount;
  const isUsed = new Uint8Array(mesh.nodeCount);
  for (const node of used) isUsed[node] = 1;
  const stencilStarts = new Uint32Array(mesh.nodeCount + 1);
  const nodes: number[] = [];
  const vectors: number[] = [];
  const lastSeenFrom = new Int32Array(mesh.nodeCount).fill(-1);
  const scatter = new Float64Array(16);

  /** Adds the nodes around `hub` to the stencil of `node`, with their rest edges as vectors for now. */
  const addRing = (node: number, hub: number): void => {
    for (let i = around.starts[hub]; i < around.starts[hub + 1]; i++) {
      for (let corner = 0; corner < corners; corner++) {
        const other = mesh.elements[corners * around.elements[i] + corner];
        if (other === node || lastSeenFrom[other] === node) continue;
        lastSeenFrom[other] = node;
        nodes.push(other);
        const at = vectors.length;
        for (let axis = 0; axis < 3; axis++)
          vectors.push(mesh.positions[3 * other + axis] - mesh.positions[3 * node + axis]);
        for (let column = 0; column < 3; column++) {
          for (let row = 0; row < 3; row++) scatter[4 * column + row] += vectors[at + column] * vectors[at + row];
        }
      }
    }
  };
  const trace = (): number => scatter[0] + scatter[5] + scatter[10];

  for (let node = 0; node < mesh.nodeCount; node++) {
    const start = nodes.length;
    if (isUsed[node]) {
      scatter.fill(0);
      addRing(node, node);
      if (determinant(scatter) < FLAT * trace() ** 3) for (const hub of nodes.slice(start)) addRing(node, hub);
      // Keeps the inverse finite where a whole part of the mesh is one sliver.
      const floor = 1e-13 * trace();
      for (let i = 0; i < 3; i++) scatter[5 * i] += floor;
      const scale = 1 / determinant(scatter);
      const adjugate = cofactors(scatter);
      for (let at = 3 * start; at < vectors.length; at += 3) {
        const edge = vectors.slice(at, at + 3);
        for (let axis = 0; axis < 3; axis++) vectors[at + axis] = scale * linearPart(adjugate, axis, edge, 0);
      }
    }
    stencilStarts[node + 1] = nodes.length;
  }
  return { stencilStarts, stencilNodes: new Uint32Array(nodes), stencilVectors: new Float32Array(vectors) };
}
