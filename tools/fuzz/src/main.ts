import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { listTargets } from "./targets.ts";
import { inputFor, runTrial } from "./trial.ts";

/** No sample is larger than 100 kB, so these are far more than any mutation of one should need. */
const HEAP_MB = 256;
const RESIDENT_MB = 1024;
const HANG_MS = 10_000;

interface Job {
  readonly only: string;
  readonly first: number;
  readonly runs: number;
  /** The index of the target and the seed that the worker is on. */
  readonly position: Int32Array;
}

function chosenTargets(only: string): ReturnType<typeof listTargets> {
  const fixtures = fileURLToPath(new URL("../../../packages/io/test/fixtures", import.meta.url));
  return listTargets(fixtures).filter(({ name }) => name.includes(only));
}

async function work({ only, first, runs, position }: Job): Promise<void> {
  for (const [index, target] of chosenTargets(only).entries()) {
    const tally = { read: 0, refused: 0, fault: 0 };
    let slowest = 0;
    for (let seed = first; seed < first + runs; seed++) {
      position.set([index, seed]);
      const start = performance.now();
      const outcome = await runTrial(target, seed);
      slowest = Math.max(slowest, performance.now() - start);
      if (tally[outcome.kind]++ < 3 && outcome.kind === "fault")
        parentPort?.postMessage({ index, seed, problem: outcome.problem });
    }
    console.log(
      `${target.name.padEnd(42)}${tally.read} read, ${tally.refused} refused, ${tally.fault} faults, slowest ${slowest.toFixed(0)} ms`,
    );
  }
}

/** Runs the trials in a worker, which can be stopped when it hangs or takes too much memory. */
function supervise(): void {
  const { values } = parseArgs({
    options: {
      runs: { type: "string", default: "5000" },
      seed: { type: "string", default: "0" },
      only: { type: "string", default: "" },
    },
  });
  const job: Job = {
    only: values.only,
    first: Number(values.seed),
    runs: Number(values.runs),
    position: new Int32Array(new SharedArrayBuffer(8)),
  };
  const targets = chosenTargets(job.only);
  if (targets.length === 0 || !(job.runs > 0) || !Number.isInteger(job.first)) {
    throw new RangeError("Usage: run.mjs [--runs COUNT] [--seed FIRST] [--only PART_OF_A_TARGET'S_NAME]");
  }
  const report = (problem: string, index = job.position[0], seed = job.position[1]): void => {
    const { name } = targets[index];
    const file = fileURLToPath(new URL(`${seed}-${name.replace("/", "-")}`, import.meta.url));
    writeFileSync(file, inputFor(targets[index], seed));
    console.error(`--only ${name} --seed ${seed} --runs 1 fails. Its input is in ${file}.\n${problem}`);
    process.exitCode = 1;
  };

  const worker = new Worker(new URL(import.meta.url), {
    workerData: job,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  });
  let last = { position: "", since: Date.now() };
  let peak = 0;
  const watch = setInterval(() => {
    if (job.position.join() !== last.position) last = { position: job.position.join(), since: Date.now() };
    peak = Math.max(peak, process.memoryUsage.rss() / 2 ** 20);
    if (peak <= RESIDENT_MB && Date.now() - last.since <= HANG_MS) return;
    report(peak > RESIDENT_MB ? `It took more than ${RESIDENT_MB} MB.` : `It took more than ${HANG_MS} ms.`);
    process.exit();
  }, 50);
  worker.on("message", ({ problem, index, seed }) => report(problem, index, seed));
  worker.on("error", (error) => report(error.stack ?? error.message));
  worker.on("exit", (code) => {
    clearInterval(watch);
    if (code !== 0 && !process.exitCode) report("It waited for something that never came.");
    console.log(`${targets.length * job.runs} inputs, at most ${peak.toFixed(0)} MB resident`);
  });
}

if (isMainThread) supervise();
else await work(workerData);
