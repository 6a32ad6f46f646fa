import { IslandRecord, type SolverKernels } from "@pliant/kernels";
import type { Island } from "./islands.ts";

/** Contact forces are in balance once what is left would move no contact by this share of the thinnest skin. */
const TOLERANCE = 0.02;
/** Each round costs the whole island, so once some bodies have settled, the tolerances of the rest grow up to this. */
const MOST_LENIENCY = 8;

/** Solves one island: its contacts against a model of each body, and steps of the bodies, in turn. */
export class IslandSolver {
  /** Counts for profiling, which the reader resets. */
  iterations = 0;
  rounds = 0;
  readonly #kernels: SolverKernels;
  readonly #record: IslandRecord;
  #list = 0;
  #room = 0;

  constructor(kernels: SolverKernels) {
    this.#kernels = kernels;
    this.#record = new IslandRecord(kernels.heap, kernels.heap.allocate(IslandRecord.size));
  }

  /** Runs up to `rounds` rounds. With `final`, a body that has not settled by then is stopped where it is. */
  solve(island: Island, dt: number, rounds: number, final: boolean): boolean {
    const { heap, functions } = this.#kernels;
    const { bodies, parties, couplings } = island;
    this.#reserve(couplings.length + parties.length);
    const record = this.#record;
    record.movers = this.#list;
    record.moverCount = parties.length;
    record.pairs = this.#list + 4 * parties.length;
    record.pairCount = 0;
    let skin = Infinity;
    for (let i = 0; i < parties.length; i++) heap.u32[(record.movers >>> 2) + i] = parties.items[i].mover.address;
    for (let i = 0; i < couplings.length; i++) {
      const pair = couplings.items[i].record;
      if (pair.count > 0) heap.u32[(record.pairs >>> 2) + record.pairCount++] = pair.address;
      else pair.touching = 0;
    }
    for (let i = 0; i < bodies.length; i++) skin = Math.min(skin, bodies.items[i].part.record.skin);
    record.fall = 5 * dt * dt;
    record.tolerance = TOLERANCE * skin;
    for (let round = 0, leniency = 1; ; round++) {
      functions.resolveIsland(record.address);
      this.iterations += record.iterations;
      record.iterations = 0;
      if (round === rounds) return false;
      let changed = 0;
      this.rounds++;
      for (let i = 0; i < bodies.length; i++) {
        changed += functions.iterate(
          bodies.items[i].solid.record.address,
          leniency,
          Number(final && round + 1 === rounds),
        );
      }
      if (!changed) return true;
      if (changed <= 0.9 * bodies.length) leniency = Math.min(3 * leniency, MOST_LENIENCY);
      if (!final && round + 1 === rounds) return false;
    }
  }

  /** Frees the list, which is as long as the largest island has been. */
  shrink(): void {
    this.#kernels.heap.free(this.#list);
    this.#list = this.#room = 0;
  }

  #reserve(count: number): void {
    if (count <= this.#room) return;
    this.shrink();
    this.#list = this.#kernels.heap.allocate(8 * count);
    this.#room = 2 * count;
  }
}
