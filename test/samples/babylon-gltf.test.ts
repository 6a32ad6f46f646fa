// Runs the quick start of docs/babylon.md, as it is written, on models that others made.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { holdFrames } from "../browser/frames.ts";
import { CHROMIUM, launchBrowser, servePage } from "../browser/harness.ts";
import { comesToRest } from "./rest.ts";
import { hasShared, SHARED } from "./shared.ts";

/** In the page: what is drawn of the model, and the state of its body. */
function look() {
  const { world, body, model, getVolume } = window.quickStart;
  const meshes = model.getChildMeshes().filter((mesh) => mesh.isVisible && mesh.getTotalVertices() > 0);
  const parts = meshes.map((mesh) => {
    const positions = mesh.getPositionData(true, true);
    const { m } = mesh.computeWorldMatrix(true);
    const points = Array.from({ length: positions.length / 3 }, (_, vertex) =>
      [0, 1, 2].map((row) => [0, 1, 2].reduce((x, i) => x + m[4 * i + row] * positions[3 * vertex + i], m[12 + row])),
    );
    const triangles = [...(mesh.isUnIndexed ? points.keys() : mesh.getIndices())];
    return { points, triangles, material: mesh.material.uniqueId, uvs: [...(mesh.getVerticesData("uv") ?? [])] };
  });
  return { parts, volume: getVolume(world, body) };
}

/** In the page: the frame loop takes the fall, and the long wait is then stepped without drawing. */
function fall() {
  const { scene, world, body, step } = window.quickStart;
  scene.useConstantAnimationDeltaTime = true;
  for (let frame = 0; frame < 30; frame++) window.frame();
  return { velocities: world.components.Velocity[body], step: () => step(world, 1 / 60) };
}

/** In the page, before a step: the pixels that the file covers when it is not soft, and those that the soft one changes. */
async function compareWithStiff() {
  const { scene, world, model, getClock, ImportMeshAsync } = window.quickStart;
  const [stiff] = (await ImportMeshAsync("model.glb", scene)).meshes;
  stiff.normalizeToUnitCube().position.y = 0.5;
  getClock(world).paused = true;
  scene.animationsEnabled = false;
  await scene.whenReadyAsync();
  const [empty, plain, soft] = [undefined, stiff, model].map((shown) => {
    for (const root of [stiff, model]) root.setEnabled(root === shown);
    return window.picture(240);
  });
  stiff.dispose();
  getClock(world).paused = false;
  scene.animationsEnabled = true;
  const differs = (other, pixel) => [0, 1, 2].some((i) => Math.abs(plain[4 * pixel + i] - other[4 * pixel + i]) > 8);
  const count = (other) => [...Array(plain.length / 4).keys()].filter((pixel) => differs(other, pixel)).length;
  return { covered: count(empty), changed: count(soft) };
}

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
const pointsOf = ({ parts }) => parts.flatMap(({ points }) => points);
const lowest = (state) => Math.min(...pointsOf(state).map(([, y]) => y));

function enclosedVolume(state) {
  let sum = 0;
  const all = pointsOf(state);
  const middle = [0, 1, 2].map((axis) => all.reduce((total, point) => total + point[axis], 0) / all.length);
  for (const { points, triangles } of state.parts) {
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => points[triangles[at + corner]].map((x, axis) => x - middle[axis]));
      for (let i = 0; i < 3; i++) sum += a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]);
    }
  }
  return Math.abs(sum) / 6;
}

/** The widest that any two vertices have drawn apart, of those that were within `reach`. */
function widestGap(before, after, reach) {
  const [from, to] = [pointsOf(before), pointsOf(after)];
  let [pairs, widest] = [0, 0];
  for (let i = 0; i < from.length; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(from[i][0] - from[j][0]) > reach || distance(from[i], from[j]) > reach) continue;
      pairs++;
      widest = Math.max(widest, distance(to[i], to[j]) - distance(from[i], from[j]));
    }
  }
  expect(pairs).toBeGreaterThan(100);
  return widest;
}

describe.skipIf(!hasShared || !CHROMIUM)("with the quick start's lines", () => {
  let [site, browser] = [];
  beforeAll(async () => {
    [site, browser] = await Promise.all([servePage("test/samples/quick-start"), launchBrowser()]);
  });
  afterAll(() => Promise.all([site?.close(), browser?.close()]));

  test.each(["Fox.glb", "alien.glb", "cakeBirthday.glb"])("%s goes soft, falls and rests whole", async (file) => {
    const page = await browser.open(site.url, { viewport: { width: 480, height: 360 } }, async (blank) => {
      await holdFrames(blank);
      await blank.route("**/model.glb", (route) => route.fulfill({ path: `${SHARED}/meshes/gltf/${file}` }));
    });
    await page.waitForFunction(() => window.quickStart, null, { polling: 20 });
    const { covered, changed } = await page.evaluate(compareWithStiff);
    const before = await page.evaluate(look);
    expect(await comesToRest(await page.evaluateHandle(fall))).toBe(true);
    const after = await page.evaluate(look);

    expect(lowest(before)).toBeGreaterThan(0.4);
    expect(Math.abs(lowest(after))).toBeLessThan(0.03);
    expect(after.volume / before.volume).toBeCloseTo(1, 1);
    expect(enclosedVolume(after) / enclosedVolume(before)).toBeCloseTo(1, 1);
    expect(widestGap(before, after, 1e-7), "seams").toBeLessThan(1e-5);
    expect(widestGap(before, after, 0.02), "neighbours, in one part or in two").toBeLessThan(0.01);
    expect(covered).toBeGreaterThan(500);
    expect(changed / covered, "its picture").toBeLessThan(0.01);
    const coats = ({ parts }) => parts.map(({ points: _, ...coat }) => coat);
    expect(coats(after)).toEqual(coats(before));
  });
});
