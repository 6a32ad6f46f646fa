import { Heap } from "@pliant/kernels";
import { describe, expect, test } from "vitest";
import { buildRestSystem, planRestSystem } from "../src/realtime/rest-system/index.ts";
import {
  apply,
  applyPadded,
  build,
  dot,
  energyError,
  finish,
  grid,
  kernels,
  noise,
  problem,
  random,
} from "./rest-system/problems.ts";
import { referenceCycle } from "./rest-system/reference-cycle.ts";

describe("the direct solve", () => {
  const cases = [1e3, 1e7, 2e11].flatMap((young) =>
    [0.002, 2].flatMap((cell) =>
      [0, 0.499].flatMap((poisson) => [true, false].map((clamped) => ({ young, cell, poisson, clamped }))),
    ),
  );
  test.each(cases)("inverts A at E $young, ν $poisson, cells of $cell m, clamped: $clamped", (given) => {
    const body = problem(grid([5, 3, 3], { cell: given.cell, jitter: 0.2 }), { ...given, young: () => given.young });
    const system = build(body);
    expect(system.exact).toBe(true);
    expect(energyError(body, system, noise(body))).toBeLessThan(given.clamped ? 1e-3 : 1e-2);
  });

  test.each([
    ["one cube", grid([1, 1, 1]), {}],
    ["separate parts", grid([9, 2, 2], { keep: (i) => i % 3 !== 2 }), {}],
    ["parts that meet at edges", grid([4, 4, 1], { keep: (i, j) => (i + j) % 2 === 0 }), {}],
    ["slivers", grid([4, 4, 2], { flatten: 1e-3, jitter: 0.1 }), {}],
    ["steel in jelly", grid([8, 3, 3]), { young: (x) => (x > 0 ? 2e11 : 1e5) }],
    ["a beam of 5,184 tets", grid([24, 6, 6]), { young: () => 1e9, poisson: 0.49 }],
  ])("inverts A for %s", (_, mesh, material) => {
    const body = problem(mesh, material);
    expect([...body.plan.order].sort((a, b) => a - b)).toEqual([...body.plan.order.keys()]);
    expect(energyError(body, build(body), noise(body))).toBeLessThan(1e-3);
  });

  test("keeps the bending of a long steel rod", () => {
    const mesh = grid([100, 1, 1], { cell: 0.001 });
    const body = problem(mesh, { young: () => 2e11, poisson: 0.3 });
    const load = body.field(() => [0, -1, 0]);
    const sag = apply(build(body), load);
    // At the solution, the load's work is twice the stored energy.
    expect(dot(sag, body.multiply(sag)) / dot(sag, load)).toBeCloseTo(1, 2);
  });

  test("pinned nodes and the fourth lane come out as 0, whatever they held", () => {
    const body = problem(grid([4, 2, 2]));
    const isZero = (i) => i % 4 === 3 || body.coefficients.pinned[i >> 2] === 1;
    const result = applyPadded(
      build(body),
      new Float32Array(4 * body.count).map((_, i) => (isZero(i) ? NaN : 1)),
    );
    expect(result.every((value, i) => (isZero(i) ? value === 0 : Math.abs(value) > 0))).toBe(true);
  });

  test("the diagonal is a third of each block's trace", () => {
    const body = problem(grid([2, 2, 1], { jitter: 0.2 }), { clamped: false });
    const entry = (i) => body.multiply(new Float64Array(3 * body.count).with(i, 1))[i];
    for (const [node, value] of build(body).diagonal.entries()) {
      expect((3 * value) / (entry(3 * node) + entry(3 * node + 1) + entry(3 * node + 2))).toBeCloseTo(1, 6);
    }
  });
});

describe("the two-level cycle", () => {
  const BEAM = [32, 10, 10];

  /** The part of the error's energy that a cycle leaves, once cycles have singled out the slowest error. */
  function contraction(body, system) {
    let error = noise(body);
    let ratio = 0;
    for (let cycle = 0; cycle < 12; cycle++) {
      const force = body.multiply(error);
      const scale = 1 / Math.sqrt(dot(error, force));
      const next = apply(system, force).map((value, i) => error[i] - value);
      ratio = dot(next, force) * scale ** 2;
      // A negative ratio would mean an eigenvalue of P A above 1.
      expect(ratio).toBeGreaterThan(0);
      error = next.map((value) => value * scale);
    }
    return ratio;
  }

  test("agrees with plain float64", () => {
    const body = problem(grid([12, 12, 12], { jitter: 0.15 }), { young: (x, y) => 1e8 * (2 + x - y) });
    const system = build(body);
    expect(system.exact).toBe(false);
    const load = noise(body);
    const expected = referenceCycle(body, load);
    const error = apply(system, load).map((value, i) => value - expected[i]);
    expect(Math.sqrt(dot(error, body.multiply(error)) / dot(expected, load))).toBeLessThan(1e-4);
  });

  test.each([
    [1e7, 0.4, 3, 0.002],
    [1e9, 0.49, 12, 0.02],
  ])(
    "at E %d and ν %d, has a condition below %d and loses under %d of a cantilever's sag",
    (young, poisson, condition, lost) => {
      const body = problem(grid(BEAM, { cell: 0.025 }), { young: () => young, poisson });
      const system = build(body);
      expect(system.exact).toBe(false);
      expect(1 / (1 - contraction(body, system))).toBeLessThan(condition);
      const load = body.field(() => [0, -1, 0]);
      const sag = apply(system, load);
      const force = body.multiply(sag);
      const correction = apply(
        system,
        load.map((value, i) => value - force[i]),
      );
      expect(Math.abs(dot(correction, load) / dot(sag, load))).toBeLessThan(lost);
    },
  );

  test.each([
    ["a free body", grid([13, 13, 13], { jitter: 0.2 }), { clamped: false, young: () => 1e8 }],
    [
      "a comb with a loose cube",
      grid([22, 14, 14], { keep: (i, j, k) => i < 14 || (i < 20 ? j % 3 < 1 : i > 20 && j + k < 1) }),
      { young: () => 1e9 },
    ],
    ["a very soft body", grid([13, 13, 13], { cell: 0.7 }), { young: () => 1e3 }],
  ])("converges on %s", (_, mesh, material) => {
    const body = problem(mesh, material);
    const system = build(body);
    expect(system.exact).toBe(false);
    const [a, b] = [noise(body), noise(body, random(5))];
    expect(dot(a, apply(system, b)) / dot(b, apply(system, a))).toBeCloseTo(1, 3);
    expect(energyError(body, system, a)).toBeLessThan(0.2);
    expect(contraction(body, system)).toBeLessThan(0.9);
  });

  test("holds for a small free body of steel", () => {
    const body = problem(grid([13, 13, 13], { cell: 0.001 }), { clamped: false, young: () => 2e11, poisson: 0.499 });
    expect(energyError(body, build(body), noise(body))).toBeLessThan(0.2);
  });

  test("pins may cover whole aggregates, and come out as 0", () => {
    const body = problem({ ...grid([13, 13, 13]), left: 0.05 });
    const isZero = (i) => i % 4 === 3 || body.coefficients.pinned[i >> 2] === 1;
    const system = build(body);
    const result = applyPadded(
      system,
      new Float32Array(4 * body.count).map((_, i) => (isZero(i) ? NaN : 1)),
    );
    expect(result.every((value, i) => (isZero(i) ? value === 0 : Math.abs(value) > 0))).toBe(true);
    expect(contraction(body, system)).toBeLessThan(0.7);
  });
});

describe.each([[[24, 6, 6]], [[32, 8, 8]], [[13, 13, 13]]])("building for a grid of %j", (cells) => {
  const mesh = grid(cells);
  const { coefficients } = problem(mesh);
  const { heap } = kernels;

  test("stays under 1.5 KB a tet, and frees all of it", () => {
    const before = heap.used;
    const plan = planRestSystem(kernels, mesh.positions, mesh.tets);
    const building = buildRestSystem(kernels, plan, coefficients);
    const used = [];
    let slice = building.next();
    for (; !slice.done; slice = building.next()) used.push(heap.used - before);
    expect(used.length).toBeGreaterThan(5);
    expect(Math.max(...used) / (mesh.tets.length / 4)).toBeLessThan(1500);
    plan.dispose();
    slice.value.dispose();
    expect(heap.used).toBe(before);
  });

  test("frees everything when abandoned", () => {
    const plan = planRestSystem(kernels, mesh.positions, mesh.tets);
    const before = heap.used;
    for (const slices of [0, 1, 5]) {
      const building = buildRestSystem(kernels, plan, coefficients);
      for (let slice = 0; slice < slices; slice++) building.next();
      building.return();
      expect(heap.used).toBe(before);
    }
  });

  test("frees everything when memory runs out", () => {
    const small = {
      heap: new Heap(new WebAssembly.Memory({ initial: 4, maximum: Math.ceil(mesh.tets.length / 2000) })),
    };
    const plan = planRestSystem(small, mesh.positions, mesh.tets);
    const before = small.heap.used;
    expect(() => finish(buildRestSystem(small, plan, coefficients))).toThrow(/Out of WebAssembly memory/);
    expect(small.heap.used).toBe(before);
  });
});
