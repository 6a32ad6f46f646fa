import { readFileSync } from "node:fs";
import { createSurfaceMesh, makeSoft } from "@pliant/babylon";
import { elementVolumes } from "@pliant/core-mesh";
import { getVolume } from "@pliant/ecs";
import { readPreparedBody, readVeg, writeObj, writeVeg } from "@pliant/io";
import { boxMesh } from "@pliant/meshing";
import { describe, expect, test } from "vitest";
import { setUp, worldPoints } from "../../packages/babylon/test/setup.ts";
import { colorfulShare } from "./frames.ts";
import { CHROMIUM, DESKTOP, PHONE } from "./harness.ts";
import { drawnBounds, drop, onPage, play, settle, usePlayground } from "./playground-driver.ts";

const own = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const numbersIn = (text) => text.match(/[\d.]+/g).map(Number);
const SKIN = writeObj({
  positions: [0, 0, 0, 4, 0, 0, 4, 0, 2, 0, 0, 2, 2, 2, 1],
  triangles: [0, 1, 2, 0, 2, 3, 0, 4, 1, 1, 4, 2, 2, 4, 3, 3, 4, 0],
});

/** A block around `SKIN`, of one region. */
function blockVeg(name = "all") {
  const mesh = boxMesh({ size: [4, 2, 2], center: [2, 1, 1], cells: [4, 2, 2] });
  const elements = Uint32Array.from(Array(mesh.elementCount).keys());
  return writeVeg({ ...mesh, regions: [{ name, elements, material: { young: 3e5, poisson: 0.3, density: 500 } }] });
}

/** The height of each soft body's highest node. */
function tops(page) {
  return page.evaluate(() => {
    const { world, bodies } = window.playground.run;
    return bodies.map((body) => Math.max(...world.components.Position[body].filter((_, i) => i % 3 === 1)));
  });
}

async function choose(page, setting, value) {
  await page.selectOption(`#${setting}`, value);
  await settle(page);
}

async function save(page, format) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText(format, { exact: true }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

describe.skipIf(!CHROMIUM)("the playground", () => {
  const open = usePlayground();

  test("plays every example, with its source in view", async () => {
    const checks = {
      async Materials(_, page) {
        const heights = await tops(page);
        expect(heights).toEqual(heights.toSorted((a, b) => a - b));
        expect(heights[0]).toBeLessThan(0.3);
        expect(heights[3]).toBeCloseTo(0.32, 2);
      },
      Beam({ labels }) {
        const [sag, theory] = numbersIn(labels[0]);
        expect(theory).toBe(151);
        expect(Math.abs(sag / theory - 1)).toBeLessThan(0.1);
      },
      async "Self-collision"(_, page) {
        const [solid, ghost] = await tops(page);
        // Four turns of 0.12 m, against one.
        expect(solid).toBeGreaterThan(0.45);
        expect(ghost).toBeLessThan(0.25);
      },
      Attachments: ({ lowest }) => expect(lowest).toBeGreaterThan(0.2),
      Character: ({ speed }) => expect(speed).toBeGreaterThan(0.1),
      "Vibration modes"({ labels }) {
        // A clamped beam's lowest is 0.1615 (h / L²) √(E / ρ), and tets are stiffer.
        const ratio = numbersIn(labels[0])[0] / (0.1615 * 0.07 * 100);
        expect(ratio).toBeGreaterThan(1);
        expect(ratio).toBeLessThan(1.25);
      },
    };
    const page = await open("");
    const titles = await page.locator("#gallery a").allTextContents();
    expect(titles).toEqual(["Jelly", "Materials", "Beam", "Pile", ...Object.keys(checks).slice(2)]);
    for (const title of titles) {
      await page.getByRole("link", { name: title }).click();
      await page.locator("#title", { hasText: title }).waitFor();
      await settle(page);
      const steps = { Materials: 180, Beam: 120, Pile: 100, "Self-collision": 80 }[title] ?? 40;
      const shown = await play(page, steps);
      expect(shown).toMatchObject({ title, steps, message: "" });
      expect(shown.stepTime, title).toBeGreaterThanOrEqual(0);
      expect(Math.abs(shown.volume - 1), title).toBeLessThan(0.15);
      expect(shown.lowest, title).toBeGreaterThan(-0.01);
      expect(await colorfulShare(page), title).toBeGreaterThan(0.02);
      expect(await page.textContent("#code")).toContain("await makeSoft(");
      await checks[title]?.(shown, page);
    }
  });

  test.each([
    ["the mouse", DESKTOP],
    ["a finger", PHONE],
  ])("lets %s lift a body and drop it, and leaves the camera still", async (_, device) => {
    const page = await open("side-by-side", device);
    await drop(page, { "block.veg": blockVeg() });
    const devTools = await page.context().newCDPSession(page);
    const pointer = async (action, point) => {
      const { x, y } = await onPage(page, point);
      const type = { down: "touchStart", move: "touchMove", up: "touchEnd" }[action];
      if (device.hasTouch) await devTools.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x, y }] });
      else await page.mouse.move(x, y).then(() => action === "move" || page.mouse[action]());
    };
    await play(page, 60);
    const view = await onPage(page, [1, 1, 1]);
    await pointer("down", [0, 0.5, 0]);
    await pointer("move", [0, 1, 0]);
    expect((await play(page, 60)).lowest).toBeGreaterThan(0.25);
    await pointer("up", [0, 1, 0]);
    expect((await play(page, 90)).lowest).toBeLessThan(0.01);
    expect(await onPage(page, [1, 1, 1])).toEqual(view);

    await pointer("down", [-0.7, 1, 0]);
    for (const x of [-0.5, -0.3]) await pointer("move", [x, 1, 0]);
    await play(page, 5);
    expect(await onPage(page, [1, 1, 1])).not.toEqual(view);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(device.viewport.width);
  });

  test("opens surfaces, volumes and scenes that are dropped on it", async () => {
    const page = await open("side-by-side");
    const bracket = own("examples/scenes/models/bracket.obj");
    for (const files of [
      { "cube.glb": own("packages/io/test/fixtures/surfaces/cube.glb") },
      { "drop.json": own("examples/scenes/drop.json"), "bracket.obj": bracket },
      { "block.veg": blockVeg(), "pyramid.obj": SKIN },
    ]) {
      await drop(page, files);
      const [title] = Object.keys(files);
      expect((await play(page, 1)).lowest, title).toBeGreaterThan(0.25);
      const shown = await play(page, 59);
      expect(shown).toMatchObject({ title, steps: 60, message: "" });
      expect(Math.abs(shown.lowest), title).toBeLessThan(0.01);
      expect(shown.volume, title).toBeCloseTo(1, 1);
    }
    expect((await play(page, 0)).elements).toBe(96);
    const { min, max, triangles } = await drawnBounds(page);
    expect(triangles).toBe(6);
    expect(min[1]).toBeCloseTo(0, 2);
    expect(max[0] - min[0]).toBeCloseTo(1, 1);

    await drop(page, { "cube.glb": own("packages/io/test/fixtures/surfaces/cube-meshopt.glb") });
    expect(await play(page, 1)).toMatchObject({
      title: "cube.glb",
      message: expect.stringContaining("without its materials"),
    });
    // The plate stops when the file's time is up, with the ball of 0.3 m at two thirds of its height.
    await drop(page, { "press.json": own("examples/scenes/press.json") });
    await play(page, 100);
    expect((await drawnBounds(page)).max[1]).toBeCloseTo(0.2, 1);
  });

  test("says what is wrong with a file and plays on, and shows names as text", async () => {
    const page = await open("side-by-side");
    for (const [files, message] of [
      [{ "<b>cut.veg": blockVeg().slice(0, 300) }, /<b>cut\.veg/],
      [{ "points.obj": "v 0 0 0\nv 1 0 0\n" }, /points\.obj: expected faces/],
      [{ "notes.txt": "Buy milk." }, /notes\.txt/],
      [{ "scene.json": "{ bodies" }, /scene\.json/],
      [{ "drop.json": own("examples/scenes/drop.json") }, /bracket\.obj/],
    ]) {
      const { steps } = await play(page, 1);
      await drop(page, files);
      expect(await play(page, 1)).toMatchObject({
        title: "Materials",
        steps: steps + 1,
        message: expect.stringMatching(message),
      });
      expect(await page.locator("main b").count()).toBe(0);
    }
    await drop(page, { "<i>block.veg": blockVeg("<i>all") });
    expect(await play(page, 1)).toMatchObject({ title: "<i>block.veg", message: "" });
    expect(await page.textContent("#about")).toContain("<i>all");
    expect(await page.locator("i").count()).toBe(0);
  });

  test("changes the material, law, resolution, integrator and view while a body runs", async () => {
    const page = await open("side-by-side");
    await drop(page, { "block.veg": blockVeg() });
    const stiff = await play(page, 90);
    await page.locator("#stiffness").fill("-1.25");
    await choose(page, "law", "corotational");
    const soft = await play(page, 90);
    expect(soft.steps).toBe(180);
    // With free sides it would lose (1 − 2ν) ρgh / 2E of its volume, and with fixed ones (1 + ν) / (1 − ν) times that.
    const loss = (1 - soft.volume) / ((0.4 * 500 * 9.81 * 0.5) / (2 * 3e5 * 10 ** -1.25));
    expect(loss).toBeGreaterThan(1);
    expect(loss).toBeLessThan(1.3 / 0.7);
    await choose(page, "material", "steel");
    expect((await play(page, 120)).volume).toBe(1);

    await choose(page, "material", "");
    await page.locator("#stiffness").fill("0");
    await choose(page, "resolution", "4");
    const finer = await play(page, 1);
    expect(finer.elements / stiff.elements).toBeCloseTo(4, 0);
    expect(finer.lowest, "it goes on from the floor").toBeLessThan(0.01);
    await choose(page, "resolution", "1");
    await choose(page, "integrator", "newmark");
    const other = await play(page, 20);
    expect(other.message).toBe("");
    expect(other.center[1]).toBeCloseTo(stiff.center[1], 1);

    const pictures = [];
    for (const view of ["Wireframe", "Boundary", "Contacts", "Tets", "Stress", "cut", "none"]) {
      if (view === "cut") await page.locator("#cut").fill("0.5");
      else if (view !== "none") await page.getByRole("button", { name: view }).click();
      if (view === "Wireframe") await page.click("#pause");
      await settle(page);
      pictures.push(await page.evaluate(() => window.picture(80).join()));
    }
    expect(pictures.map((picture) => pictures.indexOf(picture))).toEqual([0, 1, 2, 3, 4, 5, 5]);
    expect(await page.textContent("#legend")).toMatch(/Von Mises stress.*Pa/);
    await page.click("#restart");
    await settle(page);
    expect(await play(page, 5)).toMatchObject({ steps: 0, lowest: expect.closeTo(0.3, 3) });
  });

  test("saves a body that makeSoft takes without meshing, and its tet mesh", async () => {
    const page = await open("side-by-side");
    await drop(page, { "bracket.obj": own("examples/scenes/models/bracket.obj") });
    await choose(page, "material", "silicone");
    const { elements } = await play(page, 30);
    const saved = await save(page, "Prepared body");
    expect(saved.name).toBe("bracket.pliant");
    const prepared = readPreparedBody(saved.bytes);
    expect(prepared.material.name).toBe("silicone");

    const { scene, world, frames } = await setUp();
    const model = createSurfaceMesh("bracket", prepared.render, scene);
    model.position.y = 0.3 - model.getBoundingInfo().minimum.y;
    const soft = await makeSoft(world, model, prepared);
    expect(world.components.SoftBody[soft.entity].mesh).toBe(prepared.mesh);
    frames(45);
    expect(worldPoints(model).reduce((low, { y }) => Math.min(low, y), Infinity)).toBeCloseTo(0, 1);

    const { mesh } = readVeg((await save(page, ".veg")).bytes);
    expect([mesh.elementCount, mesh.regions[0].material.young]).toEqual([elements, 1e6]);
    const volume = elementVolumes(mesh).reduce((sum, each) => sum + each);
    expect(getVolume(world, soft.entity) / volume).toBeCloseTo(1, 2);
    await drop(page, { [saved.name]: saved.bytes });
    expect(await play(page, 1)).toMatchObject({ title: saved.name, elements, message: "" });
  });

  test.each([
    ["WebGL", () => (HTMLCanvasElement.prototype.getContext = OffscreenCanvas.prototype.getContext = () => null)],
    ["SIMD", () => (WebAssembly.validate = () => false)],
  ])("says so in a browser without %s", async (feature, takeAway) => {
    const page = await open("jelly", DESKTOP, takeAway);
    expect(await page.getByRole("alert").innerText()).toMatch(new RegExp(`needs.*${feature}`));
  });
});
