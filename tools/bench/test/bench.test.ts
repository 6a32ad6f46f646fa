import { expect, test } from "vitest";
import { jolt } from "../src/engines/jolt.ts";
import { pliant } from "../src/engines/pliant.ts";
import { rapier } from "../src/engines/rapier.ts";
import { describeResult, measure } from "../src/measure.ts";
import { formatFigure } from "../src/report.ts";
import { BEAMS, beamScene } from "../src/scenes/beam.ts";
import { pileScene } from "../src/scenes/pile.ts";
import { stackScene } from "../src/scenes/stack.ts";

const beam = beamScene({ ...BEAMS.small, seconds: 2 });

/** An engine in which each body stays where `place` puts it. */
const frozen = (place = (bodies, body) => bodies[body].mesh.positions) => ({
  name: "Frozen",
  setting: "none",
  create: async ({ bodies }) => ({ step() {}, positionsOf: (body) => place(bodies, body), dispose() {} }),
});

test.each([pliant(), rapier("converged FEM 1")])("$name gets the small beam right", async (engine) => {
  expect((await measure(engine, beam)).isRight).toBe(true);
});

test("Jolt's springs, given enough iterations, are about as stiff as the material", async () => {
  const { checks } = await measure(jolt(200), beam);
  expect(Math.abs(checks[0].error)).toBeLessThan(0.3);
});

test("an engine that does nothing shows as wrong", async () => {
  expect(describeResult(await measure(frozen(), beam))).toContain("sag -1 (wrong: limit 0.03)");
  expect((await measure(frozen(), stackScene())).isRight).toBe(false);
});

test("jellies that lie in one another show as wrong", async () => {
  const allInOnePlace = frozen((bodies) => bodies[0].mesh.positions);
  const { checks } = await measure(allInOnePlace, pileScene(1, 1));
  expect(checks[0]).toEqual({ name: "buried nodes", error: 6 * 5 * 27, limit: 0 });
});

test.each([
  [{ value: 21, atLeast: 20 }, "met"],
  [{ value: 19, atLeast: 20 }, "MISSED"],
  [{ value: Number.NaN, atMost: 3 }, "MISSED"],
  [{ value: 21, atLeast: 20, wrong: true }, "WRONG"],
])("%j is reported as %s", (figure, verdict) => {
  expect(
    formatFigure({ name: "ratio", detail: "", ...figure })
      .trim()
      .split(/ +/)
      .at(-1),
  ).toBe(verdict);
});
