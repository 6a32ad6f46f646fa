import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { makeSoft } from "@pliant/babylon";
import { materials } from "@pliant/fem-materials";
import type { Model } from "@pliant/io";
import type { Bench } from "../run/bench.ts";

/** @param volume What the files gave beside the surface: a volume mesh, a material and pins, if any. */
export async function dropModel(
  { world, tune }: Bench,
  node: TransformNode,
  volume: Pick<Model, "mesh" | "material" | "pinned"> & { tets: number },
): Promise<void> {
  // A metre long, a little above the floor.
  const { min, max } = node.getHierarchyBoundingVectors();
  const scale = 1 / Math.max(...max.subtract(min).asArray());
  node.scaling.scaleInPlace(scale);
  node.position.set(-(min.x + max.x) / 2, -min.y, -(min.z + max.z) / 2).scaleInPlace(scale);
  node.position.y += 0.3;

  // A volume mesh is scaled along with the node. Without one, the surface is meshed.
  await makeSoft(world, node, tune({ ...volume, material: volume.material ?? materials.flesh }));
}
