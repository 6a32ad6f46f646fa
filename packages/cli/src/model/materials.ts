import type { Material, VolumeMesh } from "@pliant/core-mesh";

export function elementsInNoRegion({ regions, elementCount }: VolumeMesh): Uint32Array {
  const isHeld = new Uint8Array(elementCount);
  for (const { elements } of regions) for (const element of elements) isHeld[element] = 1;
  return new Uint32Array(isHeld.keys()).filter((element) => !isHeld[element]);
}

/** Gives `material` to the regions that have none, and to a new region of the elements that are in none. */
export function fillMaterial(mesh: VolumeMesh, material: Material): VolumeMesh {
  const elements = elementsInNoRegion(mesh);
  const regions = mesh.regions.map((region) => ({ ...region, material: region.material ?? material }));
  return {
    ...mesh,
    regions: elements.length > 0 ? [...regions, { name: material.name ?? "body", elements, material }] : regions,
  };
}

/** Takes the materials from the regions, so that the body's own holds everywhere. */
export function clearMaterials(mesh: VolumeMesh): VolumeMesh {
  return { ...mesh, regions: mesh.regions.map(({ name, elements }) => ({ name, elements })) };
}
