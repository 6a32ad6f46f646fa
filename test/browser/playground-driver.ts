// Works the playground in a page, a counted number of steps at a time.
import type { BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll } from "vitest";
import { holdFrames } from "./frames.ts";
import { launchBrowser, serveApp } from "./harness.ts";

/** The smallest window with the desktop's layout. */
const SMALL = { viewport: { width: 720, height: 450 } };

/** Serves the playground for the tests around the call, and returns a function that opens an example. */
export function usePlayground() {
  let [site, browser] = [];
  beforeAll(async () => {
    [site, browser] = await Promise.all([serveApp("playground"), launchBrowser()]);
  });
  afterAll(() => Promise.all([site?.close(), browser?.close()]));
  /** @param script Runs in the page before it loads. */
  return async (example: string, device: BrowserContextOptions = SMALL, script = () => {}): Promise<Page> => {
    const prepare = (blank) => Promise.all([holdFrames(blank), blank.addInitScript(script)]);
    const page = await browser.open(`${site.url}#${example}`, device, prepare);
    await settle(page);
    return page;
  };
}

/** Waits for the page to finish loading or meshing, and to be ready to draw. */
export async function settle(page: Page): Promise<void> {
  await page.waitForFunction(() => document.getElementById("busy").hidden, null, { polling: 20 });
  await page.evaluate(async () => {
    const scene = window.playground?.run?.scene;
    if (!scene) return;
    // Each frame is then one step.
    scene.useConstantAnimationDeltaTime = true;
    await scene.whenReadyAsync(true);
  });
}

/** Plays `frames` frames, and returns what the page then shows. */
export function play(page: Page, frames: number) {
  return page.evaluate((frames) => {
    const text = (id) => document.getElementById(id).textContent;
    const number = (name) => Number.parseFloat(text(`reading-${name}`).replaceAll(",", ""));
    for (let frame = 0; frame < frames; frame++) window.frame();
    const { world, bodies } = window.playground.run;
    const nodes = bodies.flatMap((body) => [...world.components.Position[body]]);
    const along = (axis) => nodes.filter((_, i) => i % 3 === axis);
    return {
      title: text("title"),
      message: document.getElementById("message").hidden ? "" : text("message-text"),
      labels: Array.from(document.querySelectorAll("#labels span"), (label) => label.textContent),
      steps: number("steps"),
      elements: number("tets"),
      stepTime: number("time"),
      volume: number("volume") / 100,
      speed: number("speed") || 0,
      lowest: Math.min(...along(1)),
      center: [0, 1, 2].map((axis) => (3 * along(axis).reduce((sum, value) => sum + value)) / nodes.length),
    };
  }, frames);
}

/** Drops files on the page, given by name, and waits for it to open them. */
export async function drop(page: Page, files: Record<string, string | Uint8Array>): Promise<void> {
  const encoded = Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]);
  await page.evaluate((encoded) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of encoded)
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
    for (const type of ["dragover", "drop"])
      document.querySelector("main").dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true }));
  }, encoded);
  await settle(page);
}

/** Where a point of the scene lies on the page. */
export function onPage(page: Page, point: number[]): Promise<{ x: number; y: number }> {
  return page.evaluate((point) => {
    const { m } = window.playground.run.scene.getTransformMatrix();
    const clip = (row) => point.reduce((sum, value, axis) => sum + value * m[4 * axis + row], m[12 + row]);
    const { x, y, width, height } = document.getElementById("canvas").getBoundingClientRect();
    return { x: x + (width * (1 + clip(0) / clip(3))) / 2, y: y + (height * (1 - clip(1) / clip(3))) / 2 };
  }, point);
}

/** The box around the vertices that the soft bodies draw, and the number of their triangles. */
export function drawnBounds(page: Page) {
  return page.evaluate(() => {
    const deforms = (mesh) => mesh.isEnabled() && mesh.isVertexBufferUpdatable?.("normal");
    const meshes = window.playground.run.scene.meshes.filter(deforms);
    const [min, max] = [Infinity, -Infinity].map((value) => [value, value, value]);
    for (const mesh of meshes) {
      const [positions, { m }] = [mesh.getVerticesData("position"), mesh.getWorldMatrix()];
      for (let at = 0; at < positions.length; at += 3) {
        for (let row = 0; row < 3; row++) {
          const x = [0, 1, 2].reduce((sum, axis) => sum + m[4 * axis + row] * positions[at + axis], m[12 + row]);
          [min[row], max[row]] = [Math.min(min[row], x), Math.max(max[row], x)];
        }
      }
    }
    return { min, max, triangles: meshes.reduce((sum, mesh) => sum + mesh.getTotalIndices() / 3, 0) };
  });
}
