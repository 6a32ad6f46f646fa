import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LEVELS } from "../../apps/game/src/levels/levels.ts";
import { countJellyPixels, onKeyboard, onTouchScreen, playOn, run, screen, takeOverFrames } from "./game-driver.ts";
import { CHROMIUM, launchBrowser, type Site, serveApp, type TestBrowser } from "./harness.ts";

// Small, since frames are drawn in software.
const WINDOW = { viewport: { width: 400, height: 300 } };
const PHONE = { viewport: { width: 280, height: 440 }, hasTouch: true, isMobile: true };
/** In either, the jelly covers about 1,000 pixels, some of them face and gloss. */
const IN_VIEW = 300;

describe.skipIf(!CHROMIUM)("the game", () => {
  let site: Site;
  let browser: TestBrowser;
  beforeAll(async () => {
    [site, browser] = await Promise.all([serveApp("game"), launchBrowser()]);
  });
  afterAll(() => Promise.all([site?.close(), browser?.close()]));

  async function open(options, before = () => {}, firstScreen = "title") {
    const page = await browser.open(site.url, options, async (page) => {
      await takeOverFrames(page);
      await page.addInitScript(before);
    });
    await screen(page, firstScreen);
    return page;
  }

  test("with keys: start, pause, restart, finish a level with sound, and find its time after a reload", async () => {
    const page = await open(WINDOW, () => {
      const { start } = OscillatorNode.prototype;
      window.tones = 0;
      OscillatorNode.prototype.start = function (time) {
        window.tones++;
        start.call(this, time);
      };
    });
    const hands = onKeyboard(page);
    expect(await page.locator("#title a").getAttribute("href")).toBe("playground/");
    await page.keyboard.press("Enter");
    await screen(page, "playing");
    await run(page, 1);
    expect(await page.textContent("#hint")).toBe("Roll with ← →");
    const before = await playOn(page, hands, 5);
    expect(await page.textContent("#cherries")).toBe("1 / 5");

    await page.keyboard.press("Escape");
    await screen(page, "paused");
    expect(await run(page, 3)).toEqual(before);
    await page.keyboard.press("Escape");
    expect((await run(page, 3)).steps).toBe(before.steps + 12);

    await page.keyboard.press("KeyR");
    await screen(page, "playing");
    expect(await run(page, 0)).toMatchObject({ steps: 0, x: expect.closeTo(0) });
    expect((await playOn(page, hands)).finishTime).toBeGreaterThan(8);
    expect(await countJellyPixels(page)).toBeGreaterThan(IN_VIEW);
    await run(page, 22);
    await screen(page, "finished");
    const time = await page.textContent("#result-time");
    expect(time).toMatch(/^0:\d\d\.\d$/);
    expect(await page.evaluate(() => window.tones)).toBeGreaterThan(20);

    await page.reload();
    await screen(page, "title");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    expect(await page.locator("#level-list button").first().textContent()).toContain(time);
  });

  test("by touch: choose the last level, pause, go back to a checkpoint, and reach the ending", async () => {
    const page = await open(PHONE);
    await page.tap("#title [data-do=levels]");
    await page.getByRole("button", { name: "Jelly Mountain" }).tap();
    await screen(page, "playing");
    await run(page, 1);
    const hands = await onTouchScreen(page);
    await hands(["ArrowRight", "ArrowDown"]);
    expect(await run(page, 3)).toMatchObject({ soft: true, vx: expect.toSatisfy((vx) => vx > 0.5) });
    await playOn(page, hands, 16);
    await hands([]);
    await page.getByRole("button", { name: "Pause" }).tap();
    await page.getByRole("button", { name: "Last checkpoint" }).tap();
    expect((await run(page, 15)).x).toBeCloseTo(14, 0);
    expect(await countJellyPixels(page)).toBeGreaterThan(IN_VIEW);
    expect((await playOn(page, hands)).finishTime).toBeGreaterThan(8);
    await hands([]);
    await run(page, 22);
    await page.getByRole("button", { name: "Continue" }).tap();
    await screen(page, "ending");
    await run(page, 1);
    expect(await page.textContent("#totals")).toContain("1 of 6 levels");
  });

  test("with a gamepad, and damaged saved progress: walk the menus, and open and draw every level", async () => {
    const page = await open(WINDOW, () => {
      localStorage.setItem("pliant-wobble", '{"best": {"first-wob');
      window.pad = { id: "Standard pad", index: 1, axes: [0, 0], buttons: [] };
      navigator.getGamepads = () => [null, window.pad];
    });
    const [A, START, DOWN] = [0, 9, 13];
    const press = async (...buttons) => {
      for (const button of buttons) {
        for (const pressed of [true, false]) {
          await page.evaluate(
            ([index, pressed]) => Object.assign(window.pad.buttons, { [index]: { pressed } }),
            [button, pressed],
          );
          await run(page, 1, 1);
        }
      }
    };
    await press(A);
    await screen(page, "playing");
    await page.evaluate(() => window.pad.axes.fill(1, 0, 1));
    expect((await run(page, 8)).x).toBeGreaterThan(1);
    expect(await page.textContent("#hint")).toBe("Roll with the stick");
    await page.evaluate(() => window.pad.axes.fill(0));
    await press(START, DOWN, DOWN, A);
    await screen(page, "playing");
    expect((await run(page, 0)).x).toBeCloseTo(0);

    const seen = new Set();
    for (let index = 0; index < LEVELS.length; index++) {
      await page.keyboard.press("Escape");
      await page.getByRole("button", { name: "Quit to title" }).click();
      await page.click("#title [data-do=levels]");
      await page.locator("#level-list button").nth(index).click();
      await screen(page, "playing");
      seen.add((await run(page, 2)).id);
      expect(await countJellyPixels(page), `level ${index + 1}`).toBeGreaterThan(IN_VIEW);
    }
    expect(seen.size).toBe(LEVELS.length);
  });

  test.each([
    ["WebGL", () => Object.assign(HTMLCanvasElement.prototype, { getContext: () => null })],
    ["SIMD", () => Object.assign(WebAssembly, { validate: () => false })],
    ["WebAssembly", () => delete window.WebAssembly],
  ])("a browser without %s is told so in the page", async (cause, takeAway) => {
    const page = await open(WINDOW, takeAway, "failed");
    expect(await page.getByRole("alert").textContent()).toContain(cause);
  });
});
