import { VECTOR_BYTES, vectorIndex } from "@pliant/kernels";
import type { RealtimeBody } from "./realtime-body.ts";

/** Is given a tet's displacement gradient and first Piola stress in Pa, row by row, in the axes of the body's frame. */
export type TetVisitor = (tet: number, gradient: Float64Array, stress: Float64Array) => void;

const gradient = new Float64Array(9);
const stress = new Float64Array(9);

/** Returns the elastic energy in joules of the body's present shape, and shows each tet to `visit`. */
export function measureElements(body: RealtimeBody, visit?: TetVisitor): number {
  const { heap, functions } = body.kernels;
  const { model, stiffness } = body.keeper;
  const out = heap.allocate(18 * VECTOR_BYTES);
  let energy = 0;
  for (let batch = 0; 4 * batch < model.batchTets.length; batch++) {
    energy += functions.measureBatch(body.record.address, batch, out);
    for (let lane = 0; visit && lane < 4; lane++) {
      const tet = model.batchTets[4 * batch + lane];
      if (tet < 0) break;
      for (let i = 0; i < 9; i++) {
        gradient[i] = heap.f32[vectorIndex(out, i) + lane];
        stress[i] = (stiffness * heap.f32[vectorIndex(out, 9 + i) + lane]) / body.shape.volumes[tet];
      }
      visit(tet, gradient, stress);
    }
  }
  heap.free(out);
  return stiffness * energy;
}
