import { binary, type Functions } from "./generated/solver.ts";
import { Heap, MAXIMUM_PAGES } from "./heap.ts";
import { compile, decode, instantiate, type Kernels, start } from "./instantiate.ts";

/** The kernels of the real-time integrator and of contact, which work in one memory. */
export type SolverKernels = Kernels<Functions>;

export function createSolverKernels(): SolverKernels {
  return instantiate(binary);
}

let shared: WebAssembly.Module | undefined;

/** The binary's only import is a memory. This marks it as shared, which needs a maximum: 65,535 pages in three bytes. */
function withSharedMemory(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const name = new TextDecoder("latin1").decode(bytes).indexOf("\x03env\x06memory");
  const limits = name + 12;
  const patched = Uint8Array.from([...bytes.subarray(0, limits + 2), 0xff, 0xff, 3, ...bytes.subarray(limits + 2)]);
  // The section's length stands before its count of imports.
  patched[name - 2] += 3;
  patched[limits] = 3;
  return patched;
}

/** The same kernels on a memory that workers can share. */
export function sharedSolver(): { module: WebAssembly.Module; kernels: SolverKernels } {
  shared ??= compile(withSharedMemory(decode(binary)));
  const memory = new WebAssembly.Memory({ initial: 4, maximum: MAXIMUM_PAGES, shared: true });
  return { module: shared, kernels: start(shared, new Heap(memory)) };
}
