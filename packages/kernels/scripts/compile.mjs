// Compiles each `assembly/<name>.ts` to `src/generated/<name>.ts`: the binary as text, and its bindings.
// Usage: compile.mjs [--names] [NAME ...], where --names keeps function names for a profiler.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import asc from "assemblyscript/asc";
import { bindings } from "./bindings.mjs";

const { values, positionals } = parseArgs({ options: { names: { type: "boolean" } }, allowPositionals: true });
process.chdir(fileURLToPath(new URL("..", import.meta.url)));

// Kernels keep no static data, so that threads can share one memory and the heap can own all of it.
const FLAGS =
  "-O3 --noAssert --runtime stub --use abort= --importMemory --noExportMemory --enable simd,threads --disableWarning 112".split(
    " ",
  );

/** A decorator on a function is not TypeScript, so `@inline` stands in its comment, or `@inline-all` in the file's. */
function withInlining(text) {
  const marked = text.includes("@inline-all")
    ? /^()((?:export )?function )/gm
    : /(@inline\s+\*\/\n)((?:export )?function )/g;
  return text.replace(marked, "$1@inline $2");
}

/**
 * The text that `decode` in src/instantiate.ts reads. Base64 cuts across bytes and so hides repeats from gzip, which
 * makes the download a third larger. Here the commonest bytes are one character each, and the others have a prefix.
 */
function encode(bytes) {
  const letter = (value) => ["", " ", "!"][Math.floor(value / 87)] + String.fromCharCode(40 + (value % 87));
  return Array.from(bytes, (byte) => letter((byte + 3) & 255)).join("");
}

async function compile(name) {
  const sources = new Set();
  let binary;
  const { error, stderr } = await asc.main(
    [`assembly/${name}.ts`, "-o", "out.wasm", ...FLAGS, ...(values.names ? ["--debug"] : [])],
    {
      readFile(path) {
        try {
          const text = readFileSync(path, "utf8");
          if (path.endsWith(".ts")) sources.add(text);
          return withInlining(text);
        } catch {
          return null;
        }
      },
      writeFile(_, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`assembly/${name}.ts does not compile:\n${stderr}`);
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(binary)).map((entry) => entry.name);
  const path = `src/generated/${name}.ts`;
  const text = `${bindings([...sources], exported)}\nexport const binary: string = ${JSON.stringify(encode(binary))};\n`;
  const fingerprint = createHash("sha256").update(text).digest("hex").slice(0, 16);
  writeFileSync(`${path}.new`, `${text}export const fingerprint: string = "${fingerprint}";\n`);
  renameSync(`${path}.new`, path);
}

mkdirSync("src/generated", { recursive: true });
const entries = readdirSync("assembly").filter((file) => file.endsWith(".ts"));
for (const name of positionals.length ? positionals : entries.map((file) => file.slice(0, -3))) await compile(name);
