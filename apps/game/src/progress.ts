// Best times and settings, kept in the browser.
import * as z from "zod/mini";

const KEY = "pliant-wobble";

const Best = z.object({
  /** In seconds. */
  time: z.number().check(z.positive()),
  cherries: z.int().check(z.nonnegative()),
});
export type Best = z.infer<typeof Best>;

// Each part falls back by itself, so that one damaged record does not cost the others.
const Saved = z.object({
  muted: z.catch(z.boolean(), false),
  best: z.catch(z.record(z.string(), z.catch(z.optional(Best), undefined)), () => ({})),
});
type Saved = z.infer<typeof Saved>;

/** Opens the storage. It may throw, as `localStorage` does where it is blocked. */
export type StorageSource = () => Pick<Storage, "getItem" | "setItem">;

/** Storage that is damaged, full or blocked never stops the game: progress then lasts as long as the page. */
export class Progress {
  readonly #storage: StorageSource;
  readonly #saved: Saved;

  constructor(storage: StorageSource) {
    this.#storage = storage;
    try {
      this.#saved = Saved.parse(JSON.parse(storage().getItem(KEY) ?? "{}"));
    } catch {
      this.#saved = { muted: false, best: {} };
    }
  }

  get muted(): boolean {
    return this.#saved.muted;
  }

  set muted(muted: boolean) {
    this.#saved.muted = muted;
    this.#save();
  }

  /** The least time and the most cherries of any finish of a level. */
  bestOf(levelId: string): Best | undefined {
    return this.#saved.best[levelId];
  }

  record(levelId: string, run: Best): void {
    const best = this.bestOf(levelId) ?? run;
    this.#saved.best[levelId] = {
      time: Math.min(best.time, run.time),
      cherries: Math.max(best.cherries, run.cherries),
    };
    this.#save();
  }

  #save(): void {
    try {
      this.#storage().setItem(KEY, JSON.stringify(this.#saved));
    } catch {
      // The next save tries again, with all that this one held.
    }
  }
}
