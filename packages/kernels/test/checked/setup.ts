// Makes the kernels that a test starts checked ones, except those that threads share.
import { vi } from "vitest";

vi.mock("../../src/instantiate.ts", async (importOriginal) => {
  const original = await importOriginal();
  const { startChecked } = await import("./checked-heap.ts");
  const { instrument } = await import("./instrument.ts");
  const compiled = new Map();
  return {
    ...original,
    instantiate(binary) {
      if (!compiled.has(binary)) compiled.set(binary, instrument(original.decode(binary)));
      return startChecked(compiled.get(binary));
    },
  };
});
