import { Arena, type LinearKernels } from "@pliant/kernels";
import { analyseCholesky, type CholeskyAnalysis, createBlockSparseMatrix, type SparsePattern } from "@pliant/linalg";
import { PANEL_WIDTH } from "./factor.ts";
import { upperPattern } from "./pattern.ts";

/** What a rest system takes from the mesh alone, and so keeps through changes of material, step and pins. */
export interface RestPlan {
  /** The given index of each node in solver order. */
  readonly order: Uint32Array;
  readonly tetCount: number;
  /** The addresses of the mesh in solver order. */
  readonly positions: number;
  readonly tets: number;
  readonly pattern: SparsePattern;
  readonly analysis: CholeskyAnalysis;
  /** Systems that were built from the plan stay valid. */
  dispose(): void;
}

/** Chooses the solver's order of nodes for a mesh with no unused nodes. */
export function planRestSystem(kernels: LinearKernels, positions: Float64Array, tets: Uint32Array): RestPlan {
  const graph = createBlockSparseMatrix(positions.length / 3, tets, 4);
  const analysis = analyseCholesky(graph, { positions, panelWidth: PANEL_WIDTH });
  const { order } = analysis;
  const rank = new Uint32Array(order.length);
  const ordered = new Float64Array(positions.length);
  for (let node = 0; node < order.length; node++) {
    rank[order[node]] = node;
    for (let axis = 0; axis < 3; axis++) ordered[3 * node + axis] = positions[3 * order[node] + axis];
  }
  const arena = new Arena(kernels.heap);
  try {
    return {
      order,
      analysis,
      tetCount: tets.length / 4,
      positions: arena.store(ordered),
      tets: arena.store(tets.map((node) => rank[node])),
      pattern: upperPattern(graph, order, rank),
      dispose: () => arena.dispose(),
    };
  } catch (error) {
    arena.dispose();
    throw error;
  }
}
