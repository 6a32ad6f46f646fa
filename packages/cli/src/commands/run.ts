import { basename, dirname, extname, join } from "node:path";
import { step } from "@pliant/ecs";
import { folderReader } from "@pliant/io/node";
import type { Scene } from "@pliant/io/scene";
import { dracoDecoder, type InputFlags } from "../files/open.ts";
import { type WriteFile, writeTogether } from "../files/staging.ts";
import { EnergyLog } from "../results/energy-log.ts";
import { Series } from "../results/series.ts";
import { createSceneWorld, readScene, type SceneWorld } from "../scene/scene-world.ts";
import type { Terminal } from "../terminal/terminal.ts";

export interface RunFlags extends InputFlags {
  readonly output?: string;
  readonly duration?: number;
  readonly check?: boolean;
}

/** A row for each body and step is kept in memory until the end. */
const MOST_ROWS = 2_000_000;

/** Steps the world to its end, and returns the files that a user would open. `stem` is their path without an extension. */
async function simulate(
  scene: Scene,
  { world, bodies }: SceneWorld,
  stem: string,
  write: WriteFile,
  terminal: Terminal,
): Promise<string[]> {
  const { stepsPerSecond, duration, outputs } = scene;
  const steps = Math.max(1, Math.ceil(duration * stepsPerSecond - 1e-9));
  if (outputs.energies && steps * bodies.length > MOST_ROWS) {
    throw new RangeError(
      `${steps} steps make more than ${MOST_ROWS} rows of energies. Shorten the run, or set outputs.energies to false.`,
    );
  }
  const series = outputs.framesPerSecond > 0 ? new Series(world, bodies, outputs.fields, stem, write) : undefined;
  const log = outputs.energies ? new EnergyLog(world, bodies) : undefined;
  const frameOf = (index: number): number => Math.floor((index * outputs.framesPerSecond) / stepsPerSecond + 1e-9);
  for (let index = 0; index <= steps; index++) {
    const time = index / stepsPerSecond;
    if (index > 0) step(world, 1 / stepsPerSecond);
    for (const event of world.events) {
      if (event.type !== "failure") continue;
      const name = bodies.find(({ entity }) => entity === event.body)?.name;
      throw new Error(`The body "${name}" failed at ${time.toFixed(4)} s: ${event.reason}`);
    }
    log?.record(time);
    if (index === steps || frameOf(index) > frameOf(index - 1) || index === 0) await series?.record(time);
    terminal.progress("Simulating", index / steps);
    await terminal.checkpoint();
  }
  const files = { ...(series && { [`${stem}.pvd`]: series.index() }), ...(log && { [`${stem}.csv`]: log.text() }) };
  for (const [path, content] of Object.entries(files)) await write(path, content);
  return Object.keys(files);
}

export async function run(path: string, flags: RunFlags, terminal: Terminal): Promise<void> {
  const data = await folderReader(dirname(path), { allowOutside: true })(basename(path));
  if (!data) throw new Error(`${path}: there is no such file.`);
  const stored = readScene(data, { name: path });
  const scene = { ...stored, duration: flags.duration ?? stored.duration };
  const { default: rapier } = await import("@dimforge/rapier3d-compat");
  await rapier.init();
  const { allowOutside, dropFlat, regionField } = flags;
  const built = await createSceneWorld(rapier, scene, {
    name: path,
    files: folderReader(dirname(path), flags),
    allowOutside,
    dropFlat,
    regionField,
    dracoDecoder,
    signal: terminal.signal,
    onProgress: (body, fraction) => terminal.progress(`Meshing ${body}`, fraction),
  });
  try {
    terminal.warn(built.warnings);
    if (flags.check) return terminal.print(`${path} is sound.`);
    const name = basename(path, extname(path));
    const stem = join(flags.output ?? `${name}-results`, name);
    let files: string[] = [];
    await writeTogether(terminal, async (write) => {
      files = await simulate(scene, built, stem, write, terminal);
    });
    terminal.print(`Simulated ${scene.duration} s.${files.length > 0 ? ` Wrote ${files.join(" and ")}.` : ""}`);
  } finally {
    built.dispose();
  }
}
