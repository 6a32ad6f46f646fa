import type { Engine } from "./engines/engine.ts";
import type { Check, Scene } from "./scenes/scene.ts";
import { cpuTime, mean } from "./suite.ts";

/** One engine's run of one scene. Times are milliseconds, without the set-up and the first step. */
export interface Result {
  readonly engine: Engine;
  /** The CPU time of each step. */
  readonly steps: readonly number[];
  /** Their mean. */
  readonly time: number;
  /** The mean time that passed in a step. */
  readonly wall: number;
  readonly checks: readonly Check[];
  readonly isRight: boolean;
}

const holds = ({ error, limit }: Check): boolean => Math.abs(error) <= limit;

export async function measure(engine: Engine, scene: Scene): Promise<Result> {
  const simulation = await engine.create(scene);
  const [times, walls]: number[][] = [[], []];
  const step = (): void => {
    const start = performance.now();
    times.push(cpuTime(simulation.step));
    walls.push(performance.now() - start);
  };
  try {
    const checks = scene.play(step, simulation.positionsOf);
    const steps = times.slice(1);
    return { engine, steps, time: mean(steps), wall: mean(walls.slice(1)), checks, isRight: checks.every(holds) };
  } finally {
    simulation.dispose();
  }
}

/**
 * Runs each engine three times, taking turns so that a busy machine slows all alike. For each it gives a wrong run if
 * there was one, and otherwise the median.
 */
export async function measureInTurns(
  engines: readonly Engine[],
  scene: Scene,
  by: "time" | "wall" = "time",
): Promise<Result[]> {
  const runs = engines.map((): Result[] => []);
  for (let round = 0; round < 3; round++) {
    for (const [i, engine] of engines.entries()) runs[i].push(await measure(engine, scene));
  }
  return runs.map((own) => own.find(({ isRight }) => !isRight) ?? own.toSorted((a, b) => a[by] - b[by])[1]);
}

/** A line with the time and, beside it, the errors. */
export function describeResult(result: Result, by: "time" | "wall" = "time"): string {
  const errors = result.checks.map(
    (check) =>
      `${check.name} ${Number(check.error.toPrecision(2))}${holds(check) ? "" : ` (wrong: limit ${check.limit})`}`,
  );
  const { name, setting } = result.engine;
  return `${name}, ${setting}: ${Number(result[by].toPrecision(3))} ms; error in ${errors.join(", ")}`;
}
