// Gives a page its frames one by one, so that tests count steps.
import type { Page } from "playwright-core";

/** Before the page loads: it then has a frame only on a call of `window.frame`. */
export function holdFrames(page: Page): Promise<unknown> {
  return page.addInitScript(() => {
    const waiting = [];
    window.requestAnimationFrame = (callback) => waiting.push(callback);
    // Filling pixels in software costs more than all else in a frame, so only a frame that is looked at does it.
    let fills = true;
    const context = WebGL2RenderingContext.prototype;
    for (const name of ["clear", "drawElements", "drawArrays", "drawElementsInstanced"]) {
      const draw = context[name];
      context[name] = function (...values) {
        if (fills) draw.apply(this, values);
      };
    }
    window.frame = (isSeen = false) => {
      fills = isSeen;
      for (const callback of waiting.splice(0)) callback(performance.now());
      fills = true;
    };
    /** Draws a frame in full, and returns it as RGBA, `size` pixels each way. */
    window.picture = (size) => {
      window.frame(true);
      const copy = new OffscreenCanvas(size, size).getContext("2d", { willReadFrequently: true });
      copy.drawImage(document.querySelector("canvas"), 0, 0, size, size);
      return copy.getImageData(0, 0, size, size).data;
    };
  });
}

/** Draws a frame in full, and returns the share of its pixels that are not grey, as the floor and the backdrop are. */
export function colorfulShare(page: Page): Promise<number> {
  return page.evaluate(() => {
    const data = window.picture(100);
    let count = 0;
    for (let at = 0; at < data.length; at += 4) {
      const channels = data.subarray(at, at + 3);
      if (Math.max(...channels) - Math.min(...channels) > 60) count++;
    }
    return count / 100 ** 2;
  });
}
