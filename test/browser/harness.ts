// What every browser test shares: production builds, a server on loopback, and pages that may not complain.
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { build } from "vite";
import { expect, onTestFinished } from "vitest";
import { CHROMIUM_FLAGS, findChromium } from "../../tools/workspace/chromium.mjs";
import { serveFolders } from "../../tools/workspace/serve.mjs";

/** Where there is none, skip with `describe.skipIf(!CHROMIUM)`. */
export const CHROMIUM = findChromium();

const FLAGS = [...CHROMIUM_FLAGS, "--use-angle=swiftshader", "--enable-unsafe-swiftshader"];

export const DESKTOP = { viewport: { width: 900, height: 560 } };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

export interface Site {
  /** Ends in a slash. */
  readonly url: string;
  close(): Promise<void>;
}

/** Serves a folder on loopback, below a base path so that an absolute link fails. */
async function serveFolder(folder: string): Promise<Site> {
  const { url, close } = await serveFolders({ "/any/base/": folder });
  return { url: `${url}any/base/`, close: async () => close() };
}

/** Serves what `pnpm build` made of an app. */
export function serveApp(name: "game" | "playground"): Promise<Site> {
  const folder = fileURLToPath(new URL(`../../apps/${name}/dist`, import.meta.url));
  if (!existsSync(folder)) throw new Error(`apps/${name} is not built. Run "pnpm build" first.`);
  return serveFolder(folder);
}

/** Makes the production build of a test's own Vite page in a temporary folder, and serves it. */
export async function servePage(path: string): Promise<Site> {
  const root = fileURLToPath(new URL(`../../${path}`, import.meta.url));
  const outDir = await mkdtemp(join(tmpdir(), "pliant-site-"));
  // Vitest's own NODE_ENV would make it a development build.
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = "production";
  try {
    await build({ root, logLevel: "error", build: { outDir, emptyOutDir: true } });
  } finally {
    process.env.NODE_ENV = NODE_ENV;
  }
  const { url, close } = await serveFolder(outDir);
  return { url, close: () => close().then(() => rm(outDir, { recursive: true })) };
}

export interface TestBrowser {
  /**
   * A page in a fresh profile, for the running test, which closes it. That test fails on a console error, an uncaught
   * error or a request that leaves loopback. `prepare` runs before the page loads.
   */
  open(url: string, options?: BrowserContextOptions, prepare?: (page: Page) => Promise<unknown>): Promise<Page>;
  close(): Promise<void>;
}

export async function launchBrowser(): Promise<TestBrowser> {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
  return {
    async open(url, options = DESKTOP, prepare = undefined) {
      const context = await browser.newContext(options);
      const faults: string[] = [];
      onTestFinished(async () => {
        await context.close();
        expect(faults).toEqual([]);
      });
      await context.route(
        ({ hostname, protocol }) => protocol.startsWith("http") && hostname !== "127.0.0.1",
        (route) => {
          faults.push(`Outside request: ${route.request().url()}`);
          return route.abort();
        },
      );
      const page = await context.newPage();
      page.setDefaultTimeout(240_000);
      page.on("pageerror", (error) => faults.push(`Uncaught: ${error.stack ?? error}`));
      page.on("console", (message) => {
        if (message.type() === "error") faults.push(`Console: ${message.text()} (${message.location().url})`);
      });
      await prepare?.(page);
      await page.goto(url);
      return page;
    },
    close: () => browser.close(),
  };
}
