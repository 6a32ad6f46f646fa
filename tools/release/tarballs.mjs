// Packs the packages, and checks each tarball by itself.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { ROOT } from "../workspace/commands.mjs";
import { listPackages } from "../workspace/packages.mjs";
import { checkEach } from "./checks.mjs";
import { execute } from "./execute.mjs";

const TARBALLS = join(ROOT, "tools/release/dist");

/** @param {import("../workspace/packages.mjs").Package} found */
export function tarballOf({ name, manifest }) {
  return join(TARBALLS, `pliant-${name}-${manifest.version}.tgz`);
}

/** Packs every package. pnpm does it, because it turns `workspace:*` into versions and adds the licence. */
export async function pack() {
  rmSync(TARBALLS, { recursive: true, force: true });
  await execute(ROOT, "pnpm", ["--filter", "./packages/*", "pack", "--pack-destination", TARBALLS]);
}

/**
 * Runs publint and attw on a tarball.
 * @param {string} tarball
 */
export async function lint(tarball) {
  const { buffer } = new Uint8Array(readFileSync(tarball));
  const { messages, pkg } = await publint({ pack: { tarball: buffer }, level: "warning" });
  const problems = messages.map((message) => `${tarball}: ${formatMessage(message, pkg, { color: false })}`);
  if (problems.length > 0) throw new Error(problems.join("\n"));
  const attw = fileURLToPath(new URL("node_modules/.bin/attw", import.meta.url));
  await execute(ROOT, attw, [tarball, "--profile", "esm-only", "--no-definitely-typed"]);
}

/**
 * Gives each package a project of its own, in which nothing is hoisted, and imports all of its entries there.
 * @param {string} folder
 */
export async function importEachAlone(folder) {
  const packages = listPackages();
  const overrides = Object.fromEntries(packages.map((found) => [found.manifest.name, `file:${tarballOf(found)}`]));
  for (const { name, manifest } of packages) {
    mkdirSync(join(folder, name), { recursive: true });
    const dependencies = { [manifest.name]: overrides[manifest.name], ...manifest.peerDependencies };
    writeFileSync(join(folder, name, "package.json"), JSON.stringify({ name, dependencies }));
  }
  // JSON is YAML too.
  writeFileSync(join(folder, "pnpm-workspace.yaml"), JSON.stringify({ packages: ["*"], hoist: false, overrides }));
  writeFileSync(join(folder, "package.json"), "{}");
  await execute(folder, "pnpm", ["install", "--no-frozen-lockfile", "--prefer-offline"]);
  await checkEach(packages, ({ name, entries }) => {
    const imports = entries.map(({ specifier }) => `import "${specifier}";`).join(" ");
    return execute(join(folder, name), process.execPath, ["--input-type=module", "--eval", imports]);
  });
}
