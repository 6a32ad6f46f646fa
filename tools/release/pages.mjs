// Opens a fresh project's page in Chromium, from Vite's dev server and from its production build.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { CHROMIUM_FLAGS, findChromium, NO_CHROMIUM } from "../workspace/chromium.mjs";
import { serveFolders } from "../workspace/serve.mjs";
import { check } from "./checks.mjs";
import { execute } from "./execute.mjs";

/**
 * Waits for the page to give itself the title "done". Its first error ends the wait.
 * @param {string} url
 */
async function visit(url) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
  try {
    const page = await browser.newPage();
    const failure = new Promise((_, reject) => {
      page.on("pageerror", reject);
      page.on("console", (message) => message.type() === "error" && reject(new Error(message.text())));
    });
    const success = page
      .goto(url, { waitUntil: "commit" })
      .then(() => page.waitForFunction(() => document.title === "done", undefined, { timeout: 300_000, polling: 100 }));
    await Promise.race([failure, success]);
  } finally {
    await browser.close();
  }
}

/** @param {string} folder */
async function visitDevServer(folder) {
  const vite = await import(pathToFileURL(createRequire(join(folder, "package.json")).resolve("vite")).href);
  const server = await vite.createServer({ root: folder, logLevel: "error", server: { host: "127.0.0.1" } });
  await server.listen();
  await visit(server.resolvedUrls.local[0]).finally(() => server.close());
}

/** @param {string} folder */
async function visitBuild(folder) {
  const server = await serveFolders({ "/": join(folder, "dist") });
  await visit(server.url).finally(server.close);
}

/**
 * @param {string} name
 * @param {string} folder
 */
export async function checkPages(name, folder) {
  const vite = join(folder, "node_modules/.bin/vite");
  const isBuilt = await check(`${name}: Vite builds the page`, () => execute(folder, vite, ["build"]));
  if (!findChromium()) return console.log(`skipped ${name}: the page was not opened, as ${NO_CHROMIUM}.`);
  if (isBuilt) await check(`${name}: the built page runs`, () => visitBuild(folder));
  await check(`${name}: the page runs from Vite's dev server`, () => visitDevServer(folder));
}
