import { type Arena, CoarseningRecord, type SolverKernels, TwoLevelRecord } from "@pliant/kernels";
import type { Factoriser } from "../factor.ts";
import { createRecord } from "../record.ts";
import { createUpperMatrix } from "../upper-matrix.ts";
import { MODES, writeBasis } from "./basis.ts";
import type { CoarsePlan } from "./plan.ts";

/** The addresses of the assembled matrix and of the nodes, and each node's diagonal, which is 0 at a pin. */
interface FineLevel {
  readonly matrix: number;
  readonly positions: number;
  readonly stiffness: Float32Array;
}

const NODES_PER_SLICE = 400;

/** Builds the coarse level in slices, and returns the address of its record, which `kept` owns. */
export function* buildTwoLevel(
  { heap, functions }: SolverKernels,
  plan: CoarsePlan,
  fine: FineLevel,
  factor: Factoriser,
  kept: Arena,
  temporary: Arena,
): Generator<void, number> {
  const { nodeStarts } = plan;
  const count = nodeStarts.length - 1;
  const level = createRecord(kept, TwoLevelRecord, {
    count,
    nodeStarts: kept.store(nodeStarts),
    panelStarts: kept.store(plan.panelStarts),
    linkStarts: kept.store(plan.linkStarts),
    waveCount: plan.waveStarts.length - 1,
    waveStarts: kept.store(plan.waveStarts),
    waves: kept.store(plan.waves),
    links: kept.allocate(36 * plan.linkStarts[count] + 4),
    linkEnds: kept.allocate(8 * plan.linkStarts[count]),
    basis: kept.allocate(4 * MODES * nodeStarts[count]),
  });
  const job = createRecord(temporary, CoarseningRecord, {
    level: level.address,
    fine: fine.matrix,
    coarse: createUpperMatrix(temporary, plan.pattern).address,
    aggregateOf: temporary.store(plan.aggregateOf),
    nextLinks: temporary.store(plan.linkStarts),
    strips: temporary.allocate(72 * MODES * (MODES + 1)),
  });
  // Backwards, since an aggregate's rows need the bases of those after it.
  for (let aggregate = count - 1, sliceEnd = nodeStarts[count]; aggregate >= 0; aggregate--) {
    const first = nodeStarts[aggregate];
    writeBasis(
      heap.f64.subarray(fine.positions / 8 + 3 * first),
      fine.stiffness.subarray(first, nodeStarts[aggregate + 1]),
      heap.f32.subarray(level.basis / 4 + MODES * first),
    );
    functions.coarsenAggregate(job.address, aggregate);
    if (sliceEnd - first < NODES_PER_SLICE) continue;
    sliceEnd = first;
    yield;
  }
  level.coarse = yield* factor(job.coarse, plan.analysis);
  return level.address;
}
