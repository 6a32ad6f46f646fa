import { Heap, PairRecord, Task } from "@pliant/kernels";
import { expect, test } from "vitest";
import { NarrowPhase } from "../src/narrow-phase.ts";

test("a pair has room for all of its contacts, though each search finds more than the last", () => {
  const heap = new Heap();
  const record = new PairRecord(heap, heap.allocate(PairRecord.size));
  const found = [4, 14, 40, 40];
  const detect = () => (record.count = found.shift());
  const functions = { detect, forEach: (task) => task === Task.Detect && detect() };
  const part = { record: { triangleCount: 1 } };
  const pair = { record, body: { part }, other: part, refresh() {}, reserve: (count) => (record.capacity = count) };
  new NarrowPhase({ heap, functions }).detect({ items: [pair], length: 1 }, 1 / 60);
  expect(record.count).toBe(40);
  expect(record.capacity).toBeGreaterThanOrEqual(40);
});
