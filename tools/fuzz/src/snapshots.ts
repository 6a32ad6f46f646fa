// The sample is taken when this loads, since only a snapshot of the present solver has its warm state read.
import { restoreSnapshot, SnapshotError, step, takeSnapshot } from "@pliant/ecs";
import { checksum } from "../../../packages/ecs/src/snapshot/container.ts";
import { fillWorld, inWorld, OPTIONS } from "./snapshot-scene.ts";
import type { Target } from "./targets.ts";

const START = 24;

const sample = await inWorld((world, rigid) => {
  fillWorld(world, rigid);
  return Buffer.from(takeSnapshot(world, OPTIONS));
});
const header = sample.subarray(START, START + sample.readUInt32LE(12));
const arrays = sample.subarray(START + header.length);
const [, rapierStart, rapierSize] = JSON.parse(header.toString()).plugins.rapier.world.$;

/** Restores into a new world or over the sample's, and steps. A refusal must leave the world as it was. */
async function restoreAndStep(bytes: Uint8Array): Promise<void> {
  const refusal = await inWorld((world) => {
    if (checksum(bytes) % 2) restoreSnapshot(world, sample, OPTIONS);
    const before = takeSnapshot(world, OPTIONS);
    try {
      restoreSnapshot(world, bytes, OPTIONS);
    } catch (error) {
      if (!(error instanceof SnapshotError)) throw error;
      if (Buffer.compare(takeSnapshot(world, OPTIONS), before) !== 0) throw new Error("A refusal changed the world.");
      return error;
    }
    for (let frame = 0; frame < 3; frame++) step(world, 1 / 60);
    if (!world.components.Position.every((positions) => positions.every(Number.isFinite)))
      throw new Error("A position is not finite.");
    return undefined;
  });
  if (refusal) throw refusal;
}

/** With the right sizes and checksum, or no change would get past them. */
function sealed(json: Uint8Array, data: Uint8Array): Uint8Array {
  const bytes = Buffer.concat([sample.subarray(0, START), json, data]);
  bytes.writeUInt32LE(json.length, 12);
  bytes.writeUInt32LE(checksum(bytes), 20);
  return bytes;
}

/** Keeps the arrays in their places. Rapier's own bytes stay whole, since its reader is not ours and trusts them. */
function overlaid(changed: Uint8Array): Uint8Array {
  const data = Buffer.from(arrays);
  const first = Math.max(
    0,
    data.findIndex((byte, at) => byte !== changed[at]),
  );
  data.set(
    changed.length === data.length ? changed : changed.subarray(first, Math.min(first + 64, data.length)),
    changed.length === data.length ? 0 : first,
  );
  data.set(arrays.subarray(rapierStart, rapierStart + rapierSize), rapierStart);
  return data;
}

export const snapshotTargets: Target[] = [
  { name: "whole.snapshot", sample, read: restoreAndStep },
  { name: "header.snapshot", sample: header, read: (json) => restoreAndStep(sealed(json, arrays)) },
  { name: "arrays.snapshot", sample: arrays, read: (data) => restoreAndStep(sealed(header, overlaid(data))) },
];
