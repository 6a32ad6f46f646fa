import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { build } from "esbuild";
import { BENCH, bundleOptions } from "./bundle.mjs";

/** These run only when asked for. */
const ON_REQUEST = ["against", "references"];
const known = readdirSync(join(BENCH, "src/suites")).map((file) => file.replace(/\.ts$/, ""));

const program = new Command("pnpm bench")
  .description("Measure Pliant, as ratios from one run. A missed target is marked; a wrong answer also fails the run.")
  .argument("[suite...]", `any of ${known.join(", ")} (default: all but ${ON_REQUEST.join(" and ")})`)
  .option("--only <text>", "of the scenes of peers, phases, threads, chromium and against, those with this in the name")
  .option("--against <commit>", "compare the time of a step with that at another commit")
  .parse();
const options = program.opts();
const usual = options.against ? [] : known.filter((name) => !ON_REQUEST.includes(name));
const chosen = new Set([...(program.args.length > 0 ? program.args : usual), ...(options.against ? ["against"] : [])]);
for (const name of chosen) {
  if (!known.includes(name)) program.error(`There is no suite "${name}". Choose from: ${known.join(", ")}.`);
}

// Each suite has a process of its own, so that none inherits another's heap or compiled code.
for (const name of chosen) {
  const outfile = join(BENCH, `dist/${name}.js`);
  const main = `import { report } from "./src/report.ts"; import { run } from "./src/suites/${name}.ts";
    await report(run, ${JSON.stringify(options)});`;
  await build({ ...bundleOptions(main, "node"), outfile });
  console.log(`\n${name}`);
  if (spawnSync(process.execPath, ["--expose-gc", outfile], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
