import { checkExternalPositions } from "../create/check-arrays.ts";
import type { Material } from "../material.ts";
import type { VolumeMesh } from "../mesh.ts";

/** A mesh as plain data that survives JSON. `createTetMesh(data.positions, data.elements, data)` restores it. */
export interface MeshData {
  kind: VolumeMesh["kind"];
  positions: number[];
  elements: number[];
  regions: { name: string; elements: number[]; material?: Material }[];
  nodeSets: Record<string, number[]>;
  elementSets: Record<string, number[]>;
}

function plainSets(sets: ReadonlyMap<string, Uint32Array>): Record<string, number[]> {
  return Object.fromEntries([...sets].map(([name, set]) => [name, Array.from(set)]));
}

/** Copies a mesh into flat plain arrays, with its nodes at `positions` (default: rest). */
export function exportMesh(mesh: VolumeMesh, positions: ArrayLike<number> = mesh.positions): MeshData {
  checkExternalPositions(mesh, positions);
  return {
    kind: mesh.kind,
    positions: Array.from(positions),
    elements: Array.from(mesh.elements),
    regions: mesh.regions.map((region) => ({ ...region, elements: Array.from(region.elements) })),
    nodeSets: plainSets(mesh.nodeSets),
    elementSets: plainSets(mesh.elementSets),
  };
}
