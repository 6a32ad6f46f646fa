import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { runCli } from "@pliant/cli";
import { onTestFinished } from "vitest";

export const FIXTURES = fileURLToPath(new URL("../../io/test/fixtures", import.meta.url));

/** Runs the command. A last argument that is an object holds its options, with `isTTY` for stderr. */
export async function pliant(...args) {
  const { isTTY, onWrite, signal } = typeof args.at(-1) === "object" ? args.pop() : {};
  const result = { stdout: "", stderr: "" };
  const stream = (name) => ({
    isTTY,
    write(text) {
      result[name] += text;
      onWrite?.(text);
    },
  });
  const code = await runCli(args, { stdout: stream("stdout"), stderr: stream("stderr"), signal });
  return { code, ...result };
}

export async function infoOf(path) {
  const { code, stdout, stderr } = await pliant("info", path, "--json");
  if (code !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** A folder with these files in it, which goes when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(`${tmpdir()}/pliant-`);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(`${folder}/${name}`, typeof content === "string" ? content : JSON.stringify(content, undefined, 1));
  }
  return folder;
}

export const listing = (folder) => readdirSync(folder, { recursive: true }).sort();
