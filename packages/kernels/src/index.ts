export { Arena, Heap } from "./heap.ts";
export type { Kernels } from "./instantiate.ts";
