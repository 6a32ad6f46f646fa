import { checkIndices, checkVectors } from "../check-input.ts";
import { checkWeights } from "../weights/transfer.ts";
import type { SurfaceBinding } from "./bind-surface.ts";

/** A binding with arrays of any kind in place of its typed ones. */
export type BindingData = {
  readonly [Key in keyof SurfaceBinding]: SurfaceBinding[Key] extends number ? number : ArrayLike<number>;
};

/** A binding as numbers and plain arrays, which survive JSON. */
export function exportBinding(binding: SurfaceBinding): BindingData {
  const entries = Object.entries(binding).map(([key, value]) => [
    key,
    typeof value === "object" ? Array.from(value) : value,
  ]);
  return Object.fromEntries(entries);
}

function checkBinding(data: BindingData): void {
  const { nodeCount, vertexCount, nodesPerPoint, nodes, stencilStarts, stencilNodes } = data;
  for (const key of ["nodeCount", "vertexCount", "outsideCount"] as const) {
    if (!Number.isInteger(data[key]) || data[key] < (key === "outsideCount" ? 0 : 1)) {
      throw new RangeError(`${key} is ${data[key]}, which no binding has.`);
    }
  }
  if (nodesPerPoint !== 4 && nodesPerPoint !== 8)
    throw new RangeError(`nodesPerPoint must be 4 or 8, got ${nodesPerPoint}.`);
  checkVectors(nodes, nodesPerPoint, "nodes", vertexCount);
  checkWeights(data, nodeCount);
  checkVectors(data.normals, 3, "normals", vertexCount);
  if (data.tangents) checkVectors(data.tangents, 4, "tangents", vertexCount);
  checkVectors(stencilNodes, 1, "stencilNodes");
  checkIndices(stencilNodes, nodeCount, "stencilNodes", "nodes");
  checkVectors(data.stencilVectors, 3, "stencilVectors", stencilNodes.length);
  checkVectors(stencilStarts, 1, "stencilStarts", nodeCount + 1);
  checkIndices(stencilStarts, stencilNodes.length + 1, "stencilStarts", "places to start");
  for (let node = 0; node < nodeCount; node++) {
    if (stencilStarts[node + 1] < stencilStarts[node]) throw new RangeError(`stencilStarts falls after entry ${node}.`);
  }
  for (let i = 0; i < nodes.length; i++) {
    if (stencilStarts[nodes[i] + 1] === stencilStarts[nodes[i]])
      throw new RangeError(`Node ${nodes[i]} has no stencil.`);
  }
}

/** Checks and copies a stored binding, whose arrays may be plain or typed. */
export function importBinding(data: BindingData): SurfaceBinding {
  try {
    checkBinding(data);
  } catch (cause) {
    throw new RangeError(`The stored binding is damaged. ${(cause as Error).message} Bind the surface again.`, {
      cause,
    });
  }
  return {
    nodeCount: data.nodeCount,
    vertexCount: data.vertexCount,
    outsideCount: data.outsideCount,
    nodesPerPoint: data.nodesPerPoint,
    nodes: new Uint32Array(data.nodes),
    weights: new Float64Array(data.weights),
    normals: new Float32Array(data.normals),
    ...(data.tangents && { tangents: new Float32Array(data.tangents) }),
    stencilStarts: new Uint32Array(data.stencilStarts),
    stencilNodes: new Uint32Array(data.stencilNodes),
    stencilVectors: new Float32Array(data.stencilVectors),
  };
}
