import type { Material, VolumeMesh } from "@pliant/core-mesh";
import type { RenderSurface } from "@pliant/io";
import { rotateVector } from "@pliant/linalg";

/** The quaternion `x, y, z, w` of a turn by so many degrees about x, then y, then z. */
export function quaternionOf(degrees: readonly number[]): number[] {
  const [sx, sy, sz] = degrees.map((angle) => Math.sin((angle * Math.PI) / 360));
  const [cx, cy, cz] = degrees.map((angle) => Math.cos((angle * Math.PI) / 360));
  return [
    sx * cy * cz - cx * sy * sz,
    cx * sy * cz + sx * cy * sz,
    cx * cy * sz - sx * sy * cz,
    cx * cy * cz + sx * sy * sz,
  ];
}

function turnAll(vectors: ArrayLike<number>, degrees: readonly number[]): Float64Array {
  const turn = quaternionOf(degrees);
  const turned = new Float64Array(vectors.length);
  for (let at = 0; at < turned.length; at += 3) {
    rotateVector(turn, [vectors[at], vectors[at + 1], vectors[at + 2]], turned.subarray(at, at + 3));
  }
  return turned;
}

/** The grain of an orthotropic material turns with its body. */
export function turnMaterial(material: Material | undefined, degrees: readonly number[]): Material | undefined {
  if (material?.law !== "orthotropic") return material;
  return { ...material, axes: [...turnAll(material.axes ?? [1, 0, 0, 0, 1, 0, 0, 0, 1], degrees)] };
}

/** Turns the rest shape itself about its origin, because the linear law would take a turned body for a strained one. */
export function turnMesh(mesh: VolumeMesh, degrees: readonly number[]): VolumeMesh {
  const regions = mesh.regions.map((region) => ({ ...region, material: turnMaterial(region.material, degrees) }));
  return { ...mesh, positions: turnAll(mesh.positions, degrees), regions };
}

export function turnSurface(surface: RenderSurface, degrees: readonly number[]): RenderSurface {
  const normals = surface.normals && new Float32Array(turnAll(surface.normals, degrees));
  return { ...surface, positions: turnAll(surface.positions, degrees), normals };
}
