import { CORNERS } from "./cell-types.ts";
import type { MeshDraft } from "./draft.ts";

function mix(node: number): number {
  const spread = Math.imul(node + 1, 0x9e3779b1);
  const folded = Math.imul(spread ^ (spread >>> 15), 0x85ebca6b);
  return folded ^ (folded >>> 13);
}

function haveSameCorners(draft: MeshDraft, a: number, b: number): boolean {
  if (draft.shapeOf(a) !== draft.shapeOf(b)) return false;
  const others = draft.cornersOf(b).toSorted();
  return draft
    .cornersOf(a)
    .toSorted()
    .every((node, i) => node === others[i]);
}

/** For each volume cell the first one on the same corners, in any order. Other cells get -1. */
export function firstOccurrences(draft: MeshDraft): Int32Array {
  const first = new Int32Array(draft.cellCount).fill(-1);
  const hashes = new Int32Array(draft.cellCount);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * draft.cellCount + 1))).fill(-1);
  const mask = slots.length - 1;
  const corners = draft.corners.values;
  for (let cell = 0; cell < first.length; cell++) {
    if (draft.dimensionOf(cell) < 3) continue;
    const start = draft.startOf(cell);
    for (let i = CORNERS[draft.shapeOf(cell)] - 1; i >= 0; i--) hashes[cell] += mix(corners[start + i]);
    let slot = hashes[cell] & mask;
    while (slots[slot] >= 0 && !(hashes[slots[slot]] === hashes[cell] && haveSameCorners(draft, slots[slot], cell))) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] < 0) slots[slot] = cell;
    first[cell] = slots[slot];
  }
  return first;
}
