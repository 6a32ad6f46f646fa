import { disposeWorld } from "@pliant/ecs";
import { describe, expect, onTestFinished, test } from "vitest";
import { firstWobble } from "../src/levels/first-wobble.ts";
import { LEVELS } from "../src/levels/levels.ts";
import { pressingMatters } from "../src/levels/pressing-matters.ts";
import { chooseKeys } from "./scripted-player.ts";
import { openLevel } from "./session.ts";

async function open(level) {
  const session = await openLevel(level);
  onTestFinished(() => disposeWorld(session.game));
  return session;
}

const firmOnly = (level) => (sight) => chooseKeys(level, sight).filter((key) => key !== "ArrowDown");

describe.each(LEVELS)("$name", (level) => {
  test("a scripted player finishes it with the keyboard", async () => {
    const { game, cues, play } = await open(level);
    play(60, (sight) => chooseKeys(level, sight));
    expect(game.finishTime, `stuck at ${game.player.position}`).toBeGreaterThan(8);
    expect(cues.filter(({ type }) => type === "finish")).toHaveLength(1);
    expect(game.cherries).toBeGreaterThan(0);
  });

  test("a player who gives no input stays at the start, and does not finish", async () => {
    const { game, play } = await open(level);
    play(10, () => []);
    expect(game.finishTime).toBeUndefined();
    expect(game.player.mishap).toBeUndefined();
    expect(Math.abs(game.player.position[0] - level.start[0])).toBeLessThan(0.5);
  });
});

describe("a firm jelly cannot finish a level that is about softness", () => {
  test("it sticks at the first gap of First Wobble", async () => {
    const { game, play } = await open(firstWobble);
    play(15, firmOnly(firstWobble));
    expect(game.finishTime).toBeUndefined();
    expect(game.player.position[0]).toBeGreaterThan(18);
    expect(game.player.position[0]).toBeLessThan(20);
  });

  test("nor does it get over or under that gap by bouncing", async () => {
    const { game, play } = await open({ ...firstWobble, start: [9, 0.9] });
    play(12, () => ["ArrowRight", "Space"]);
    expect(game.player.position[0]).toBeGreaterThan(16);
    expect(game.player.position[0]).toBeLessThan(20);
  });

  test("it bursts again and again in Pressing Matters", async () => {
    const { game, cues, play } = await open(pressingMatters);
    play(25, firmOnly(pressingMatters));
    expect(game.finishTime).toBeUndefined();
    expect(cues.filter(({ type }) => type === "burst").length).toBeGreaterThan(2);
  });

  test.each([0, 0.5, 1, 1.5, 2])(
    "it neither outruns nor rides the long press, setting off after %s s",
    async (wait) => {
      for (const keys of [["ArrowRight"], ["ArrowRight", "Space"]]) {
        const { game, play } = await open({ ...pressingMatters, start: [52, 0] });
        play(wait, () => []);
        play(4.5, () => (game.player.mishap ? [] : keys));
        expect(game.player.mishap?.cause).toBe("press");
      }
    },
  );
});
