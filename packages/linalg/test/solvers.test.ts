import {
  analyzeCholesky,
  cloneMatrix,
  conjugateGradient,
  createBlockSparseMatrix,
  findBlock,
  lowestEigenpairs,
  multiplyVector,
  SparseCholesky,
} from "@pliant/linalg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const norm = (vector) => Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
const distance = (a, b) => norm(a.map((value, i) => value - b[i]));
const wave = (length) => new Float64Array(length).map((_, i) => Math.sin(i * i + 1));

/** Springs along `edges`, each with a row-major 3×3 stiffness, and `shift` on the diagonal. */
function springs(count, edges, stiffness, shift = 0) {
  const matrix = createBlockSparseMatrix(count, edges.flat(), 2);
  const add = (row, column, block, sign) => {
    for (let i = 0; i < 9; i++) matrix.values[9 * findBlock(matrix, row, column) + i] += sign * block[i];
  };
  for (const [a, b] of edges) {
    for (const row of [a, b])
      for (const column of [a, b]) if (a !== b) add(row, column, stiffness(a, b), row === column ? 1 : -1);
  }
  for (let node = 0; node < count; node++) add(node, node, IDENTITY, shift);
  return matrix;
}
const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];
const outer = (d) => d.flatMap((a) => d.map((b) => a * b));

/** A braced lattice of bars, which has exactly six rigid modes. */
function truss([nx, ny, nz], shift = 0) {
  const points = Array.from({ length: nx * ny * nz }, (_, i) => [
    i % nx,
    Math.floor(i / nx) % ny,
    Math.floor(i / nx / ny),
  ]);
  const edges = points.flatMap(([x, y, z], node) =>
    [1, 2, 3, 4, 5, 6, 7]
      .filter((step) => x + (step & 1) < nx && y + ((step >> 1) & 1) < ny && z + (step >> 2) < nz)
      .map((step) => [node, node + (step & 1) + nx * (((step >> 1) & 1) + ny * (step >> 2))]),
  );
  const matrix = springs(points.length, edges, (a, b) => outer(points[a].map((x, i) => x - points[b][i])), shift);
  const wall = Uint8Array.from(points.flatMap(([x]) => [x === 0, x === 0, x === 0]));
  return { matrix, positions: points.flat(), wall };
}

/** Each axis of a free chain of n unit springs has the eigenvalues 4 sin²(πk / 2n). */
const chain = (count, shift = 0) =>
  springs(
    count,
    Array.from({ length: count - 1 }, (_, i) => [i, i + 1]),
    () => IDENTITY,
    shift,
  );
const chainValue = (count, index) => 4 * Math.sin((Math.PI * Math.floor(index / 3)) / (2 * count)) ** 2;

describe("SparseCholesky", () => {
  test("solves on any graph with any fixed unknowns", () => {
    const graphs = fc.integer({ min: 1, max: 60 }).chain((count) =>
      fc.record({
        edges: fc.array(fc.tuple(fc.nat(count - 1), fc.nat(count - 1)), { maxLength: 4 * count, size: "max" }),
        fixed: fc.uint8Array({ min: 0, max: 4, minLength: 3 * count, maxLength: 3 * count }),
        positions: fc.option(fc.array(fc.nat(3), { minLength: 3 * count, maxLength: 3 * count }), { nil: undefined }),
      }),
    );
    fc.assert(
      fc.property(graphs, ({ edges, fixed: draws, positions }) => {
        const fixed = draws.map((draw) => +(draw === 0));
        const matrix = springs(fixed.length / 3, edges, (a, b) => outer([Math.sin(a), Math.cos(b), 1]), 0.1);
        const x = wave(fixed.length).map((value, i) => (fixed[i] ? 0 : value));
        const rhs = multiplyVector(matrix, x).map((value, i) => (fixed[i] ? NaN : value));
        const solver = new SparseCholesky(matrix, { positions });
        expect(solver.factor(matrix, { fixed }).positiveDefinite).toBe(true);
        expect(distance(solver.solve(rhs, rhs), x)).toBeLessThan(1e-11);
      }),
      { numRuns: 300 },
    );
  });

  test("solves an indefinite system, and counts its negative eigenvalues", () => {
    const matrix = chain(40, -(chainValue(40, 12) + chainValue(40, 15)) / 2);
    const solver = new SparseCholesky(matrix);
    expect(solver.factor(matrix)).toEqual({ positiveDefinite: false, negativePivots: 15, zeroPivots: 0 });
    expect(distance(solver.solve(multiplyVector(matrix, wave(120))), wave(120))).toBeLessThan(1e-9);
  });

  test.each([[[3, 3, 3]], [[25, 7, 7]], [[60, 2, 2]]])(
    "finds the six rigid modes of a free %j truss, and balances a load",
    (size) => {
      const { matrix, positions } = truss(size);
      const solver = new SparseCholesky(matrix, { positions });
      expect(solver.factor(matrix)).toEqual({ positiveDefinite: false, negativePivots: 0, zeroPivots: 6 });
      const load = multiplyVector(matrix, wave(positions.length));
      expect(distance(multiplyVector(matrix, solver.solve(load)), load)).toBeLessThan(1e-8 * norm(load));
    },
  );

  test("refuses bad input by name, and keeps its factor", () => {
    const matrix = chain(5, 1);
    const solver = new SparseCholesky(matrix);
    expect(() => solver.solve(wave(15))).toThrow(/Call factor first/);
    solver.factor(matrix);
    const broken = cloneMatrix(matrix);
    broken.values[9 * findBlock(matrix, 2, 1) + 5] = NaN;
    expect(() => solver.factor(broken)).toThrow(/NaN at row 7, column 5/);
    expect(() => solver.factor(chain(6, 1))).toThrow(/another pattern/);
    expect(() => solver.solve(wave(14))).toThrow(/rhs must have 15 entries/);
    expect(distance(solver.solve(multiplyVector(matrix, wave(15))), wave(15))).toBeLessThan(1e-12);
  });
});

describe("analyzeCholesky", () => {
  const blocks = (matrix, positions) => analyzeCholesky(matrix, { positions, panelWidth: 1 }).blockStarts.at(-1);

  test("a tree has no fill", () => {
    const edges = Array.from({ length: 199 }, (_, i) => [i + 1, Math.floor(i / 3)]);
    expect(blocks(springs(200, edges, () => IDENTITY))).toBe(399);
  });

  test("a cube has half the fill of its band, and less with positions", () => {
    const { matrix, positions } = truss([13, 13, 13]);
    expect(blocks(matrix, positions)).toBeLessThan(Math.min(blocks(matrix), 13 ** 5 / 2));
  });
});

describe("conjugateGradient", () => {
  const { matrix, wall: fixed } = truss([8, 3, 3]);
  const answer = wave(fixed.length).map((value, i) => (fixed[i] ? 0 : value));
  const rhs = multiplyVector(matrix, answer);

  test("converges, and says so only when it has", () => {
    const x = new Float64Array(rhs.length).fill(1);
    expect(conjugateGradient(matrix, rhs, x, { fixed, maxIterations: 3 })).toMatchObject({
      converged: false,
      iterations: 3,
    });
    expect(conjugateGradient(matrix, rhs, x, { fixed, tolerance: 1e-12 }).converged).toBe(true);
    expect(distance(x, answer)).toBeLessThan(1e-8);
    expect(conjugateGradient(matrix, rhs, x, { fixed }).iterations).toBe(0);
  });

  test("a factor that is stale in one node takes at most four iterations", () => {
    const stale = cloneMatrix(matrix);
    for (const entry of [0, 4, 8]) stale.values[9 * findBlock(stale, 7, 7) + entry] *= 3;
    const preconditioner = new SparseCholesky(stale);
    preconditioner.factor(stale, { fixed });
    const x = new Float64Array(rhs.length);
    expect(conjugateGradient(matrix, rhs, x, { fixed, preconditioner, maxIterations: 4 }).converged).toBe(true);
    expect(distance(x, answer)).toBeLessThan(1e-6);
  });

  test("stops at negative curvature, and gives 0 for no load", () => {
    const x = new Float64Array(30);
    expect(conjugateGradient(chain(10, -1), wave(30), x)).toMatchObject({ converged: false, indefinite: true });
    expect(conjugateGradient(chain(10, 1), new Float64Array(30), x.fill(1)).converged).toBe(true);
    expect(norm(x)).toBe(0);
    expect(() => conjugateGradient(chain(10, 1), wave(30).with(4, NaN), x)).toThrow(/Entry 4 of rhs is NaN/);
  });
});

describe("lowestEigenpairs", () => {
  test.each([
    [200, 14, 0],
    [2, 6, 0],
    [30, 9, -0.05],
  ])("a chain of %i nodes gives each of its first %i values three times, shifted by %f", (nodes, count, shift) => {
    const { values, converged } = lowestEigenpairs(chain(nodes, shift), new Float64Array(3 * nodes).fill(2), count);
    expect(converged).toBe(true);
    for (let i = 0; i < count; i++) expect(values[i]).toBeCloseTo((chainValue(nodes, i) + shift) / 2, 11);
  });

  test.each([
    ["free", 6],
    ["clamped", 0],
  ])("a %s truss has %i rigid modes, and orthonormal vectors that solve the problem", (support, rigid) => {
    const { matrix, wall, positions } = truss([10, 4, 4]);
    const mass = truss([10, 4, 4], 30).matrix;
    const fixed = support === "free" ? undefined : wall;
    const { values, vectors, converged } = lowestEigenpairs(matrix, mass, 10, { fixed, positions });
    expect(converged).toBe(true);
    expect(values.filter((value) => Math.abs(value) < 1e-12).length).toBe(rigid);
    for (const [i, vector] of vectors.entries()) {
      const inertia = multiplyVector(mass, vector);
      const residual = multiplyVector(matrix, vector).map((force, at) =>
        fixed?.[at] ? 0 : force - values[i] * inertia[at],
      );
      expect(norm(residual)).toBeLessThan(1e-9);
      for (const [j, other] of vectors.entries()) {
        expect(other.reduce((sum, value, at) => sum + value * inertia[at], 0)).toBeCloseTo(+(i === j), 10);
      }
    }
  });

  test("reports too few iterations, and refuses what has no answer", () => {
    const mass = new Float64Array(300).fill(1);
    expect(lowestEigenpairs(chain(100), mass, 9, { maxIterations: 1 }).converged).toBe(false);
    expect(() => lowestEigenpairs(chain(100), mass, 301)).toThrow(/from 1 to 300/);
    expect(() => lowestEigenpairs(chain(100), mass.with(5, -1), 3)).toThrow(/Unknown 5 has a negative mass/);
  });
});
