import { disposeWorld, getBounds, getVolume } from "@pliant/ecs";
import { describe, expect, onTestFinished, test } from "vitest";
import { cake, checkpoint, cherries, crate, goal, mould } from "../src/levels/pieces.ts";
import { FIRM, GRAVITY } from "../src/rules/tuning.ts";
import { openLevel } from "./session.ts";

async function open(pieces, start = [0, 0]) {
  const session = await openLevel({ id: "", name: "", theme: "vanilla", start, cocoa: -3, pieces, hints: [] });
  const { game, play } = session;
  onTestFinished(() => disposeWorld(game));
  const hold = (seconds, ...keys) => {
    let highest = -Infinity;
    play(seconds, ({ y }) => {
      highest = Math.max(highest, y);
      return keys;
    });
    return highest;
  };
  const poseOf = (kind) => game.components.Pose[game.components.Piece.findIndex((piece) => piece?.kind === kind)];
  return { ...session, hold, poseOf };
}

const floor = cake(-20, 20, 0);

test("a jelly slumps as it melts, keeps its volume, and stands up again", async () => {
  const { game, hold } = await open([floor]);
  const height = () => getBounds(game, game.player.body).max[1];
  const volume = getVolume(game, game.player.body);
  hold(2, "ArrowDown");
  expect(height()).toBeLessThan(0.65);
  expect(getVolume(game, game.player.body) / volume).toBeGreaterThan(0.9);
  hold(2.5);
  expect(height()).toBeGreaterThan(0.85);
});

test("a jump rises by v² / 2g, and cannot be repeated in the air", async () => {
  const { game, cues, hold } = await open([floor]);
  hold(3);
  const [, rest] = game.player.position;
  const rise = hold(0.7, "Space") - rest;
  expect(rise / (FIRM.jump ** 2 / (2 * GRAVITY))).toBeCloseTo(1, 0.5);
  expect(cues.filter(({ type }) => type === "jump")).toHaveLength(1);
});

test("a tap of jump at any moment of a landing's bounce is heeded", async () => {
  for (const delay of [0.1, 0.2, 0.3, 0.4, 0.5]) {
    // It starts a metre above its start, so this is a fall of 1.9 m, as from a jump.
    const { cues, hold } = await open([floor], [0, 0.9]);
    hold(Math.sqrt((2 * 1.9) / GRAVITY) + delay);
    hold(1 / 60, "Space");
    hold(0.6);
    expect(
      cues.filter(({ type }) => type === "jump"),
      `${delay} s after landing`,
    ).toHaveLength(1);
  }
});

test("holding jump bounces higher on a trampoline than on cake", async () => {
  const onCake = (await open([floor])).hold(6, "Space");
  const onRubber = (await open([{ kind: "trampoline", at: [-2.25, 0], length: 4.5 }])).hold(6, "Space");
  expect(onRubber).toBeGreaterThan(onCake + 0.7);
});

test("a firm jelly shoves a heavy crate that a soft one hardly moves", async () => {
  const shove = async (...keys) => {
    const { hold, poseOf } = await open([floor, crate(1.6, 0, 1.5, 750)]);
    hold(1, ...keys);
    hold(3, "ArrowRight", ...keys);
    return poseOf("crate")[0] - 1.6;
  };
  expect(await shove()).toBeGreaterThan(4);
  expect(await shove("ArrowDown")).toBeLessThan(1);
});

test("a see-saw tips towards the jelly, and a bridge sags under it", async () => {
  const plank = await open([{ kind: "see-saw", at: [-1.5, 0], length: 7, rest: 0 }]);
  plank.hold(1.2);
  expect(2 * Math.asin(plank.poseOf("see-saw")[5])).toBeLessThan(-0.1);
  const bridge = await open([{ kind: "bridge", at: [-5, 0], length: 10 }]);
  bridge.hold(3);
  expect(bridge.game.player.position[1]).toBeLessThan(-0.3);
  expect(bridge.game.player.mishap).toBeUndefined();
});

test.each([1.2, 1.25])(
  "a jelly that has oozed down between a mould and a wall, from x = %s, can climb out",
  async (x) => {
    const { game, hold } = await open([floor, mould(0, 0, 2.8, 2.4, "berry"), cake(1.6, 40, 3.3)], [x, 2]);
    hold(2.5, "ArrowDown");
    expect(game.player.position[1]).toBeLessThan(1);
    hold(5, "ArrowRight", "Space");
    expect(game.player.position[0]).toBeGreaterThan(2);
    expect(game.player.position[1]).toBeGreaterThan(3.3);
  },
);

describe.each([
  ["press", [floor, { kind: "press", at: [0, 0], width: 12, phase: 0 }], [0, 0]],
  ["fall", [floor], [0, 9]],
])("a %s", (cause, pieces, start) => {
  test("bursts a firm jelly", async () => {
    const { game, hold } = await open(pieces, start);
    hold(2);
    expect(game.player.mishap?.cause).toBe(cause);
  });

  test("leaves a soft one whole", async () => {
    const { game, hold } = await open(pieces, start);
    const volume = getVolume(game, game.player.body);
    hold(2.9, "ArrowDown");
    expect(game.player.mishap).toBeUndefined();
    expect(getVolume(game, game.player.body) / volume).toBeGreaterThan(0.85);
  });
});

test("after the cocoa, the jelly returns to its checkpoint with its cherries, and crates ahead go home", async () => {
  const { game, play, hold, poseOf } = await open([
    cake(-2, 9, 0),
    checkpoint(3, 0),
    ...cherries([2, 0.5], [2, 6]),
    crate(6, 0, 1, 30),
  ]);
  play(3.5, () => (game.player.mishap ? [] : ["ArrowRight"]));
  hold(2);
  expect(game.player.mishap?.cause).toBe("cocoa");
  expect(game.player.position[0]).toBeCloseTo(3, 0);
  expect(game.player.position[1]).toBeGreaterThan(0);
  expect(game.cherries).toBe(1);
  expect(poseOf("crate")[0]).toBeCloseTo(6, 1);
  expect(poseOf("crate")[1]).toBeCloseTo(0.5, 1);
});

test("giving up before any checkpoint returns to the start", async () => {
  const { game, hold } = await open([floor]);
  hold(1.5, "ArrowLeft");
  expect(game.player.position[0]).toBeLessThan(-4);
  game.player.givesUp = true;
  hold(1.5);
  expect(game.player.position[0]).toBeCloseTo(0, 0);
});

test("the goal cannot be jumped over", async () => {
  const { game, hold } = await open([floor, goal(4, 0)]);
  hold(3, "ArrowRight", "Space");
  expect(game.finishTime).toBe(game.time);
  expect(game.player.position[0]).toBeLessThan(4);
});
