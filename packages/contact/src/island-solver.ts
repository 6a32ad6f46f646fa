import { IslandRecord, type SolverKernels, Task, WorkList } from "@pliant/kernels";
import type { Island } from "./islands.ts";
import type { List } from "./list.ts";

/** Contact forces are in balance once what is left would move no contact by this share of the thinnest skin. */
const TOLERANCE = 0.02;
/** The rounds that each pass may take. A pass after the first follows a new search, where the motion has changed. */
export const ROUNDS = [1, 12, 6, 4];
/** Among this many bodies, some are always slow to settle, and all would wait for them. So tolerances start wider. */
const CROWD = 7;
const CROWD_ROUNDS = [1, 4, 2, 2];
const CROWD_LENIENCY = [3, 3, 8, 8];

const bytesOf = ({ bodies, parties, couplings }: Island): number =>
  IslandRecord.size + 16 * Math.ceil((bodies.length + parties.length + couplings.length) / 4);

function workOf({ bodies }: Island): number {
  let nodes = 0;
  for (let i = 0; i < bodies.length; i++) nodes += bodies.items[i].mover.nodeCount;
  return nodes;
}

/** Describes islands to the kernels, and has them solved. */
export class IslandSolver {
  readonly #kernels: SolverKernels;
  readonly #record: IslandRecord;
  readonly #small: WorkList;
  #memory = 0;
  #room = 0;

  constructor(kernels: SolverKernels) {
    this.#kernels = kernels;
    this.#record = new IslandRecord(kernels.heap, 0);
    this.#small = new WorkList(kernels);
  }

  /** Runs one pass over the islands, and marks their parties as settled or not. */
  solve(islands: List<Island>, dt: number, pass: number): void {
    const record = this.#record;
    let bytes = 0;
    let work = 0;
    for (let i = 0; i < islands.length; i++) {
      bytes += bytesOf(islands.items[i]);
      work += workOf(islands.items[i]);
    }
    this.#reserve(bytes);
    this.#small.open(islands.length);
    record.address = this.#memory;
    for (let i = 0; i < islands.length; record.address += bytesOf(islands.items[i++])) {
      this.#describe(islands.items[i], dt, pass);
      // Threads take a small island each, and all work together on a large one.
      if (2 * this.#small.threads * workOf(islands.items[i]) <= work) this.#small.push(record.address);
      else this.#kernels.functions.solveIsland(record.address);
    }
    this.#small.run(Task.Solve);
    record.address = this.#memory;
    for (let i = 0; i < islands.length; record.address += bytesOf(islands.items[i++])) {
      const { parties } = islands.items[i];
      for (let n = 0; n < parties.length; n++) parties.items[n].settled = record.settled !== 0 || pass > 0;
    }
  }

  /** Frees the memory, which is as large as the busiest step has needed. */
  shrink(): void {
    this.#small.shrink();
    this.#kernels.heap.free(this.#memory);
    this.#memory = this.#room = 0;
  }

  #describe({ bodies, parties, couplings }: Island, dt: number, pass: number): void {
    const record = this.#record;
    const { u32 } = record.heap;
    let next = (record.address + IslandRecord.size) >>> 2;
    let skin = Infinity;
    record.bodies = 4 * next;
    record.bodyCount = bodies.length;
    for (let i = 0; i < bodies.length; i++) {
      u32[next++] = bodies.items[i].solid.record.address;
      skin = Math.min(skin, bodies.items[i].part.record.skin);
    }
    record.movers = 4 * next;
    record.moverCount = parties.length;
    for (let i = 0; i < parties.length; i++) u32[next++] = parties.items[i].mover.address;
    record.pairs = 4 * next;
    for (let i = 0; i < couplings.length; i++) {
      const pair = couplings.items[i].record;
      if (pair.count > 0) u32[next++] = pair.address;
      else pair.touching = 0;
    }
    record.pairCount = next - record.pairs / 4;
    record.fall = 5 * dt * dt;
    record.tolerance = TOLERANCE * skin;
    const crowded = bodies.length >= CROWD;
    record.mostRounds = (crowded ? CROWD_ROUNDS : ROUNDS)[pass];
    record.final = Number(pass > 0);
    record.leniency = crowded ? CROWD_LENIENCY[pass] : 1;
  }

  #reserve(bytes: number): void {
    if (bytes <= this.#room) return;
    this.shrink();
    this.#memory = this.#kernels.heap.allocate(2 * bytes);
    this.#room = 2 * bytes;
  }
}
