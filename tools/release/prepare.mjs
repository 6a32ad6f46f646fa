// npm runs this when it installs Pliant from a git URL. It builds the packages and gathers them in `dist`, where
// `@pliant/<name>` becomes `pliant/<name>`.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { install, isUnderPnpm, pnpm, ROOT } from "../workspace/commands.mjs";
import { listPackages } from "../workspace/packages.mjs";

// pnpm runs it after each install in the workspace, the one below among them.
if (isUnderPnpm) process.exit(0);

install();
pnpm("exec", "turbo", "run", "build", "declarations", "--filter=./packages/*", "--filter=//");

const dist = join(ROOT, "dist");
rmSync(dist, { recursive: true, force: true });
for (const { name, folder, manifest } of listPackages()) {
  cpSync(join(folder, "dist"), join(dist, name), { recursive: true });
  for (const target of Object.values(manifest.exports)) {
    if (typeof target === "string") cpSync(join(folder, target), join(dist, name, target));
  }
}
for (const file of readdirSync(dist, { recursive: true, encoding: "utf8" }).filter((file) => /\.[jt]s$/.test(file))) {
  const path = join(dist, file);
  writeFileSync(path, readFileSync(path, "utf8").replaceAll("@pliant/", "pliant/"));
}
