// The races of `peers`, in a page. Its times are wall times.

import { writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { CHROMIUM_FLAGS, findChromium, NO_CHROMIUM } from "../../../workspace/chromium.mjs";
import { serveFolders } from "../../../workspace/serve.mjs";
import { BENCH, bundleOptions } from "../../bundle.mjs";
import { chooseScenes } from "../scenes/standard.ts";
import type { Figure, Suite } from "../suite.ts";

const JOLT = "jolt-physics/wasm-compat-multithread";

export const run: Suite = async function* ({ only }) {
  const names = chooseScenes(only);
  const executablePath = findChromium();
  if (!executablePath) return console.log(`  Skipped: ${NO_CHROMIUM}.`);

  const site = join(BENCH, "dist/page");
  await build({ ...bundleOptions('export { race } from "./src/race.ts";', "browser"), outfile: join(site, "race.js") });
  // Jolt starts its workers from its own file, so that is served as it is.
  const joltFile = fileURLToPath(import.meta.resolve(JOLT));
  const imports = { [JOLT]: `/jolt/${basename(joltFile)}` };
  writeFileSync(join(site, "index.html"), `<script type="importmap">${JSON.stringify({ imports })}</script>`);

  const server = await serveFolders({ "/": site, "/jolt/": dirname(joltFile) });
  const browser = await chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
  try {
    console.log(`  Chromium ${browser.version()}`);
    const page = await browser.newPage();
    await page.goto(server.url);
    for (const name of names)
      yield* await page.evaluate<Figure[]>(`import("/race.js").then(({ race }) => race(${JSON.stringify(name)}))`);
  } finally {
    await browser.close();
    server.close();
  }
};
