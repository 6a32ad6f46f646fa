// Usage: docs.mjs [PAGE ...], in a built checkout. Checks the code samples and the links of the manual.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../workspace/commands.mjs";
import { listPackages } from "../workspace/packages.mjs";
import { check, checkEach } from "./checks.mjs";
import { checkSamples, findSamples } from "./code-samples.mjs";
import { brokenLinks } from "./links.mjs";

const readmes = listPackages().map(({ name }) => `packages/${name}/README.md`);
const guides = readdirSync(join(ROOT, "docs")).flatMap((file) => (file.endsWith(".md") ? [`docs/${file}`] : []));
const pages = process.argv.length > 2 ? process.argv.slice(2) : ["README.md", ...readmes, ...guides];

/** @type {import("./code-samples.mjs").Sample[]} */
const samples = [];
await check(`${pages.length} pages have sound links, and each README an example`, () =>
  checkEach(pages, async (page) => {
    const own = findSamples(page);
    samples.push(...own);
    const problems = brokenLinks(join(ROOT, page)).map((link) => `${page}: the link to ${link} leads nowhere.`);
    if (own.length === 0 && page.endsWith("README.md")) problems.push(`${page} has no example.`);
    if (problems.length > 0) throw new Error(problems.join("\n"));
  }),
);

// The package in `test` depends on every other, and on their peers.
const project = join(ROOT, "test/dist");
cpSync(join(ROOT, "examples"), join(project, "examples"), { recursive: true });
const running = samples.filter(({ runs }) => runs).length;
await check(`${samples.length} samples compile, and ${running} of them run`, () => checkSamples(samples, project));
