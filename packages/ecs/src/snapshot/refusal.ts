/** A snapshot cannot be taken or restored. The message says why, and the world is as it was. */
export class SnapshotError extends Error {
  override readonly name = "SnapshotError";
}

/** Runs `work`, and puts `place` in front of whatever it throws. */
export function refusing<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new SnapshotError(`${place}: ${cause instanceof Error ? cause.message : cause}`.slice(0, 1000), { cause });
  }
}
