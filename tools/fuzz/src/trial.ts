import { SnapshotError } from "@pliant/ecs";
import { ReadError } from "@pliant/io";
import { createRandom, mutate } from "./mutate.ts";
import type { Target } from "./targets.ts";

export type Outcome = { kind: "read" | "refused" } | { kind: "fault"; problem: string };

/** What the engine says when code trips, which is no message for a user. */
const ENGINE_WORDS =
  /Cannot read prop|is not a function|is not iterable|Invalid (typed )?array length|out of bounds|Maximum call stack|Cannot convert/;

export function inputFor({ sample }: Target, seed: number): Uint8Array {
  return mutate(sample, createRandom(seed));
}

/** Reads one mutation. All is well if that gives a sound result, or a short refusal in our own words. */
export async function runTrial(target: Target, seed: number): Promise<Outcome> {
  try {
    await target.read(inputFor(target, seed));
    return { kind: "read" };
  } catch (error) {
    const isClear =
      (error instanceof ReadError || error instanceof SnapshotError) &&
      error.message.length < 20_000 &&
      !ENGINE_WORDS.test(error.message);
    return isClear
      ? { kind: "refused" }
      : { kind: "fault", problem: (error instanceof Error && error.stack) || `${error}` };
  }
}
