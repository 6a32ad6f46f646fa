import { CreateCapsule } from "@babylonjs/core/Meshes/Builders/capsuleBuilder.js";
import { CreateCylinder } from "@babylonjs/core/Meshes/Builders/cylinderBuilder.js";
import { CreateGround } from "@babylonjs/core/Meshes/Builders/groundBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Collider } from "@dimforge/rapier3d-compat";
import { createSurfaceMesh } from "@pliant/babylon";
import type { Scene as SceneFile } from "@pliant/io/scene";
import { paint } from "../models/paint.ts";
import { blob, block } from "../models/shapes.ts";
import { faceted } from "./surface-of.ts";

/**
 * A mesh of a scene file's collider, about the origin.
 *
 * @param span The width to draw a plane with.
 */
export function drawCollider(
  scene: Scene,
  spec: SceneFile["colliders"][number],
  collider: Collider,
  span: number,
): Mesh {
  const name = spec.name ?? spec.shape;
  if (spec.shape === "box") return block(scene, "steel", spec.size);
  if (spec.shape === "ball") return blob(scene, "steel", 2 * spec.radius);
  if (spec.shape === "plane") return paint(CreateGround(name, { width: span, height: span }, scene), "steel");
  if ("file" in spec) {
    const surface = { positions: collider.vertices(), triangles: collider.indices() ?? [] };
    return paint(createSurfaceMesh(name, faceted(surface), scene), "steel");
  }
  const { radius, height } = spec;
  const create = spec.shape === "capsule" ? CreateCapsule : CreateCylinder;
  const options = { radius, diameter: 2 * radius, height, tessellation: 32 };
  return paint(create(name, options, scene), "steel");
}
