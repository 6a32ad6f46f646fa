import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Only a hang should reach it. */
const SECONDS = 600;

/** The settings that npm or pnpm gave this script must not reach a project that stands for a user's. */
const USER_ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|command|execpath|config_(user_agent|local_prefix))|NODE_PATH)/.test(name),
  ),
);

/**
 * Runs a program in a folder, and returns what it printed. If it fails, the error holds all of its output.
 * @param {string} folder
 * @param {string} command
 * @param {string[]} args
 * @param {{ env?: Record<string, string> }} [options]
 */
export async function execute(folder, command, args, { env = {} } = {}) {
  const options = { cwd: folder, env: { ...USER_ENVIRONMENT, ...env }, timeout: 1000 * SECONDS, maxBuffer: 2 ** 26 };
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    const outcome = error.killed ? `did not end within ${SECONDS} s` : `failed (${error.code ?? error.signal})`;
    throw new Error(`"${[command, ...args].join(" ")}" ${outcome}:\n${error.stdout ?? ""}${error.stderr ?? ""}`);
  });
  return stdout;
}
