import { restoreSnapshot, step, takeSnapshot } from "@pliant/ecs";
import { expect, test } from "vitest";
import { expectClose, setUp, worldPoints } from "../../../packages/babylon/test/setup.ts";

test("a Babylon mesh is drawn where its body is rolled back to, and one that was made since is disposed of", async () => {
  const { world, frames, softCube } = await setUp();
  const { node } = await softCube(0.6);
  frames(5);
  step(world, 1 / 60);
  const snapshot = takeSnapshot(world);
  frames(12);
  const drawn = worldPoints(node);
  const later = await softCube(3);
  frames(20);
  restoreSnapshot(world, snapshot);
  frames(12);
  expectClose(worldPoints(node), drawn, 1e-6);
  expect([node.isDisposed(), later.node.isDisposed()]).toEqual([false, true]);
});
