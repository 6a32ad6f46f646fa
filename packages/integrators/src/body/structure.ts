import type { Material, VolumeMesh } from "@pliant/core-mesh";
import { createForceModel, type ForceModel } from "@pliant/fem-materials";
import type { IntegratorSetup } from "../integrator.ts";

/** How a body resists and how it is held. */
export interface StructureOptions {
  /** A model of the body's mesh, or a function that makes one. Default: `createForceModel`. */
  readonly forceModel?: ForceModel | ((mesh: VolumeMesh, material?: Material) => ForceModel);
  /** Degrees of freedom, `3 * node + axis`, that are held as the setup's pinned nodes are. Default: none. */
  readonly fixedDofs?: ArrayLike<number>;
}

export interface Structure {
  readonly mesh: VolumeMesh;
  readonly model: ForceModel;
  /** 1 for each degree of freedom that is pinned, fixed, or on a node of no element. */
  readonly fixed: Uint8Array;
}

function checkIndices(name: string, indices: ArrayLike<number>, count: number): number[] {
  const list = Array.from(indices);
  const at = list.findIndex((index) => !(Number.isInteger(index) && index >= 0 && index < count));
  if (at >= 0) throw new RangeError(`${name}[${at}] must be a whole number from 0 to ${count - 1}, got ${list[at]}.`);
  return list;
}

export function createStructure(
  { mesh, material, pinned = [] }: IntegratorSetup,
  options: StructureOptions,
): Structure {
  const { forceModel = createForceModel, fixedDofs = [] } = options;
  const fixed = new Uint8Array(3 * mesh.nodeCount).fill(1);
  for (const node of mesh.elements) fixed.fill(0, 3 * node, 3 * node + 3);
  for (const node of checkIndices("pinned", pinned, mesh.nodeCount)) fixed.fill(1, 3 * node, 3 * node + 3);
  for (const dof of checkIndices("fixedDofs", fixedDofs, fixed.length)) fixed[dof] = 1;
  const model = typeof forceModel === "function" ? forceModel(mesh, material) : forceModel;
  if (typeof model?.evaluate !== "function") {
    throw new TypeError("forceModel must be a ForceModel or a function that returns one. See defineForceModel.");
  }
  if (model.nodeCount !== mesh.nodeCount) {
    throw new RangeError(`The force model has ${model.nodeCount} nodes, but the mesh has ${mesh.nodeCount}.`);
  }
  return { mesh, model, fixed };
}
