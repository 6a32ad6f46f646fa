import { Arena, type SolverKernels } from "@pliant/kernels";
import { analyzeCholesky, type CholeskyAnalysis, createBlockSparseMatrix, type SparsePattern } from "@pliant/linalg";
import { factorBytes, PANEL_WIDTH } from "./factor.ts";
import { type CoarsePlan, planTwoLevel } from "./two-level/plan.ts";
import { ranksOf, upperPattern } from "./upper-matrix.ts";

/** What a rest system takes from the mesh alone, and so keeps through changes of material, step and pins. */
export interface RestPlan {
  /** The given index of each node in solver order. */
  readonly order: Uint32Array;
  readonly tetCount: number;
  /** The addresses of the mesh in solver order. */
  readonly positions: number;
  readonly tets: number;
  readonly pattern: SparsePattern;
  /** The layout of the whole factor, or with `coarse` that of each aggregate's. */
  readonly analysis: CholeskyAnalysis;
  readonly coarse?: CoarsePlan;
  /** Systems that were built from the plan stay valid. */
  dispose(): void;
}

/** A direct solve is exact, and worth its cost for as long as its factor and matrix fit in this much memory. */
const BYTES_PER_TET = 1400;
const BYTES_FOR_ANY_MESH = 2 ** 20;
const MATRIX_BLOCK_BYTES = 76;

/** A large mesh whose nodes are mostly inner ones, and so have many tets each, is known not to fit. */
const isBulky = (nodeCount: number, tetCount: number): boolean => nodeCount > 6000 && tetCount > 4.8 * nodeCount;

function chooseMethod(
  graph: SparsePattern,
  positions: Float64Array,
  tetCount: number,
): Pick<RestPlan, "analysis" | "coarse"> {
  if (!isBulky(positions.length / 3, tetCount)) {
    const analysis = analyzeCholesky(graph, { positions, panelWidth: PANEL_WIDTH });
    const bytes = factorBytes(analysis) + (MATRIX_BLOCK_BYTES * (graph.columns.length + analysis.order.length)) / 2;
    if (bytes <= Math.max(BYTES_PER_TET * tetCount, BYTES_FOR_ANY_MESH)) return { analysis };
  }
  return planTwoLevel(graph, positions);
}

/** Chooses the method and the solver's order of nodes for a mesh with no unused nodes. */
export function planRestSystem(kernels: SolverKernels, positions: Float64Array, tets: Uint32Array): RestPlan {
  const { rowStarts, columns } = createBlockSparseMatrix(positions.length / 3, tets, 4);
  const graph = { rowStarts, columns };
  const tetCount = tets.length / 4;
  const method = chooseMethod(graph, positions, tetCount);
  const { order } = method.analysis;
  const rank = ranksOf(order);
  const arena = new Arena(kernels.heap);
  try {
    return {
      ...method,
      order,
      tetCount,
      positions: arena.store(positions.map((_, i) => positions[3 * order[Math.floor(i / 3)] + (i % 3)])),
      tets: arena.store(tets.map((node) => rank[node])),
      pattern: upperPattern(graph, order),
      dispose: () => arena.dispose(),
    };
  } catch (error) {
    arena.dispose();
    throw error;
  }
}
