import type { SolverKernels } from "@pliant/kernels";
import type { Island } from "./islands.ts";

/** Sweeps stop once no contact moves by this share of the thinnest skin. */
const SWEEP_TOLERANCE = 0.02;
/** A round visits contacts about this many times for each body, within these numbers of sweeps. */
const VISITS_PER_BODY = 800;
const FEWEST_SWEEPS = 6;
const MOST_SWEEPS = 150;

/** Solves one island: sweeps over its contacts against a model of each body, and steps of the bodies, in turn. */
export class IslandSolver {
  /** Counts for profiling, which the reader resets. */
  sweeps = 0;
  rounds = 0;
  readonly #kernels: SolverKernels;
  #list = 0;
  #room = 0;

  constructor(kernels: SolverKernels) {
    this.#kernels = kernels;
  }

  /** Runs up to `rounds` rounds. With `final`, a body that has not settled by then is stopped where it is. */
  solve(island: Island, rounds: number, final: boolean): boolean {
    const { heap, functions } = this.#kernels;
    const { bodies, parties, couplings } = island;
    this.#reserve(couplings.length);
    let contacts = 0;
    let skin = Infinity;
    for (let i = 0; i < couplings.length; i++) {
      heap.u32[(this.#list >>> 2) + i] = couplings.items[i].record.address;
      contacts += couplings.items[i].record.count;
    }
    for (let i = 0; i < bodies.length; i++) skin = Math.min(skin, bodies.items[i].part.record.skin);
    const limit = Math.min(
      Math.max(Math.round((VISITS_PER_BODY * parties.length) / contacts), FEWEST_SWEEPS),
      MOST_SWEEPS,
    );

    this.#spread(island);
    for (let i = 0; i < parties.length; i++) functions.modelResponse(parties.items[i].mover.address);
    for (let round = 0; ; round++) {
      if (contacts > 0) {
        for (let i = 0; i < couplings.length; i++) {
          const { address, mirrored } = couplings.items[i].record;
          functions.prepareContacts(address);
          if (mirrored && round === 0) functions.applyMirrored(address);
        }
        this.sweeps += functions.sweep(this.#list, couplings.length, SWEEP_TOLERANCE * skin, limit);
        this.#spread(island);
      }
      if (round === rounds) return false;
      let changed = 0;
      this.rounds++;
      for (let i = 0; i < bodies.length; i++) {
        changed |= functions.iterate(bodies.items[i].solid.record.address, Number(final && round + 1 === rounds));
      }
      if (!changed) return true;
      if (!final && round + 1 === rounds) return false;
    }
  }

  /** Frees the list, which is as long as the largest island has been. */
  shrink(): void {
    this.#kernels.heap.free(this.#list);
    this.#list = this.#room = 0;
  }

  #spread({ parties, couplings }: Island): void {
    const { functions } = this.#kernels;
    for (let i = 0; i < parties.length; i++) functions.clearForces(parties.items[i].mover.address);
    for (let i = 0; i < couplings.length; i++) functions.spreadForces(couplings.items[i].record.address);
  }

  #reserve(count: number): void {
    if (count <= this.#room) return;
    this.shrink();
    this.#list = this.#kernels.heap.allocate(8 * count);
    this.#room = 2 * count;
  }
}
