import {
  cofactor3x3,
  multiply3x3,
  multiplyTranspose3x3,
  polarRotation,
  signedSvd,
  transposeMultiply3x3,
} from "@pliant/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const near = (values) => Array.from(values, (value) => expect.closeTo(value, 11));
// Few distinct entries make many matrices singular, or give them equal singular values.
const entries = [fc.integer({ min: -1, max: 1 }), fc.integer({ min: -3000, max: 3000 }).map((n) => n / 1000)];
const matrices = fc.oneof(...entries.map((entry) => fc.array(entry, { minLength: 9, maxLength: 9 })));
const forMatrices = (check) =>
  fc.assert(
    fc.property(matrices, (m) => void check(Float64Array.from(m))),
    { seed: 1, numRuns: 600, examples: [[IDENTITY], [IDENTITY.map(() => 0)], [IDENTITY.map(() => 1)]] },
  );

function product(multiply, a, b) {
  const out = new Float64Array(9);
  multiply(a, b, out);
  return out;
}

function expectRotation(m) {
  expect(Array.from(product(transposeMultiply3x3, m, m))).toEqual(near(IDENTITY));
  expect(cofactor3x3(m, new Float64Array(9))).toBeCloseTo(1, 11);
}

function svd(m) {
  const [u, values, v] = [9, 3, 9].map((length) => new Float64Array(length));
  signedSvd(m, u, values, v);
  return { u, values, v };
}

test("the signed SVD is two rotations and falling values", () =>
  forMatrices((m) => {
    const { u, values, v } = svd(m);
    expectRotation(u);
    expectRotation(v);
    expect(values[0] + 1e-12 >= values[1] && values[1] + 1e-12 >= Math.abs(values[2])).toBe(true);
    const scaled = product(
      multiply3x3,
      u,
      IDENTITY.map((entry, i) => entry * values[i % 3]),
    );
    expect(Array.from(product(multiplyTranspose3x3, scaled, v))).toEqual(near(m));
  }));

test("the polar rotation is the closest one", () =>
  forMatrices((m) => {
    const rotation = new Float64Array(9);
    polarRotation(m, rotation);
    expectRotation(rotation);
    const { values } = svd(m);
    expect(m.reduce((sum, entry, i) => sum + entry * rotation[i], 0)).toBeCloseTo(
      values[0] + values[1] + values[2],
      11,
    );
  }));
