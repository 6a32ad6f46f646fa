// Finds the code in Markdown pages, compiles it as a user's project would, and runs it.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { marked } from "marked";
import ts from "typescript";
import { ROOT } from "../workspace/commands.mjs";
import { checkEach } from "./checks.mjs";
import { execute } from "./execute.mjs";

/** @typedef {{ page: string, line: number, code: string, runs: boolean }} Sample `line` is that of its fence. */

/** @type {ts.CompilerOptions} */
const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  skipLibCheck: true,
  types: ["node"],
  typeRoots: [join(ROOT, "node_modules/@types")],
};

/**
 * The TypeScript and JavaScript blocks of a page. Each runs, unless `no-run` follows its language.
 * @param {string} page
 * @param {string} [text]
 * @returns {Sample[]}
 */
export function findSamples(page, text = readFileSync(join(ROOT, page), "utf8")) {
  /** @type {Sample[]} */
  const samples = [];
  const lines = text.split("\n");
  let fence = -1;
  marked.walkTokens(marked.lexer(text), (token) => {
    if (token.type !== "code" || !/^(ts|js|typescript|javascript)\b/.test(token.lang ?? "")) return;
    fence = lines.findIndex((line, index) => index > fence && line.trimEnd().endsWith(token.raw.split("\n")[0].trim()));
    samples.push({ page, line: fence + 1, code: token.text, runs: !token.lang.includes("no-run") });
  });
  return samples;
}

/**
 * Compiles all samples, and runs those that can in Node. It throws one error that names each bad line of a page.
 * @param {Sample[]} samples
 * @param {string} project A folder from which their imports resolve. They run in it.
 */
export async function checkSamples(samples, project) {
  const folder = join(project, "samples");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const files = new Map(samples.map((sample, index) => [join(folder, `${index}.mts`), sample]));
  for (const [file, { code }] of files) writeFileSync(file, code);

  const program = ts.createProgram([...files.keys()], OPTIONS);
  const errors = ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const sample = file && files.get(resolve(file.fileName));
    const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
    const place = sample ? `${sample.page}:${sample.line + line}` : `${file?.fileName}:${line}`;
    return `${place}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
  if (errors.length > 0) throw new Error(errors.join("\n"));

  program.emit();
  const runnable = [...files].filter(([, { runs }]) => runs);
  await checkEach(runnable, ([file, { page, line }]) =>
    execute(project, process.execPath, [file.replace(/ts$/, "js")]).catch((error) => {
      throw new Error(`${page}:${line}: ${error.message}`);
    }),
  );
}
