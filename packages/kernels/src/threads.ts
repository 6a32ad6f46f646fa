import { PoolLayout, PoolRecord } from "./generated/solver.ts";
import { createSolverKernels, type SolverKernels, sharedSolver } from "./solver.ts";

/** A worker's script, for Node and for a page. It reports once it has started, and then serves until the end. */
const SCRIPT = `const port = globalThis.process?.getBuiltinModule("worker_threads").parentPort ?? self;
port.onmessage = ({ data: [module, memory, thread] }) => {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  port.postMessage(0);
  try { exports.serve(thread); } catch { exports.giveUp(); }
};`;

const START_SECONDS = 20;

interface AnyWorker {
  postMessage(message: unknown): void;
  terminate(): void;
}

interface NodeWorker extends AnyWorker {
  on(event: string, listener: (value: Error) => void): void;
  unref(): void;
}

interface NodeProcess {
  getBuiltinModule?(name: string): { Worker: new (script: string, options: object) => NodeWorker };
}

function startWorker(started: () => void, failed: (error: { message?: string }) => void): AnyWorker {
  const node = (globalThis as { process?: NodeProcess }).process?.getBuiltinModule?.("worker_threads");
  if (node) {
    const worker = new node.Worker(SCRIPT, { eval: true });
    worker.on("error", failed);
    worker.on("message", started);
    worker.unref();
    return worker;
  }
  const url = URL.createObjectURL(new Blob([SCRIPT], { type: "text/javascript" }));
  const worker = Object.assign(new Worker(url), { onmessage: started, onerror: failed });
  URL.revokeObjectURL(url);
  return worker;
}

/** The solver's kernels, and the workers that share their memory. */
export class Threads {
  readonly kernels: SolverKernels;
  /** Why there are fewer threads than were asked for, if there are. */
  warning: string | undefined;
  readonly #pool: PoolRecord;
  readonly #workers: AnyWorker[] = [];

  private constructor(kernels: SolverKernels) {
    this.kernels = kernels;
    this.#pool = new PoolRecord(kernels.heap, PoolLayout.Address);
  }

  /** Starts `count` threads, the caller's included. Where workers cannot share memory, there is one and a warning. */
  static async start(count: number): Promise<Threads> {
    if (!(Number.isInteger(count) && count >= 1 && count <= PoolLayout.MostThreads))
      throw new RangeError(`threads must be a whole number from 1 to ${PoolLayout.MostThreads}, got ${count}.`);
    let shared: Threads | undefined;
    let warning: string | undefined;
    if (count > 1) {
      try {
        if (globalThis.crossOriginIsolated === false)
          throw new Error("the page is not cross-origin isolated. Serve it with COOP and COEP headers");
        const { module, kernels } = sharedSolver();
        shared = new Threads(kernels);
        await shared.#startWorkers(module, count);
        return shared;
      } catch (error) {
        shared?.stop();
        warning = `Running on one thread, not ${count}: ${(error as Error).message ?? "a worker did not load"}.`;
      }
    }
    return Object.assign(new Threads(createSolverKernels()), { warning });
  }

  get count(): number {
    return this.#pool.threads || 1;
  }

  /** After a kernel has thrown: stops the workers, and returns an error that says so if one of them was the cause. */
  explain(cause: unknown): unknown {
    if (!this.#pool.busy) return cause;
    const { failed } = this.#pool;
    this.stop();
    this.warning = "A worker thread failed, so its step was not taken. The world goes on with one thread.";
    return failed ? new Error(this.warning, { cause }) : cause;
  }

  stop(): void {
    this.#pool.threads = this.#pool.open = this.#pool.busy = 0;
    for (const worker of this.#workers.splice(0)) worker.terminate();
  }

  async #startWorkers(module: WebAssembly.Module, count: number): Promise<void> {
    const { heap } = this.kernels;
    this.#pool.scratch = heap.allocate((count - 1) * PoolLayout.ScratchBytes);
    this.#pool.threads = count;
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        timer = setTimeout(() => reject(new Error(`no worker started in ${START_SECONDS} s`)), 1000 * START_SECONDS);
        let waiting = count - 1;
        for (let thread = 1; thread < count; thread++) {
          const worker = startWorker(() => --waiting === 0 && resolve(), reject);
          this.#workers.push(worker);
          worker.postMessage([module, heap.memory, thread]);
        }
      });
    } finally {
      clearTimeout(timer);
    }
  }
}
