import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";

const { REFERENCE_DIR } = process.env;
const folder = REFERENCE_DIR ? resolve(REFERENCE_DIR) : fileURLToPath(new URL("data", import.meta.url));

export const readReference = (name) => JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8"));

/** The error is the largest absolute difference over the largest absolute reference entry. */
export function expectClose(actual, expected, tolerance = 1e-9, label = "") {
  expect(actual.length, `${label} length`).toBe(expected.length);
  let difference = 0;
  let scale = 0;
  for (let i = 0; i < expected.length; i++) {
    difference = Math.max(difference, Math.abs(actual[i] - expected[i]));
    scale = Math.max(scale, Math.abs(expected[i]));
  }
  expect(difference / (scale || 1), label).toBeLessThanOrEqual(tolerance);
}
