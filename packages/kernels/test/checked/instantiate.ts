import { CheckedHeap } from "./checked-heap.ts";
import { instrument } from "./instrument.ts";

const compiled = new Map();

/** Like the package's own `instantiate`, but the module throws when it leaves the heap's live allocations. */
export function instantiateChecked(binary) {
  if (!compiled.has(binary)) compiled.set(binary, instrument(Buffer.from(binary, "hex")));
  const heap = new CheckedHeap();
  const imports = { env: { memory: heap.memory }, shadow: { check: heap.check } };
  return { heap, functions: new WebAssembly.Instance(compiled.get(binary), imports).exports };
}
