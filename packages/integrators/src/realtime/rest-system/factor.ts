import { type Arena, FactoringRecord, PanelsRecord, type SolverKernels } from "@pliant/kernels";
import type { CholeskyAnalysis } from "@pliant/linalg";
import { createRecord } from "./record.ts";

/** The widest panel whose nodes the solve can keep in registers. */
export const PANEL_WIDTH = 4;
const LINE_BYTES = 8 * 12;
const MULTIPLY_ADDS_PER_SLICE = 8e6;

/** An open panel lies on top of its parent. Returns the rows below each panel, and last the most that are in use. */
function stackLayout({ nodeStarts, rowStarts, rows, panelOf }: CholeskyAnalysis): Uint32Array {
  const count = nodeStarts.length - 1;
  const start = new Uint32Array(count + 1);
  const top = (panel: number): number => start[panel] + rowStarts[panel + 1] - rowStarts[panel];
  for (let panel = count - 1; panel >= 0; panel--) {
    const below = rowStarts[panel] + nodeStarts[panel + 1] - nodeStarts[panel];
    if (below < rowStarts[panel + 1]) start[panel] = top(panelOf[rows[below]]);
    start[count] = Math.max(start[count], top(panel));
  }
  return start;
}

/** The memory that a factor and the work on it take. */
export function factorBytes(analysis: CholeskyAnalysis): number {
  const count = analysis.nodeStarts.length - 1;
  return 36 * analysis.blockStarts[count] + 3 * LINE_BYTES * stackLayout(analysis)[count] + 4 * analysis.rows.length;
}

/** `factorMatrix`, with all but the matrix settled. */
export type Factoriser = (matrix: number, analysis: CholeskyAnalysis) => Generator<void, number>;

/** Factors the matrix at an address in slices, and returns the address of its panels, which `kept` owns. */
export function* factorMatrix(
  { functions }: SolverKernels,
  matrix: number,
  analysis: CholeskyAnalysis,
  pivotFloor: number,
  kept: Arena,
  temporary: Arena,
): Generator<void, number> {
  const count = analysis.nodeStarts.length - 1;
  const panels = createRecord(kept, PanelsRecord, {
    count,
    nodeStarts: kept.store(analysis.nodeStarts),
    rowStarts: kept.store(analysis.rowStarts),
    rows: kept.store(analysis.rows),
    blockStarts: kept.store(analysis.blockStarts),
    // The last column is loaded with one float more.
    blocks: kept.allocate(36 * analysis.blockStarts[count] + 4),
  });
  const stackStarts = stackLayout(analysis);
  const job = createRecord(temporary, FactoringRecord, {
    matrix,
    pivotFloor,
    panels: panels.address,
    panelOf: temporary.store(analysis.panelOf),
    stackStarts: temporary.store(stackStarts),
    stack: temporary.allocate(3 * LINE_BYTES * stackStarts[count]),
    opened: temporary.allocate(count),
    squares: temporary.allocate(27 * LINE_BYTES),
  });
  while (functions.factorPanels(job.address, MULTIPLY_ADDS_PER_SLICE)) yield;
  return panels.address;
}
