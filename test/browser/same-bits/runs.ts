// What runs both in Node and in the page.
import {
  addSoftBody,
  createSoftWorld,
  disposeWorld,
  getThreads,
  restoreSnapshot,
  step,
  takeSnapshot,
} from "@pliant/ecs";
import { boxMesh } from "@pliant/meshing";
import { act, emptyYard, FRAMES, fillYard, OPTIONS, observe, play } from "../../engine/snapshots/yard.ts";

export const MIDDLE = 47;

/** The whole run from nothing, with a snapshot in the middle. */
export async function fromStart() {
  const yard = await emptyYard();
  const names = fillYard(yard);
  act(yard, names, 0);
  const seen = play(yard, names, 0, MIDDLE);
  act(yard, names, MIDDLE);
  const snapshot = Array.from(takeSnapshot(yard.world, OPTIONS));
  seen.push(...play(yard, names, MIDDLE, FRAMES));
  yard.close();
  return { names, snapshot, seen };
}

export async function fromSnapshot({ names, snapshot }) {
  const yard = await emptyYard();
  restoreSnapshot(yard.world, Uint8Array.from(snapshot), OPTIONS);
  const seen = play(yard, names, MIDDLE, FRAMES);
  yard.close();
  return seen;
}

/** A body this large is solved on two levels, which have a set-up of their own. */
export async function largeBody(threads = 1) {
  const world = await createSoftWorld({ threads });
  const mesh = boxMesh({ size: [1, 1, 1], cells: [18, 18, 18] });
  addSoftBody(world, { mesh, material: { young: 1e5, poisson: 0.4, density: 1000 }, pinned: (x) => x < -0.49 });
  for (let frame = 0; frame < 3; frame++) step(world, 1 / 60);
  const result = { seen: observe({ world }), threads: getThreads(world) };
  disposeWorld(world);
  return result;
}
