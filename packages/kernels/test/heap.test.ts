import fc from "fast-check";
import { expect, test } from "vitest";
import { Arena, Heap } from "../src/index.ts";

test("allocations are aligned, zeroed and apart, and keep their bytes through any frees and growth", () => {
  const action = fc.record({ bytes: fc.nat(200_000), frees: fc.boolean(), which: fc.nat() });
  fc.assert(
    fc.property(fc.array(action, { maxLength: 40 }), (actions) => {
      const heap = new Heap();
      const first = heap.allocate(1);
      heap.free(first);
      const live = [];
      const holds = ({ address, bytes }, value) => heap.u8.subarray(address, address + bytes).every((v) => v === value);
      for (const [index, { bytes, frees, which }] of actions.entries()) {
        if (frees && live.length > 0) heap.free(live.splice(which % live.length, 1)[0].address);
        const block = { address: heap.allocate(bytes), bytes, mark: index + 1 };
        expect([block.address % 16, holds(block, 0)]).toEqual([0, true]);
        heap.u8.fill(block.mark, block.address, block.address + bytes);
        live.push(block);
      }
      expect(live.every((block) => holds(block, block.mark))).toBe(true);
      for (const { address } of live) heap.free(address);
      expect([heap.used, heap.allocate(500_000)]).toEqual([0, first]);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test("an address cannot be freed twice", () => {
  const heap = new Heap();
  const address = heap.allocate(8);
  heap.free(address);
  expect(() => heap.free(address)).toThrow(/not allocated/);
});

test("a request that cannot be met names its size, and leaves the heap usable", () => {
  const arena = new Arena(new Heap());
  const address = arena.store(Float64Array.of(1.5));
  expect(() => arena.allocate(2 ** 33)).toThrow(/8192 MB more/);
  expect(arena.heap.f64[address / 8]).toBe(1.5);
  arena.dispose();
  expect(arena.heap.used).toBe(0);
});
