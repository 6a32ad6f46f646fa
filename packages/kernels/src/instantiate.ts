import { Heap } from "./heap.ts";

/** A running module: its functions and the memory that they work in. */
export interface Kernels<Functions> {
  readonly heap: Heap;
  readonly functions: Functions;
}

const compiled = new Map<string, WebAssembly.Module>();

/** The reverse of `encode` in scripts/compile.mjs. */
export function decode(binary: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(binary.length);
  let length = 0;
  for (let i = 0; i < binary.length; i++) {
    const code = binary.charCodeAt(i);
    bytes[length++] = (code < 40 ? 87 * (code - 31) + binary.charCodeAt(++i) : code) - 43;
  }
  return bytes.slice(0, length);
}

export function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  if (typeof WebAssembly === "undefined" || !WebAssembly.validate(bytes)) {
    throw new Error("Pliant needs WebAssembly with SIMD: Chrome 91, Firefox 89, Safari 16.4, Node 20 or later.");
  }
  return new WebAssembly.Module(bytes);
}

/** Starts a module, by default on a memory of its own. */
export function start<Functions>(module: WebAssembly.Module, heap: Heap = new Heap()): Kernels<Functions> {
  return { heap, functions: new WebAssembly.Instance(module, { env: { memory: heap.memory } }).exports as Functions };
}

/** Starts a binary. It is compiled once, however often it is started. */
export function instantiate<Functions>(binary: string): Kernels<Functions> {
  const module = compiled.get(binary) ?? compile(decode(binary));
  compiled.set(binary, module);
  return start(module);
}
