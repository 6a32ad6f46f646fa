import {
  Arena,
  ElasticityRecord,
  RestInverseRecord,
  type SolverKernels,
  type UpperMatrixRecord,
} from "@pliant/kernels";
import { type Factoriser, factorMatrix } from "./factor.ts";
import type { RestPlan } from "./plan.ts";
import { createRecord } from "./record.ts";
import { buildTwoLevel } from "./two-level/build.ts";
import { createUpperMatrix } from "./upper-matrix.ts";

/** The numbers in A = diag(inertia) + K. They are copied before the first yield. */
export interface RestCoefficients {
  /** Lamé parameters in Pa, for each tet in the given order. */
  readonly mu: Float64Array;
  readonly lambda: Float64Array;
  /** Mass over the square of the step in kg/s², for each node in solver order. */
  readonly inertia: Float64Array;
  /** Non-zero for each pinned node, in solver order. */
  readonly pinned: Uint8Array;
}

export interface RestSystem {
  /** The `system` of the kernel `applyInverse`. */
  readonly address: number;
  /** The size of its `scratch`. */
  readonly scratchBytes: number;
  /** Whether it applies A⁻¹ itself, or an approximation that never exceeds it. */
  readonly exact: boolean;
  /** A third of the trace of each node's diagonal block of A, in N/m. */
  readonly diagonal: Float32Array;
  dispose(): void;
}

/**
 * The least part of its diagonal entry that a pivot may be. The floor ties a stiff free body to the ground with six
 * weak springs, or rounding would grow into rigid motion that drowns its deformation in float32. Unlike a shift of
 * the whole diagonal it leaves bending alone. A pinned body needs its small pivots, to swing and to sag.
 */
const PIVOT_FLOOR = { free: 1e-7, pinned: 1e-10 };
const TETS_PER_SLICE = 4096;

function* assemble(
  { heap, functions }: SolverKernels,
  plan: RestPlan,
  { mu, lambda, inertia, pinned }: RestCoefficients,
  arena: Arena,
): Generator<void, UpperMatrixRecord> {
  const { rowStarts } = plan.pattern;
  const matrix = createUpperMatrix(arena, plan.pattern);
  const body = createRecord(arena, ElasticityRecord, {
    positions: plan.positions,
    tets: plan.tets,
    mu: arena.store(mu),
    lambda: arena.store(lambda),
    pinned: arena.store(pinned),
    normals: arena.allocate(8 * 12),
  });
  const values = heap.f64.subarray(matrix.values / 8);
  for (let node = 0; node < inertia.length; node++) {
    for (let entry = 0; entry < 9; entry += 4) values[9 * rowStarts[node] + entry] = inertia[node];
  }
  for (let first = 0; first < plan.tetCount; first += TETS_PER_SLICE) {
    functions.assembleElasticity(body.address, matrix.address, first, Math.min(first + TETS_PER_SLICE, plan.tetCount));
    yield;
  }
  return matrix;
}

function meanDiagonal(matrix: UpperMatrixRecord, { order, pattern }: RestPlan): Float32Array {
  const values = matrix.heap.f64.subarray(matrix.values / 8);
  return new Float32Array(order.length).map((_, node) => {
    const block = 9 * pattern.rowStarts[node];
    return (values[block] + values[block + 4] + values[block + 8]) / 3;
  });
}

/**
 * Builds the inverse of A = diag(inertia) + K, with K the stiffness of linear elasticity. It yields after about a
 * millisecond's worth of counted work, and holds no memory once it is abandoned or has thrown.
 */
export function* buildRestSystem(
  kernels: SolverKernels,
  plan: RestPlan,
  coefficients: RestCoefficients,
): Generator<void, RestSystem> {
  const kept = new Arena(kernels.heap);
  const temporary = new Arena(kernels.heap);
  let system: RestSystem | undefined;
  try {
    const pins = plan.order.map((_, node) => node).filter((node) => coefficients.pinned[node]);
    const matrix = yield* assemble(kernels, plan, coefficients, temporary);
    const diagonal = meanDiagonal(matrix, plan);
    const floor = PIVOT_FLOOR[pins.length ? "pinned" : "free"];
    const factor: Factoriser = (address, analysis) => factorMatrix(kernels, address, analysis, floor, kept, temporary);
    const stiffness = diagonal.slice();
    for (const pin of pins) stiffness[pin] = 0;
    const { coarse } = plan;
    const fine = { matrix: matrix.address, positions: plan.positions, stiffness };
    const { address } = createRecord(kept, RestInverseRecord, {
      factor: yield* factor(matrix.address, plan.analysis),
      twoLevel: coarse ? yield* buildTwoLevel(kernels, coarse, fine, factor, kept, temporary) : 0,
      pinnedCount: pins.length,
      pinned: kept.store(pins),
    });
    system = {
      address,
      scratchBytes: coarse?.scratchBytes ?? 0,
      exact: !coarse,
      diagonal,
      dispose: () => kept.dispose(),
    };
    return system;
  } finally {
    temporary.dispose();
    if (!system) kept.dispose();
  }
}
