/** Work that can pause. It yields often, and with a number when it knows what fraction of it is done. */
export type Task<Result = void> = Generator<number | undefined, Result, void>;

/** Visits the indices below `count`, and pauses after each `chunk` of them. */
export function* each(count: number, chunk: number, visit: (index: number) => void): Task {
  for (let start = 0; start < count; start += chunk) {
    visitRange(start, Math.min(count, start + chunk), visit);
    yield;
  }
}

// Engines optimise a loop in a plain function sooner than one in a generator.
function visitRange(start: number, end: number, visit: (index: number) => void): void {
  for (let index = start; index < end; index++) visit(index);
}

/** Runs a task as the part from `from` to `to` of a longer one. */
export function* stage<Result>(from: number, to: number, task: Task<Result>): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) {
      yield to;
      return step.value;
    }
    yield step.value === undefined ? undefined : from + (to - from) * step.value;
  }
}

type Listener = (fraction: number) => void;

function risingOnly(listener: Listener | undefined): (fraction: number | undefined) => void {
  let last = -1;
  return (fraction) => {
    if (fraction === undefined || fraction <= last) return;
    last = fraction;
    listener?.(fraction);
  };
}

export function runTask<Result>(task: Task<Result>, onProgress?: Listener): Result {
  const report = risingOnly(onProgress);
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    report(step.value);
  }
}

const SLICE_MS = 5;

/** Lets the event loop turn. Browsers delay nested timers by 4 ms, and by a second in a hidden tab, but not messages. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** The clock decides only where the task pauses, never what it computes. */
export async function runTaskAsync<Result>(
  task: Task<Result>,
  onProgress?: Listener,
  signal?: AbortSignal,
): Promise<Result> {
  const report = risingOnly(onProgress);
  let deadline = performance.now() + SLICE_MS;
  for (;;) {
    signal?.throwIfAborted();
    const step = task.next();
    if (step.done) return step.value;
    report(step.value);
    if (performance.now() >= deadline) {
      await nextTurn();
      deadline = performance.now() + SLICE_MS;
    }
  }
}
