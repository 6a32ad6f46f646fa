import { SearchRecord, type SolverKernels, type SurfaceRecord } from "@pliant/kernels";
import type { List } from "./list.ts";
import type { ContactPair } from "./pair.ts";

const HIT_BYTES = 128;
/** A body with a larger |∇u|² than this may have inner nodes at its boundary. */
export const CRUSHED = 0.8;

/** Runs the detection kernels, and keeps their working memory large enough. */
export class NarrowPhase {
  readonly #kernels: SolverKernels;
  readonly #search: SearchRecord;
  #room = 0;

  constructor(kernels: SolverKernels) {
    this.#kernels = kernels;
    this.#search = new SearchRecord(kernels.heap, kernels.heap.allocate(SearchRecord.size + 5 * HIT_BYTES));
    this.#search.hits = this.#search.address + SearchRecord.size;
  }

  /** Finds the contacts of each pair anew. */
  detect(pairs: List<ContactPair>, dt: number): void {
    const { functions } = this.#kernels;
    const search = this.#search;
    search.dt = dt;
    for (let i = 0; i < pairs.length; i++) {
      const pair = pairs.items[i];
      const { record } = pair;
      this.#ready(pair.body.part.record);
      this.#ready(pair.other.record);
      pair.refresh();
      functions.rememberContacts(record.address);
      functions.detect(search.address, record.address);
      // A search may come to suspect an overlap, and the next then finds other contacts, and more.
      while (record.count > record.capacity) {
        pair.reserve(Math.ceil(1.5 * record.count) + 4);
        functions.detect(search.address, record.address);
      }
      // The motion that these contacts have turned aside is clear only as long as they act.
      if (record.count === 0) record.count = pair.held;
    }
  }

  /** Frees the lists, which are as long as the largest surface that has been searched. */
  shrink(): void {
    this.#kernels.heap.free(this.#search.near);
    this.#search.near = this.#room = 0;
  }

  #ready(surface: SurfaceRecord): void {
    const { heap, functions } = this.#kernels;
    const search = this.#search;
    // A search writes one entry past the end of a list, and a tree has fewer branches than triangles.
    const room = 16 * Math.ceil(surface.triangleCount / 4 + 1);
    if (room > this.#room) {
      const lists = heap.allocate(8 * room);
      heap.free(search.near);
      search.near = lists;
      search.found = lists + room;
      search.crossed = lists + 2 * room;
      search.queue = lists + 3 * room;
      this.#room = room;
    }
    if (surface.stale) functions.refit(surface.address, search.near);
  }
}
