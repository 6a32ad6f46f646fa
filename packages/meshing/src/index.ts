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
