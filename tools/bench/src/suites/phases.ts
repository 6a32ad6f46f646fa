// Where a step's time goes. Plugins before and after Rapier's read the clock as their systems are called.
import { contactAccess, type Phase, type Plugin } from "@pliant/ecs";
import type { Engine } from "../engines/engine.ts";
import { pliant } from "../engines/pliant.ts";
import { describeResult, measure } from "../measure.ts";
import { chooseScenes, SCENES } from "../scenes/standard.ts";
import { type Suite, sum } from "../suite.ts";

/** Adds up the milliseconds from each mark to the next. */
class Stopwatch {
  readonly totals = new Map<string, number>();
  steps = 0;
  #part: string | undefined;
  #since = 0;

  /** Ends the part that is running, and starts another if one is named. */
  mark(part?: string): void {
    const now = performance.now();
    // As elsewhere, the first step is left out.
    if (this.#part && this.steps > 1)
      this.totals.set(this.#part, (this.totals.get(this.#part) ?? 0) + now - this.#since);
    this.#part = part;
    this.#since = now;
  }

  plugin(name: string, parts: Partial<Record<Phase, string>>, afterSearch: string): Plugin {
    const systems = Object.entries(parts).map(([phase, part]) => [phase, () => this.mark(part)]);
    return {
      name,
      systems: Object.fromEntries(systems),
      setup: (world) => void contactAccess(world).beforeSolve.push(() => this.mark(afterSearch)),
    };
  }
}

function timed(watch: Stopwatch): Engine {
  const engine = pliant({
    plugins: (rapier) => [
      watch.plugin(
        "before",
        { input: "input and forces", collide: "read Rapier's world", output: "step Rapier" },
        "read Rapier's joints and contacts",
      ),
      rapier,
      watch.plugin("after", { solve: "predict, and find contacts" }, "solve elasticity and contact, and search again"),
    ],
  });
  return {
    ...engine,
    async create(scene) {
      const simulation = await engine.create(scene);
      const step = (): void => {
        watch.steps++;
        simulation.step();
        watch.mark();
      };
      return { ...simulation, step };
    },
  };
}

export const run: Suite = async function* ({ only }) {
  for (const name of chooseScenes(only)) {
    const scene = SCENES[name]();
    // A first run warms the compiler up.
    await measure(timed(new Stopwatch()), scene);
    const watch = new Stopwatch();
    const result = await measure(timed(watch), scene);
    const total = sum([...watch.totals.values()]);
    yield { name: `${name}: the whole step`, value: 1, wrong: !result.isRight, detail: describeResult(result, "wall") };
    for (const [part, time] of watch.totals)
      yield { name: `  ${part}`, value: time / total, detail: `${(time / (watch.steps - 1)).toFixed(3)} ms` };
  }
};
