// Makes every kernel that a test starts a checked one.
import { vi } from "vitest";

vi.mock("../../src/instantiate.ts", async (original) => ({
  ...(await original()),
  instantiate: (await import("./instantiate.ts")).instantiateChecked,
}));
