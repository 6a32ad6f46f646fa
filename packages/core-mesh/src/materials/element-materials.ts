import type { Material } from "../material.ts";
import type { VolumeMesh } from "../mesh.ts";
import { checkMaterial } from "./check-material.ts";

/** What each element is made of: element `e` has `materials[indices[e]]`. */
export interface ElementMaterials {
  /** Each material that some element has, once, in order of first use. */
  readonly materials: Material[];
  readonly indices: Uint32Array;
}

/**
 * Gives each element the material of the last region that holds it and has one, or else `fallback`.
 * An element that is left without a material is an error.
 */
export function elementMaterials(mesh: VolumeMesh, fallback?: Material): ElementMaterials {
  if (fallback !== undefined) checkMaterial(fallback);
  const candidates = [fallback];
  const indices = new Uint32Array(mesh.elementCount);
  for (const { elements, material } of mesh.regions) {
    if (!material) continue;
    for (let i = 0; i < elements.length; i++) indices[elements[i]] = candidates.length;
    candidates.push(material);
  }
  const places = new Map<Material, number>();
  for (let element = 0; element < indices.length; element++) {
    const material = candidates[indices[element]];
    if (!material) {
      throw new RangeError(`Element ${element} has no material. Pass a material, or put it in a region that has one.`);
    }
    const place = places.get(material) ?? places.size;
    if (place === places.size) places.set(material, place);
    indices[element] = place;
  }
  return { materials: [...places.keys()], indices };
}
