export { type BindingOptions, bindSurface, type ShadedSurface, type SurfaceBinding } from "./binding/bind-surface.ts";
export { SurfaceDeformer } from "./deformer/surface-deformer.ts";
export {
  type Embedding,
  type EmbeddingOptions,
  embedPoints,
  type InterpolationWeights,
} from "./weights/embed-points.ts";
export { addPointForces, interpolate } from "./weights/transfer.ts";
