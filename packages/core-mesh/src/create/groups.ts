import { checkMaterial } from "../materials/check-material.ts";
import type { MeshOptions, Region, RegionOptions, VolumeMesh } from "../mesh.ts";
import { checkFlat, copyIndices } from "./check-arrays.ts";

type Groups = Pick<VolumeMesh, "regions" | "nodeSets" | "elementSets">;

function copyGroup(indices: ArrayLike<number>, count: number, item: string, owner: string): Uint32Array {
  checkFlat(indices, 1, owner);
  return copyIndices(indices, count, item, () => owner);
}

function copySets(sets: MeshOptions["nodeSets"] = {}, count: number, item: string): Map<string, Uint32Array> {
  const entries: [string, ArrayLike<number>][] = sets instanceof Map ? [...sets] : Object.entries(sets);
  return new Map(entries.map(([name, set]) => [name, copyGroup(set, count, item, `The ${item} set "${name}"`)]));
}

/** Checks and copies a region. */
export function copyRegion({ name, elements, material }: RegionOptions, elementCount: number): Region {
  const region = { name, elements: copyGroup(elements, elementCount, "element", `Region "${name}"`) };
  if (material === undefined) return region;
  checkMaterial(material, `Region "${name}"`);
  return { ...region, material };
}

/** Checks and copies the regions and sets of a mesh. */
export function copyGroups(options: MeshOptions, nodeCount: number, elementCount: number): Groups {
  return {
    regions: (options.regions ?? []).map((region) => copyRegion(region, elementCount)),
    nodeSets: copySets(options.nodeSets, nodeCount, "node"),
    elementSets: copySets(options.elementSets, elementCount, "element"),
  };
}
