import type { Arena, Heap } from "@pliant/kernels";

interface RecordClass<Fields> {
  readonly size: number;
  new (heap: Heap, address: number): Fields;
}

/** Allocates a kernel's record and fills it in. */
export function createRecord<Fields extends object>(
  arena: Arena,
  type: RecordClass<Fields>,
  fields: Partial<Fields>,
): Fields {
  return Object.assign(new type(arena.heap, arena.allocate(type.size)), fields);
}
