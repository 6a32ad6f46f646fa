export { Arena, Heap } from "./heap.ts";
export type { Kernels } from "./instantiate.ts";
export {
  createLinearKernels,
  CoarseningRecord,
  ElasticityRecord,
  FactoringRecord,
  type LinearKernels,
  PanelsRecord,
  RestInverseRecord,
  TwoLevelRecord,
  UpperMatrixRecord,
} from "./linear.ts";
export {
  BlendRecord,
  BoundSurfaceRecord,
  createSurfaceKernels,
  NodeFrameRecord,
  StencilTermRecord,
  type SurfaceKernels,
} from "./surface.ts";
