// Spreads a list of tasks over the threads that share this memory. No task's result depends on who runs it, or when.
import { intAt } from "../math/vector";
import { runTask, Task } from "./tasks";

/** @shared */
export enum PoolLayout {
  /** The heap leaves its first bytes alone, and the pool lies there. */
  Address = 64,
  /** Each thread's share of a list has a cursor, on a cache line of its own. */
  Cursors = 256,
  MostThreads = 12,
  /** The size of each worker's scratch. */
  ScratchBytes = 1088,
}

/** @shared */
@unmanaged
export class Pool {
  /** How many threads there are, the caller's included, or 0 without workers. Workers end when it is 0. */
  threads: i32;
  scratch: usize;
  /** Set by a worker whose task has thrown. */
  failed: i32;
  /** The number of the present job while workers may join it, or else 0, and the number of the last. */
  open: i32;
  jobs: i32;
  /** How many workers are inside the job, and how many are asleep. */
  active: i32;
  asleep: i32;
  /** Set for the whole of a job, so that its tasks do their own lists alone. */
  busy: i32;
  task: i32;
  list: usize;
  count: i32;
  context: usize;
}

/** A worker looks for a job this many times before it sleeps, which bridges the gaps within a step. */
const IDLE_SPINS = 1_000_000;
/** After this many looks, some ten seconds, a worker that is still inside a job is taken to be lost. */
const PATIENCE: i64 = 20_000_000_000;

const OPEN: usize = PoolLayout.Address + offsetof<Pool>("open");
const ACTIVE: usize = PoolLayout.Address + offsetof<Pool>("active");
const ASLEEP: usize = PoolLayout.Address + offsetof<Pool>("asleep");
const FAILED: usize = PoolLayout.Address + offsetof<Pool>("failed");
const THREADS: usize = PoolLayout.Address + offsetof<Pool>("threads");

/** @inline */
function thePool(): Pool {
  return changetype<Pool>(<usize>PoolLayout.Address);
}

/** @inline */
function cursorOf(thread: i32): usize {
  return <usize>(PoolLayout.Cursors + 64 * thread);
}

/** A worker's own scratch. Thread 0 has none, and uses that of whatever it works on. @inline */
export function scratchOf(thread: i32): usize {
  return thePool().scratch + <usize>((thread - 1) * PoolLayout.ScratchBytes);
}

/** @inline */
function itemOf(list: usize, index: i32): usize {
  return <usize>(list ? intAt(list, index) : index);
}

/** Starts on the thread's own share, whose data its cache is likely to hold, and then helps with the others'. */
function work(thread: i32, threads: i32): void {
  const pool = thePool();
  for (let turn = 0; turn < threads; turn++) {
    const share = (thread + turn) % threads;
    const end = ((share + 1) * pool.count) / threads;
    for (let index = atomic.add<i32>(cursorOf(share), 1); index < end; index = atomic.add<i32>(cursorOf(share), 1)) {
      runTask(pool.task, itemOf(pool.list, index), pool.context, thread);
    }
  }
}

/** Runs `task` on each of `count` items, or with no list on their indices. Fewer than `least` are not shared out. */
export function forEach(task: Task, list: usize, count: i32, context: usize, least: i32): void {
  const pool = thePool();
  const threads = pool.threads;
  if (threads < 2 || count < least || pool.busy) {
    for (let index = 0; index < count; index++) runTask(task, itemOf(list, index), context, 0);
    return;
  }
  pool.busy = 1;
  pool.task = task;
  pool.list = list;
  pool.count = count;
  pool.context = context;
  for (let thread = 0; thread < threads; thread++) store<i32>(cursorOf(thread), (thread * count) / threads);
  pool.jobs = (pool.jobs & 0xfffffff) + 1;
  atomic.store<i32>(OPEN, pool.jobs);
  if (atomic.load<i32>(ASLEEP)) atomic.notify(OPEN);
  work(0, threads);
  atomic.store<i32>(OPEN, 0);
  // A page's main thread may not sleep.
  for (let spins: i64 = 0; atomic.load<i32>(ACTIVE); spins++) {
    if (spins < PATIENCE) continue;
    atomic.store<i32>(FAILED, 1);
    break;
  }
  if (atomic.load<i32>(FAILED)) unreachable();
  pool.busy = 0;
}

/** A worker's whole life. */
export function serve(thread: i32): void {
  let done = 0;
  for (let spins = 0; atomic.load<i32>(THREADS); spins++) {
    const job = atomic.load<i32>(OPEN);
    if (job && job !== done) {
      atomic.add<i32>(ACTIVE, 1);
      if (atomic.load<i32>(OPEN) === job) work(thread, thePool().threads);
      atomic.sub<i32>(ACTIVE, 1);
      done = job;
      spins = 0;
    } else if (spins > IDLE_SPINS) {
      atomic.add<i32>(ASLEEP, 1);
      atomic.wait<i32>(OPEN, job, 1_000_000_000);
      atomic.sub<i32>(ASLEEP, 1);
      spins = IDLE_SPINS;
    }
  }
}

/** Called on a worker whose task has thrown. */
export function giveUp(): void {
  atomic.store<i32>(FAILED, 1);
  atomic.sub<i32>(ACTIVE, 1);
}
