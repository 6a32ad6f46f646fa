export { delaunay } from "./delaunay/delaunay.ts";
export {
  type MeshSurfaceAsyncOptions,
  type MeshSurfaceOptions,
  meshSurface,
  meshSurfaceAsync,
} from "./mesh-surface.ts";
export type { PrimitiveOptions } from "./primitives/block.ts";
export { type BoxOptions, boxHexMesh, boxMesh } from "./primitives/box.ts";
export {
  type BallOptions,
  ballMesh,
  type CylinderOptions,
  capsuleMesh,
  cylinderMesh,
  type TorusOptions,
  torusMesh,
} from "./primitives/round.ts";
export { type VoxelOptions, voxelMesh } from "./voxel/voxel-mesh.ts";
