// Runs other programs. A fresh clone imports this before any install, so it uses only Node's own modules.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Whether pnpm, and not npm or a shell, started this script. */
export const isUnderPnpm = process.env.npm_config_user_agent?.startsWith("pnpm/") ?? false;

/**
 * Runs a command in the repository's root, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  // On Windows npx and pnpm are batch files, which only a shell starts.
  const shell = process.platform === "win32";
  const { status, error } = spawnSync(command, shell ? args.map((arg) => `"${arg}"`) : args, {
    cwd: ROOT,
    stdio: "inherit",
    shell,
    env: { TURBO_TELEMETRY_DISABLED: "1", ...process.env, npm_config_user_agent: undefined },
  });
  if (status === 0) return;
  console.error(`\n"${[command, ...args].join(" ")}" failed${error ? `: ${error.message}` : ""}.`);
  process.exit(status ?? 1);
}

/**
 * Runs the pnpm that package.json names. npx puts it on PATH too, where turbo looks for it.
 * @param {string[]} args
 */
export function pnpm(...args) {
  const { packageManager } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  if (isUnderPnpm) run("pnpm", args);
  else run("npx", ["-y", packageManager, ...args]);
}

/** Installs what the lock file lists. It takes a second when nothing is missing. */
export function install() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Pliant needs Node 20.19 or later, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  // The option lets pnpm replace a node_modules that npm made, without a question.
  pnpm("install", "--frozen-lockfile", "--config.confirm-modules-purge=false");
}
