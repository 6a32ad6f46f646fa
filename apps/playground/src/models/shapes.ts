// Simple painted shapes, with vertices enough to bend.
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateSegmentedBoxVertexData } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type ColorName, paint } from "./paint.ts";

export type Triple = readonly [number, number, number];

/** Rows of vertices that turn each rounded edge, on either face. */
const RIM = 2;

/** A box with rounded edges. */
export function block(scene: Scene, color: ColorName, size: Triple, position: Triple = [0, 0, 0]): Mesh {
  const radius = Math.min(0.02, 0.12 * Math.min(...size));
  const spacing = Math.max(...size) / (Math.max(...size) > 4 * Math.min(...size) ? 56 : 12);
  const segments = size.map((length) => Math.ceil(length / spacing) + 2 * RIM);
  const [widthSegments, heightSegments, depthSegments] = segments;
  const data = CreateSegmentedBoxVertexData({ size: 1, widthSegments, heightSegments, depthSegments });
  const [positions, normals] = [data.positions ?? [], data.normals ?? []];
  for (let at = 0; at < positions.length; at += 3) {
    const rows = segments.map((count, axis) => count * positions[at + axis]);
    const flat = rows.map((row, axis) => Math.sign(row) * Math.min(Math.abs(row), segments[axis] / 2 - RIM));
    const normal = Vector3.FromArray(rows).subtract(Vector3.FromArray(flat)).normalize();
    const core = flat.map((row, axis) => (row / (segments[axis] - 2 * RIM)) * (size[axis] - 2 * radius));
    normal.toArray(normals, at).scale(radius).add(Vector3.FromArray(core)).toArray(positions, at);
  }
  const mesh = new Mesh("block", scene);
  data.applyToMesh(mesh);
  mesh.position.set(...position);
  return paint(mesh, color);
}

/** An ellipsoid of the given diameters. */
export function blob(scene: Scene, color: ColorName, size: Triple | number, position: Triple = [0, 0, 0]): Mesh {
  const [diameterX, diameterY, diameterZ] = typeof size === "number" ? [size, size, size] : size;
  const segments = Math.max(diameterX, diameterY, diameterZ) > 0.15 ? 18 : 8;
  const mesh = CreateSphere("blob", { diameterX, diameterY, diameterZ, segments }, scene);
  mesh.position.set(...position);
  return paint(mesh, color);
}
