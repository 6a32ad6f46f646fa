/** One line of a benchmark's report: a ratio of two measurements from the same run. */
export interface Figure {
  readonly name: string;
  readonly value: number;
  readonly atLeast?: number;
  readonly atMost?: number;
  /** Whether Pliant's answer missed the scene's limits. A wrong answer has no speed. */
  readonly wrong?: boolean;
  /** The measurements behind the ratio. */
  readonly detail: string;
}

/** From the command line. */
export interface SuiteOptions {
  /** A part of the names of the scenes to run. */
  readonly only?: string;
  /** A commit. */
  readonly against?: string;
}

/** Each file in `suites` exports one of these as `run`. */
export type Suite = (options: SuiteOptions) => Promise<Figure[]> | AsyncIterable<Figure>;

/** Milliseconds of CPU time on all threads. A page has no such clock, and gives the time that has passed. */
export function cpuClock(): number {
  if (typeof process === "undefined") return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** CPU milliseconds that `work` takes, on all threads. */
export function cpuTime(work: () => void): number {
  const start = cpuClock();
  work();
  return cpuClock() - start;
}

export function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median CPU milliseconds of `runs` calls, after one call to warm up. */
export function medianTime(work: () => void, runs = 5): number {
  work();
  return median(Array.from({ length: runs }, () => cpuTime(work)));
}
