import { Constants } from "@babylonjs/core/Engines/constants.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Surface } from "@pliant/core-mesh";

/** Makes a mesh show the outside of Pliant's triangles, which are wound as in glTF. */
function faceOutward(mesh: Mesh): void {
  mesh.sideOrientation = mesh.getScene().useRightHandedSystem
    ? Constants.MATERIAL_CounterClockWiseSideOrientation
    : Constants.MATERIAL_ClockWiseSideOrientation;
}

/**
 * A Babylon mesh of a surface from `@pliant/io`, or of a volume mesh's `boundarySurface`. Coordinates are kept as they
 * are, and missing normals are smooth.
 */
export function createSurfaceMesh(
  name: string,
  surface: Surface & { readonly normals?: ArrayLike<number>; readonly uvs?: ArrayLike<number> },
  scene: Scene,
): Mesh {
  if (!(surface?.triangles?.length > 0 && surface.positions?.length > 0))
    throw new RangeError(`The surface for "${name}" has no triangles. Pass { positions, triangles }.`);
  const data = new VertexData();
  data.positions = Float32Array.from(surface.positions);
  data.indices = Uint32Array.from(surface.triangles);
  data.normals = surface.normals ? Float32Array.from(surface.normals) : new Float32Array(data.positions.length);
  if (!surface.normals)
    VertexData.ComputeNormals(data.positions, data.indices, data.normals, { useRightHandedSystem: true });
  if (surface.uvs) data.uvs = Float32Array.from(surface.uvs);
  const mesh = new Mesh(name, scene);
  data.applyToMesh(mesh);
  faceOutward(mesh);
  return mesh;
}
