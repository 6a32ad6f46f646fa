import { arcTangent, cubeRoot, logarithm } from "@pliant/linalg";
import { expect, test } from "vitest";

const positives = Array.from({ length: 2000 }, (_, n) => [
  Math.exp(0.72 * n - 740),
  0.5 + n / 1300,
  1 + (n - 999.5) * 1e-12,
]).flat();
const worstError = (pairs) => Math.max(...pairs.map(([got, wanted]) => Math.abs(got / wanted - 1) || 0));

test("logarithm and cubeRoot agree with the engine's own to a few units in the last place", () => {
  expect(worstError(positives.map((x) => [logarithm(x), Math.log(x)]))).toBeLessThan(1e-15);
  expect(worstError(positives.map((x) => [cubeRoot(-x), Math.cbrt(-x)]))).toBeLessThan(1e-15);
  expect(positives.every((x) => Number.isFinite(logarithm(x) + cubeRoot(x)))).toBe(true);
});

test("they are exact at 1, and at the ends of their ranges", () => {
  const special = [1, 0, Infinity, -1, Number.NaN];
  expect(special.map(logarithm)).toEqual(special.map(Math.log));
  expect([...special, 8, 27].map(cubeRoot)).toEqual([...special, 2, 3]);
});

test("arcTangent gives the angle of a point in every quadrant", () => {
  const points = Array.from({ length: 1000 }, (_, n) => [3 * Math.sin(n), 2 * Math.cos(n)]);
  for (const [y, x] of [...points, [0, -1], [1, 0], [-1, 0], [0, 0], [1e-9, 1]])
    expect(Math.abs(arcTangent(y, x) - Math.atan2(y, x))).toBeLessThanOrEqual(1e-15 * Math.abs(Math.atan2(y, x)));
});
