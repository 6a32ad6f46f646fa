import { babylonPlugin, getClock } from "@pliant/babylon";
import { addPlugin, createSoftWorld, isSleeping, setVelocity, step, teleport } from "@pliant/ecs";
import { expect, test, vi } from "vitest";
import { setUp, worldPoints } from "./setup.ts";

const meanX = (mesh) => worldPoints(mesh).reduce((sum, { x }, _, all) => sum + x / all.length, 0);

test.each([24, 60, 75, 144])("at %i frames a second, a second is 60 steps and motion is even", async (rate) => {
  const { world, frames, softCube } = await setUp({ gravity: 0, floor: false });
  const soft = await softCube();
  setVelocity(world, soft.entity, [3, 0, 0]);
  frames(rate, 1 / rate);
  expect(getClock(world).steps).toBe(60);
  for (let frame = 0; frame < 20; frame++) {
    const before = meanX(soft.node);
    frames(1, 1 / rate);
    expect(meanX(soft.node) - before).toBeCloseTo(3 / rate, 4);
    expect(getClock(world).time).toBeCloseTo(1 + (frame + 1) / rate, 5);
  }
});

test("a minute in a hidden tab costs one bounded frame, and leaves no debt", async () => {
  const { world, frames } = await setUp();
  frames(1, 60);
  expect(getClock(world).steps).toBe(4);
  frames(10);
  expect(getClock(world).steps).toBe(14);
});

test("steps that are slower than real time are taken one to a frame", async () => {
  const { world, frames } = await setUp({ clock: { budget: undefined } });
  let now = 0;
  const timer = vi.spyOn(performance, "now").mockImplementation(() => now);
  addPlugin(world, { name: "slow", systems: { forces: () => (now += 30) } });
  frames(5, 0.1);
  timer.mockRestore();
  expect(getClock(world).steps).toBe(5);
  expect(getClock(world).stepDuration).toBeCloseTo(0.03);
});

test("the clock slows and pauses, and a step by hand is drawn in full", async () => {
  const { world, frames, softCube } = await setUp({ gravity: 0, floor: false });
  const soft = await softCube();
  const clock = getClock(world);
  clock.speed = 0.25;
  frames(40);
  clock.paused = true;
  frames(40);
  expect(clock.steps).toBe(10);
  setVelocity(world, soft.entity, [1, 0, 0]);
  step(world, 0.1);
  frames(1);
  expect(meanX(soft.node)).toBeCloseTo(0.1, 4);
});

test("a teleport is never drawn half way", async () => {
  const { world, frames, softCube } = await setUp({ gravity: 0, floor: false });
  const soft = await softCube();
  for (let x = 10; x < 80; x += 10) {
    teleport(world, soft.entity, { position: [x, 0, 0] });
    frames(1, 1 / 144);
    expect(meanX(soft.node)).toBeCloseTo(x, 3);
  }
});

test("a body at rest uploads nothing", async () => {
  const { world, frames, softCube } = await setUp();
  const soft = await softCube(0.25);
  frames(900);
  expect(isSleeping(world, soft.entity)).toBe(true);
  const upload = vi.spyOn(soft.meshes[0], "updateVerticesData");
  frames(10);
  expect(upload.mock.calls.length).toBe(0);
});

test("bad input names the cause", async () => {
  const { scene, world } = await setUp();
  expect(() => babylonPlugin(undefined)).toThrow(/live Babylon scene/);
  expect(() => babylonPlugin(scene, { timeStep: 16 })).toThrow(/timeStep .* got 16/);
  expect(() => babylonPlugin(scene, { maxSteps: 0 })).toThrow(/maxSteps/);
  expect(() => (getClock(world).speed = NaN)).toThrow(/speed/);
  const bare = await createSoftWorld();
  expect(() => getClock(bare)).toThrow(/no Babylon plugin/);
});
