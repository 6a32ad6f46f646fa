import { contactAccess, getContacts, isSleeping, restoreSnapshot, takeSnapshot } from "@pliant/ecs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { act, emptyYard, FRAMES, fillYard, OPTIONS, observe, play } from "./yard.ts";

// One run, with a snapshot after each frame's input, when writes are still waiting to be taken up.
const original = await emptyYard();
const names = fillYard(original);
const [snapshots, before, after] = [[], [], []];
const met = new Set();

beforeAll(() => {
  const { world } = original;
  for (let frame = 0; frame < FRAMES; frame++) {
    act(original, names, frame);
    snapshots.push(takeSnapshot(world, OPTIONS));
    before.push(observe(original));
    after.push(...play(original, names, frame, frame + 1));
    if (isSleeping(world, names.upper)) met.add("sleep");
    else if (met.has("sleep")) met.add("waking");
    if (getContacts(world, names.worm).some(({ other }) => other === names.worm)) met.add("self-collision");
    if (getContacts(world, names.implicit).length > 0) met.add("float64 contact");
    for (const { type } of world.events) met.add(type);
  }
});
afterAll(original.close);

async function freshYard() {
  const yard = await emptyYard();
  onTestFinished(yard.close);
  return yard;
}

test("the run has all that a snapshot must hold", () => {
  const wanted = ["sleep", "waking", "self-collision", "float64 contact", "sensor-exit", "contact-end"];
  expect([...met]).toEqual(expect.arrayContaining(wanted));
});

test("taking snapshots does not change a run", async () => {
  const yard = await freshYard();
  fillYard(yard);
  act(yard, names, 0);
  expect(play(yard, names, 0, FRAMES)).toEqual(after);
});

test.each([0, 12, 27, 58, 75, 84, 93])("a new world goes on bit for bit from frame %s", async (frame) => {
  const yard = await freshYard();
  expect(restoreSnapshot(yard.world, snapshots[frame], OPTIONS)).toEqual({ exact: true });
  expect(observe(yard)).toEqual(before[frame]);
  const end = Math.min(FRAMES, frame + 30);
  expect(play(yard, names, frame, end)).toEqual(after.slice(frame, end));
});

test("one world goes on bit for bit from every frame, in any order, and its memory does not grow", async () => {
  const yard = await freshYard();
  const { heap } = contactAccess(yard.world).solver.kernels;
  const used = [];
  for (let turn = 0; turn < FRAMES; turn++) {
    const frame = (37 * turn) % FRAMES;
    const end = Math.min(FRAMES, frame + 3);
    restoreSnapshot(yard.world, snapshots[frame], OPTIONS);
    expect(observe(yard), `frame ${frame}`).toEqual(before[frame]);
    expect(play(yard, names, frame, end), `from frame ${frame}`).toEqual(after.slice(frame, end));
    if (turn % 50 !== 9) continue;
    restoreSnapshot(yard.world, snapshots[5], OPTIONS);
    used.push(heap.used);
  }
  expect(used[2]).toBe(used[1]);
});
