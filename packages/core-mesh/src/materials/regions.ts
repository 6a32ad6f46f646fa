import { copyRegion } from "../create/groups.ts";
import type { Material } from "../material.ts";
import type { Region, RegionOptions, VolumeMesh } from "../mesh.ts";
import { checkMaterial } from "./check-material.ts";

/** A mesh with one more region, whose material wins over earlier ones. It shares its geometry with `mesh`. */
export function addRegion<Mesh extends VolumeMesh>(mesh: Mesh, region: RegionOptions): Mesh {
  return { ...mesh, regions: [...mesh.regions, copyRegion(region, mesh.elementCount)] };
}

/**
 * A mesh in which some regions have another material. It shares its geometry with `mesh`.
 *
 * @param target A material object of the mesh, to replace it in every region that has it, or the name of a region.
 */
export function replaceMaterial<Mesh extends VolumeMesh>(
  mesh: Mesh,
  target: Material | string,
  material: Material,
): Mesh {
  checkMaterial(material);
  const matches = (region: Region): boolean => (typeof target === "string" ? region.name : region.material) === target;
  if (!mesh.regions.some(matches)) {
    const names = mesh.regions.map(({ name }) => `"${name}"`).join(", ");
    const fault = typeof target === "string" ? `is named "${target}"` : "has that material object";
    throw new RangeError(`No region ${fault}. ${names ? `Name one of ${names}.` : "Make one with addRegion."}`);
  }
  return { ...mesh, regions: mesh.regions.map((region) => (matches(region) ? { ...region, material } : region)) };
}
