import { binary, type Functions } from "./generated/surface.ts";
import { instantiate, type Kernels } from "./instantiate.ts";

export { BlendRecord, BoundSurfaceRecord, NodeFrameRecord, StencilTermRecord } from "./generated/surface.ts";

export type SurfaceKernels = Kernels<Functions>;

/** Starts the module that moves render surfaces with their nodes, on a memory of its own. */
export function createSurfaceKernels(): SurfaceKernels {
  return instantiate<Functions>(binary);
}
