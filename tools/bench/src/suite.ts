/** One line of a benchmark's report: a ratio of two measurements from the same run. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** The measurements behind the ratio. */
  readonly detail: string;
}

/** Each file in `suites` exports one of these as `run`. */
export type Suite = () => Promise<Figure[]>;

/** CPU milliseconds that `work` takes, on all threads. */
export function cpuTime(work: () => void): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median CPU milliseconds of `runs` calls, after one call to warm up. */
export function medianTime(work: () => void, runs = 5): number {
  work();
  return median(Array.from({ length: runs }, () => cpuTime(work)));
}
