import { type Arena, BodyRecord, MoverRecord, MoverTail, setVector, TotalsRecord, VECTOR_BYTES } from "@pliant/kernels";
import { CHUNK_BATCHES } from "./chunks.ts";

/** The arrays of one vector for each node that outlive a step, in the order in which they lie in memory. */
export const LASTING_ARRAYS = 5;

/** A body at rest, with all of its arrays but the rest system's scratch. */
export function allocateBody(arena: Arena, nodeCount: number, tetCount: number): [BodyRecord, MoverRecord] {
  const { heap } = arena;
  const body = new BodyRecord(heap, arena.allocate(BodyRecord.size));
  const mover = new MoverRecord(heap, arena.allocate(MoverRecord.size + MoverTail.Bytes));
  const size = nodeCount * VECTOR_BYTES;
  const perNode = (vectors = 1): number => arena.allocate(vectors * size);
  body.mover = mover.address;
  body.displacement = perNode(LASTING_ARRAYS);
  body.velocity = body.displacement + size;
  body.lag = body.velocity + size;
  body.change = body.lag + size;
  mover.force = body.change + size;
  for (const field of ["start", "move", "reach", "arms", "applied"] as const) mover[field] = perNode();
  for (const field of [
    "goal",
    "coasting",
    "displacementBefore",
    "direction",
    "moved",
    "pending",
    "gradient",
    "residual",
    "work",
  ] as const) {
    body[field] = perNode();
  }
  mover.shares = arena.allocate(8 * nodeCount);
  body.rotations = perNode(3);
  body.history = perNode(8);
  // Each law may leave one batch part empty.
  const batches = Math.floor(tetCount / 4) + 8;
  body.strainBefore = arena.allocate(batches * 6 * VECTOR_BYTES);
  body.totals = arena.allocate(Math.ceil(batches / CHUNK_BATCHES) * TotalsRecord.size);
  body.scratch = arena.allocate((7 * 9 + 1) * VECTOR_BYTES);
  body.stiffness = 1;
  body.guard = body.ease = body.trust = 1;
  mover.nodeCount = nodeCount;
  mover.complianceScale = mover.relaxation = 1;
  setVector(heap, body.rotation, 0, 0, 0, 1);
  return [body, mover];
}
