// The working tree against another commit, on today's scenes and in one process.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { ROOT } from "../../../workspace/commands.mjs";
import { BENCH, bundleOptions } from "../../bundle.mjs";
import type { Engine } from "../engines/engine.ts";
import { pliant } from "../engines/pliant.ts";
import { describeResult, measureInTurns } from "../measure.ts";
import { chooseScenes, SCENES } from "../scenes/standard.ts";
import type { Suite } from "../suite.ts";

function resolveCommit(name: string): string {
  const { stdout, status } = spawnSync("git", ["rev-parse", "--verify", "--short", `${name}^{commit}`], { cwd: ROOT });
  if (status !== 0) throw new Error(`"${name}" is not a commit of this repository. Try --against HEAD~1.`);
  return stdout.toString().trim();
}

/** Unpacks a commit's packages, compiles their kernels, and bundles them behind today's adapter. */
async function bundleCommit(commit: string, outfile: string): Promise<void> {
  const tree = join(BENCH, `dist/${commit}`);
  rmSync(tree, { recursive: true, force: true });
  mkdirSync(tree, { recursive: true });
  const input = execFileSync("git", ["archive", commit, "packages"], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x", "--exclude", "test", "--exclude", "tsconfig.json"], { cwd: tree, input });
  const kernels = join(tree, "packages/kernels");
  if (!existsSync(join(tree, "packages/rapier/src"))) throw new Error(`${commit} has no engine yet to compare with.`);
  symlinkSync(join(ROOT, "packages/kernels/node_modules"), join(kernels, "node_modules"), "junction");
  execFileSync(process.execPath, ["scripts/compile.mjs"], { cwd: kernels });

  const names = readdirSync(join(tree, "packages"));
  const alias = Object.fromEntries(
    names.map((name) => [`@pliant/${name}`, join(tree, `packages/${name}/src/index.ts`)]),
  );
  alias["@pliant/integrators/internal"] = join(tree, "packages/integrators/src/internal.ts");
  await build({ ...bundleOptions('export { pliant } from "./src/engines/pliant.ts";', "node"), alias, outfile });
  rmSync(tree, { recursive: true });
}

async function engineAt(commit: string): Promise<Engine> {
  const file = join(BENCH, `dist/pliant-${commit}.js`);
  if (!existsSync(file)) await bundleCommit(commit, file);
  const old: { pliant: typeof pliant } = await import(pathToFileURL(file).href);
  return { ...old.pliant(), setting: commit };
}

export const run: Suite = async function* ({ only, against = "HEAD" }) {
  const names = chooseScenes(only);
  const commit = resolveCommit(against);
  const engines = [{ ...pliant(), setting: "now" }, await engineAt(commit)];
  for (const name of names) {
    const [now, then] = await measureInTurns(engines, SCENES[name]());
    yield {
      name: `${name}: time at ${commit} / now`,
      value: then.time / now.time,
      wrong: !now.isRight,
      detail: `${describeResult(now)}\n${describeResult(then)}`,
    };
  }
};
