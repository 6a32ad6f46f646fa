// Makes a user's project from the files in `project`, installs Pliant in it with npm, and runs it in every way.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../workspace/commands.mjs";
import { listPackages, readManifest } from "../workspace/packages.mjs";
import { check } from "./checks.mjs";
import { checkSamples, findSamples } from "./code-samples.mjs";
import { execute } from "./execute.mjs";
import { checkPages } from "./pages.mjs";

const TEMPLATE = join(ROOT, "tools/release/project");
const NODE_ONLY = ["@pliant/cli", "@pliant/io/node"];

/**
 * @typedef {object} Installation
 * @property {string} name
 * @property {string[]} specifiers What follows `npm install`.
 * @property {"@pliant/" | "pliant/"} prefix What the user's imports start with.
 * @property {Record<string, string>} [env] For the install.
 */

/**
 * @param {string} folder
 * @param {(code: string) => string} rename
 */
function writeProject(folder, rename) {
  mkdirSync(folder, { recursive: true });
  for (const file of readdirSync(TEMPLATE))
    writeFileSync(join(folder, file), rename(readFileSync(join(TEMPLATE, file), "utf8")));
  cpSync(join(ROOT, "examples/scenes"), join(folder, "examples/scenes"), { recursive: true });

  const entries = listPackages().flatMap((found) => found.entries.map(({ specifier }) => specifier));
  const portable = entries.filter((specifier) => !NODE_ONLY.includes(specifier));
  const imports = portable.map((specifier) => `import("${specifier}")`);
  writeFileSync(join(folder, "entries.ts"), rename(`await Promise.all([${imports.join(", ")}]);\nexport {};\n`));

  // Beside Pliant, the user installs its peers and these tools.
  const versions = { ...readManifest(ROOT).devDependencies, ...readManifest(join(ROOT, "test")).devDependencies };
  const others = [
    ...Object.keys(readManifest(ROOT).peerDependencies ?? {}),
    "@babylonjs/loaders",
    "typescript",
    "vite",
  ];
  const dependencies = Object.fromEntries(others.map((name) => [name, versions[name]]));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module", dependencies }));
}

/**
 * @param {string} folder
 * @param {Installation} installation
 */
export async function checkFreshProject(folder, { name, specifiers, prefix, env }) {
  const rename = (/** @type {string} */ code) => code.replace(/"@?pliant\//g, `"${prefix}`);
  const tool = (/** @type {string} */ bin, /** @type {string[]} */ ...args) =>
    execute(folder, join(folder, "node_modules/.bin", bin), args);

  writeProject(folder, rename);
  const install = ["install", "--prefer-offline", "--no-audit", "--no-fund", ...specifiers];
  if (!(await check(`${name}: npm installs it`, () => execute(folder, "npm", install, { env })))) return;

  await check(`${name}: the quick start has types, and runs in Node`, async () => {
    await tool("tsc", "--outDir", "out");
    await execute(folder, process.execPath, ["out/quick-start.js"]);
  });
  await check(`${name}: the README's samples compile and run`, () => {
    const samples = findSamples("README.md").map((sample) => ({ ...sample, code: rename(sample.code) }));
    return checkSamples(samples, folder);
  });
  await check(`${name}: the pliant command meshes, describes and simulates`, async () => {
    await tool("pliant", "mesh", "examples/scenes/models/bracket.obj", "--tets", "300", "-o", "bracket.vtu");
    const { tets } = JSON.parse(await tool("pliant", "info", "bracket.vtu", "--json"));
    assert.ok(Math.abs(tets / 300 - 1) < 0.3, `It made ${tets} tets, where 300 were asked for.`);
    await tool("pliant", "run", "examples/scenes/press.json", "--duration", "0.05");
    assert.match(readFileSync(join(folder, "press-results/press.pvd"), "utf8"), /<DataSet /);
  });
  await checkPages(name, folder);
}
