import { binary, type Functions } from "./generated/solver.ts";
import { instantiate, type Kernels } from "./instantiate.ts";

/** The kernels of the real-time integrator and of contact, which work in one memory. */
export type SolverKernels = Kernels<Functions>;

export function createSolverKernels(): SolverKernels {
  return instantiate(binary);
}
