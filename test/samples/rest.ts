import type { JSHandle } from "playwright-core";

/**
 * Steps a body in a page until a second passes in which no node is faster than 2 cm/s along any axis. Returns whether
 * that happens within 30 s.
 */
export function comesToRest(body: JSHandle<{ velocities: Float64Array; step(): void }>): Promise<boolean> {
  return body.evaluate(({ velocities, step }) => {
    let calm = 0;
    for (let steps = 0; steps < 1800 && calm < 60; steps++) {
      step();
      calm = velocities.every((speed) => Math.abs(speed) < 0.02) ? calm + 1 : 0;
    }
    window.frame();
    return calm === 60;
  });
}
