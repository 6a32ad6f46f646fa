import { PoolLayout, PoolRecord } from "./generated/solver.ts";
import type { SolverKernels } from "./solver.ts";

/** Addresses in the kernels' memory, for a `Task` that all threads share out. */
export class WorkList {
  readonly #kernels: SolverKernels;
  readonly #pool: PoolRecord;
  #address = 0;
  #room = 0;
  #length = 0;

  constructor(kernels: SolverKernels) {
    this.#kernels = kernels;
    this.#pool = new PoolRecord(kernels.heap, PoolLayout.Address);
  }

  /** How many threads may run its tasks. */
  get threads(): number {
    return this.#pool.threads || 1;
  }

  /** Empties the list, and makes room for `count` addresses. */
  open(count: number): void {
    this.#length = 0;
    if (count <= this.#room) return;
    this.shrink();
    this.#address = this.#kernels.heap.allocate(8 * count);
    this.#room = 2 * count;
  }

  push(address: number): void {
    this.#kernels.heap.u32[(this.#address >>> 2) + this.#length++] = address;
  }

  run(task: number, context = 0): void {
    this.#kernels.functions.forEach(task, this.#address, this.#length, context, 2);
  }

  /** Frees its memory, until it is opened again. */
  shrink(): void {
    this.#kernels.heap.free(this.#address);
    this.#address = this.#room = 0;
  }
}
