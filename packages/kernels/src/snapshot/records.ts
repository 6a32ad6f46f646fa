// Copies a record's numbers out of memory and back, by the layout that its bindings give. Addresses and sizes stay.
import { fingerprint } from "../generated/solver.ts";
import type { Heap } from "../heap.ts";

/**
 * Names the form of the solver's warm state. It changes by itself with the kernels. Raise the number in front when
 * that state changes its form or its meaning on the TypeScript side alone.
 */
export const WARM_STATE: string = `1-${fingerprint}`;

interface RecordType {
  readonly size: number;
  /** For each 32-bit word: `f` is a float or a part of one, `i` a whole number, and `-` an address, a size or a gap. */
  readonly layout: string;
}

interface KernelRecord {
  readonly heap: Heap;
  readonly address: number;
}

const typeOf = (record: KernelRecord): RecordType => record.constructor as unknown as RecordType;

function copy({ layout }: RecordType, from: Int32Array, start: number, to: Int32Array, at: number): void {
  for (let word = 0; word < layout.length; word++) if (layout[word] !== "-") to[at + word] = from[start + word];
}

/** Each number keeps its place in the record, counted from `at`. */
export function saveRecord(
  record: KernelRecord,
  words: Int32Array = new Int32Array(typeOf(record).size / 4),
  at = 0,
): Int32Array {
  copy(typeOf(record), record.heap.i32, record.address >>> 2, words, at);
  return words;
}

export function loadRecord(record: KernelRecord, words: Int32Array, at = 0): void {
  copy(typeOf(record), words, at, record.heap.i32, record.address >>> 2);
}

/** Whether `words` can be such a record. Its whole numbers are flags and counters, and a kernel may index by one. */
export function fitsRecord({ size, layout }: RecordType, words: Int32Array): boolean {
  return (
    words instanceof Int32Array &&
    words.byteLength === size &&
    words.every((value, word) => layout[word] !== "i" || (value >= 0 && value < 2 ** 30))
  );
}
