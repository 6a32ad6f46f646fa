import { Heap } from "./heap.ts";

/** A running module: its functions and the memory that they work in. */
export interface Kernels<Functions> {
  readonly heap: Heap;
  readonly functions: Functions;
}

const compiled = new Map<string, WebAssembly.Module>();

export function decode(binary: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(binary.length / 2).map((_, i) => Number.parseInt(binary.slice(2 * i, 2 * i + 2), 16));
}

export function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  if (typeof WebAssembly === "undefined" || !WebAssembly.validate(bytes)) {
    throw new Error("Pliant needs WebAssembly with SIMD: Chrome 91, Firefox 89, Safari 16.4, Node 20 or later.");
  }
  return new WebAssembly.Module(bytes);
}

/** Starts a module on a memory of its own. It is compiled once, however often it is started. */
export function instantiate<Functions>(binary: string): Kernels<Functions> {
  const module = compiled.get(binary) ?? compile(decode(binary));
  compiled.set(binary, module);
  const heap = new Heap();
  return { heap, functions: new WebAssembly.Instance(module, { env: { memory: heap.memory } }).exports as Functions };
}
