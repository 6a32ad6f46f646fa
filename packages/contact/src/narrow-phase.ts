import { SearchRecord, type SolverKernels, type SurfaceRecord, Task, WorkList } from "@pliant/kernels";
import type { List } from "./list.ts";
import type { ContactPair } from "./pair.ts";

const HIT_BYTES = 128;

/** Runs the detection kernels, and keeps their working memory large enough. */
export class NarrowPhase {
  readonly #kernels: SolverKernels;
  /** One for each thread, and the address of a list of them. */
  readonly #searches: SearchRecord[] = [];
  readonly #searchList: number;
  readonly #work: WorkList;
  #room = 0;

  constructor(kernels: SolverKernels) {
    const { heap } = kernels;
    this.#kernels = kernels;
    this.#work = new WorkList(kernels);
    for (let thread = 0; thread < this.#work.threads; thread++) {
      const search = new SearchRecord(heap, heap.allocate(SearchRecord.size + 6 * HIT_BYTES));
      search.hits = search.address + SearchRecord.size;
      this.#searches.push(search);
    }
    this.#searchList = heap.store(Uint32Array.from(this.#searches, ({ address }) => address));
  }

  /** Finds the contacts of each pair anew. */
  detect(pairs: List<ContactPair>, dt: number): void {
    const work = this.#work;
    for (let thread = 0; thread < this.#searches.length; thread++) this.#searches[thread].dt = dt;
    work.open(2 * pairs.length);
    for (let i = 0; i < pairs.length; i++) {
      this.#ready(pairs.items[i].body.part.record);
      this.#ready(pairs.items[i].other.record);
    }
    work.run(Task.Refit, this.#searchList);
    work.open(pairs.length);
    for (let i = 0; i < pairs.length; i++) {
      pairs.items[i].refresh();
      work.push(pairs.items[i].record.address);
    }
    work.run(Task.Detect, this.#searchList);
    for (let i = 0; i < pairs.length; i++) {
      const pair = pairs.items[i];
      const { record } = pair;
      // A search may come to suspect an overlap, and the next then finds other contacts, and more.
      while (record.count > record.capacity) {
        pair.reserve(Math.ceil(1.5 * record.count) + 4);
        this.#kernels.functions.detect(this.#searches[0].address, record.address);
      }
      // The motion that these contacts have turned aside is clear only as long as they act.
      if (record.count === 0) record.count = pair.held;
    }
  }

  /** Frees the lists, which are as long as the largest surface that has been searched. */
  shrink(): void {
    this.#work.shrink();
    this.#kernels.heap.free(this.#searches[0].near);
    this.#searches[0].near = this.#room = 0;
  }

  /** Makes room to search a surface, and lists it if its tree is behind. */
  #ready(surface: SurfaceRecord): void {
    const { heap } = this.#kernels;
    // A search writes one entry past the end of a list, and a tree has fewer branches than triangles.
    const room = 16 * Math.ceil(surface.triangleCount / 4 + 1);
    if (room > this.#room) {
      let lists = heap.allocate(8 * room * this.#searches.length);
      heap.free(this.#searches[0].near);
      for (const search of this.#searches) {
        search.near = lists;
        search.found = lists + room;
        search.crossed = lists + 2 * room;
        search.queue = lists + 3 * room;
        lists += 8 * room;
      }
      this.#room = room;
    }
    if (surface.stale) this.#work.push(surface.address);
    surface.stale = 0;
  }
}
