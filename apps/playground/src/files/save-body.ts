import { prepareBody } from "@pliant/babylon";
import type { Material, VolumeMesh } from "@pliant/core-mesh";
import type { Entity, SoftWorld } from "@pliant/ecs";
import { writeGmsh, writePreparedBody, writeVeg, writeVtu } from "@pliant/io";

/** A Vega file keeps materials only in regions. */
function withMaterial(mesh: VolumeMesh, material: Material | undefined): VolumeMesh {
  const covered = new Set(mesh.regions.flatMap((region) => (region.material ? [...region.elements] : [])));
  const elements = Uint32Array.from([...Array(mesh.elementCount).keys()].filter((element) => !covered.has(element)));
  if (!material || elements.length === 0) return mesh;
  return { ...mesh, regions: [{ name: material.name ?? "body", elements, material }, ...mesh.regions] };
}

/** A body at rest, as the contents of a file. */
export function saveBody(world: SoftWorld, body: Entity, format: "pliant" | "veg" | "msh" | "vtu"): BlobPart {
  const prepared = prepareBody(world, body);
  if (format === "pliant") return writePreparedBody(prepared);
  if (format === "veg") return writeVeg(withMaterial(prepared.mesh, prepared.material));
  return (format === "msh" ? writeGmsh : writeVtu)(prepared.mesh);
}
