export { createHexMesh, createTetMesh } from "./create/create-mesh.ts";
export { splitHexes } from "./create/split-hexes.ts";
export { elementVolumes } from "./geometry/volumes.ts";
export type { ElasticLaw, ElasticMaterial, Material, MooneyRivlinMaterial, OrthotropicMaterial } from "./material.ts";
export { checkMaterial } from "./materials/check-material.ts";
export { type ElementMaterials, elementMaterials } from "./materials/element-materials.ts";
export type { HexMesh, MeshOptions, Region, Surface, TetMesh, VolumeMesh } from "./mesh.ts";
export { type BoundaryFaces, boundaryFaces, elementNeighbours } from "./topology/faces.ts";
