// Plays the game in a page, a counted number of steps at a time.
import type { Page } from "playwright-core";
import { chooseKeys, KEYS, type Key } from "../../apps/game/test/scripted-player.ts";

/**
 * Before the page loads: its frames and its clock then move only when `run` says so. Filling pixels in software takes
 * most of a frame's time, so draw calls reach WebGL only in the frames that `countJellyPixels` looks at.
 */
export function takeOverFrames(page: Page): Promise<unknown> {
  return page.addInitScript(() => {
    let now = 0;
    let waiting = [];
    performance.now = () => now;
    window.requestAnimationFrame = (callback) => waiting.push(callback);
    for (const name of ["clear", "drawArrays", "drawElements", "drawElementsInstanced"]) {
      const draw = WebGL2RenderingContext.prototype[name];
      WebGL2RenderingContext.prototype[name] = function (...values) {
        if (window.drawing) draw.apply(this, values);
      };
    }
    window.nextFrame = (steps) => {
      now += (1000 * steps) / 60;
      const due = waiting;
      waiting = [];
      for (const callback of due) callback(now);
    };
  });
}

/** Runs frames, in each of which the time of `steps` steps passes, and returns the state after them. */
export function run(page: Page, frames: number, steps = 4) {
  return page.evaluate(
    ([frames, steps]) => {
      for (let frame = 0; frame < frames; frame++) window.nextFrame(steps);
      const { level, time, finishTime, player } = window.wobble.game;
      const [[x, y], [vx, vy]] = [player.position, player.velocity];
      return { id: level.id, steps: Math.round(60 * time), finishTime, soft: player.soft, x, y, vx, vy };
    },
    [frames, steps],
  );
}

/** Draws a frame in which no time passes, and counts its pixels of a green that only the firm player has. */
export function countJellyPixels(page: Page): Promise<number> {
  return page.evaluate(() => {
    window.drawing = true;
    window.nextFrame(0);
    window.drawing = false;
    const stage = document.querySelector("canvas");
    const pen = new OffscreenCanvas(stage.width, stage.height).getContext("2d");
    pen.drawImage(stage, 0, 0);
    const { data } = pen.getImageData(0, 0, stage.width, stage.height);
    return data.filter((red, i) => i % 4 === 0 && data[i + 1] > red + 120 && data[i + 1] > data[i + 2] + 20).length;
  });
}

/** Waits for a screen. If the game gives up instead, this fails at once with the game's message. */
export async function screen(page: Page, name: string): Promise<void> {
  const shown = page.locator(`:is(#${name}, #failed).screen:not([hidden])`);
  await shown.waitFor();
  if ((await shown.getAttribute("id")) !== name) throw new Error(await page.textContent("#failure"));
}

/** Holds exactly these keys, or the buttons that stand for them. */
export type Hands = (keys: readonly Key[]) => Promise<void>;

export function onKeyboard(page: Page): Hands {
  let held: readonly Key[] = [];
  return async (keys) => {
    for (const key of KEYS.filter((each) => keys.includes(each) !== held.includes(each))) {
      await (keys.includes(key) ? page.keyboard.down(key) : page.keyboard.up(key));
    }
    held = keys;
  };
}

/** A finger for each button, as the browser's own touch events. */
export async function onTouchScreen(page: Page): Promise<Hands> {
  const devTools = await page.context().newCDPSession(page);
  const fingers = {};
  for (const [id, action] of ["left", "right", "jump", "melt"].entries()) {
    const { x, y, width, height } = await page.locator(`[data-action=${action}]`).boundingBox();
    fingers[KEYS[id]] = { id, x: x + width / 2, y: y + height / 2 };
  }
  const send = (type, keys) =>
    devTools.send("Input.dispatchTouchEvent", { type, touchPoints: keys.map((key) => fingers[key]) });
  let held: readonly Key[] = [];
  return async (keys) => {
    const lifted = held.filter((key) => !keys.includes(key));
    if (lifted.length > 0) await send("touchEnd", lifted);
    if (keys.some((key) => !held.includes(key))) await send("touchStart", keys);
    held = keys;
  };
}

/** Lets the scripted player play until the finish, until `x` is passed, or for a minute of the game's time. */
export async function playOn(page: Page, hands: Hands, x = Infinity) {
  let state = await run(page, 0);
  while (state.finishTime === undefined && state.x < x && state.steps < 3600) {
    await hands(chooseKeys(state, state));
    state = await run(page, 1);
  }
  return state;
}
