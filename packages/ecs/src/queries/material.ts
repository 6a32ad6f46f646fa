import type { Material } from "@pliant/core-mesh";
import type { Entity } from "../components.ts";
import { bodyOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";

/** The material that was last set: a region's own, or else that of the elements which no region gives one. */
export function getMaterial(world: SoftWorld, body: Entity, region?: string): Material | undefined {
  const { mesh, material } = bodyOf(world, body);
  if (region === undefined) return material;
  const found = mesh.regions.findLast(({ name }) => name === region);
  if (found) return found.material;
  const known = mesh.regions.map(({ name }) => name).join(", ") || "none";
  throw new RangeError(`The mesh has no region named "${region}". It has: ${known}.`);
}
