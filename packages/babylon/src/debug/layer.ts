import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { boundsOf } from "../surface/vertices.ts";

/** One thing that a debug view draws. */
export interface Layer {
  readonly mesh: Mesh;
  /** @param nodes The body's nodes as they are drawn. */
  update(nodes: Float64Array): void;
}

export type Rgb = readonly [number, number, number];

/** A mesh in world space that no light shades, so that it reads the same in any scene. */
export function createLayerMesh(name: string, scene: Scene, color: Rgb, fillMode = 0): Mesh {
  const mesh = new Mesh(`debug ${name}`, scene);
  const material = new StandardMaterial(mesh.name, scene);
  material.disableLighting = true;
  material.emissiveColor = new Color3(...color);
  material.backFaceCulling = false;
  material.fillMode = fillMode;
  mesh.material = material;
  mesh.isPickable = false;
  mesh.applyFog = false;
  return mesh;
}

/** Sends vertices, and makes a new buffer only when their count has changed. */
export function writeVertices(mesh: Mesh, positions: Float32Array, colors?: Float32Array): void {
  if (3 * mesh.getTotalVertices() === positions.length) {
    mesh.updateVerticesData("position", positions);
    if (colors) mesh.updateVerticesData("color", colors);
  } else {
    mesh.setVerticesData("position", positions, true);
    if (colors) mesh.setVerticesData("color", colors, true);
  }
  const bounds = boundsOf(positions);
  mesh.getBoundingInfo().reConstruct(Vector3.FromArray(bounds), Vector3.FromArray(bounds, 3));
}
