export {
  BatchRecord,
  BodyRecord,
  BranchRecord,
  ChunkRecord,
  ContactRecord,
  ContactTail,
  Form,
  Freedom,
  IslandRecord,
  Kind,
  Law,
  ModelRecord,
  MoverRecord,
  MoverTail,
  Owns,
  PairRecord,
  PairTerms,
  RememberedRecord,
  SearchRecord,
  SlotRecord,
  SurfaceRecord,
  Task,
  TotalsRecord,
  TriangleRecord,
} from "./generated/solver.ts";
export { Arena, Heap } from "./heap.ts";
export type { Kernels } from "./instantiate.ts";
export {
  CoarseningRecord,
  createLinearKernels,
  ElasticityRecord,
  FactoringRecord,
  type LinearKernels,
  PanelsRecord,
  RestInverseRecord,
  TwoLevelRecord,
  UpperMatrixRecord,
} from "./linear.ts";
export { fitsRecord, loadRecord, saveRecord, WARM_STATE } from "./snapshot/records.ts";
export { createSolverKernels, type SolverKernels } from "./solver.ts";
export {
  BlendRecord,
  BoundSurfaceRecord,
  createSurfaceKernels,
  NodeFrameRecord,
  StencilTermRecord,
  type SurfaceKernels,
} from "./surface.ts";
export { Threads } from "./threads.ts";
export { padVectors, setVector, VECTOR_BYTES, vectorIndex } from "./vectors.ts";
export { WorkList } from "./work-list.ts";
