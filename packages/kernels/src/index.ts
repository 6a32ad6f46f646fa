export {
  BatchRecord,
  BodyRecord,
  BranchRecord,
  ChunkRecord,
  CoarseningRecord,
  ContactRecord,
  ContactTail,
  CycleSize,
  ElasticityRecord,
  FactoringRecord,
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
  PanelsRecord,
  RememberedRecord,
  RestInverseRecord,
  SearchRecord,
  SlotRecord,
  SurfaceRecord,
  Task,
  TotalsRecord,
  TriangleRecord,
  TwoLevelRecord,
  UpperMatrixRecord,
} from "./generated/solver.ts";
export { Arena, Heap } from "./heap.ts";
export type { Kernels } from "./instantiate.ts";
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
