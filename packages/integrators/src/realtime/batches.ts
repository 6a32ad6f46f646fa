import type { ElementMaterials, Material, TetMesh } from "@pliant/core-mesh";
import { elasticityOf, relaxationTime } from "@pliant/fem-materials";
import { type Arena, BatchRecord, Law, VECTOR_BYTES } from "@pliant/kernels";
import type { RestShape } from "./rest-shape.ts";

const LAWS: Record<NonNullable<Material["law"]>, number> = {
  "stable-neo-hookean": Law.StableNeoHookean,
  corotational: Law.Corotational,
  stvk: Law.StVK,
  "neo-hookean": Law.NeoHookean,
  "mooney-rivlin": Law.MooneyRivlin,
  linear: Law.Linear,
  orthotropic: Law.Orthotropic,
};

/** The entries xx, yy, zz, xy, yz and zx of a row-major tensor. */
const VOIGT = [0, 4, 8, 1, 5, 6];

export interface Batches {
  readonly address: number;
  /** The tet in each lane of each batch, or -1. */
  readonly tets: Int32Array;
  /** How many batches come before those of tets whose nodes are all pinned, which a step can leave out. */
  readonly moving: number;
}

/** The tets by their lowest node. The solver's order keeps near nodes together, so this keeps near tets together. */
function inNodeOrder({ elements, elementCount, nodeCount }: TetMesh): Uint32Array {
  const order = new Uint32Array(elementCount);
  const lowest = order.map((_, tet) =>
    Math.min(elements[4 * tet], elements[4 * tet + 1], elements[4 * tet + 2], elements[4 * tet + 3]),
  );
  const starts = new Uint32Array(nodeCount + 1);
  for (let tet = 0; tet < elementCount; tet++) starts[lowest[tet] + 1]++;
  for (let node = 0; node < nodeCount; node++) starts[node + 1] += starts[node];
  for (let tet = 0; tet < elementCount; tet++) order[starts[lowest[tet]]++] = tet;
  return order;
}

/** The tets in fours, each four of one law. */
function groupByLaw(order: Uint32Array, laws: readonly number[], indices: Uint32Array): number[] {
  const lanes: number[] = [];
  for (const law of new Set(laws)) {
    for (let i = 0; i < order.length; i++) if (laws[indices[order[i]]] === law) lanes.push(order[i]);
    while (lanes.length % 4) lanes.push(-1);
  }
  return lanes;
}

/** Lays the tets out for the force pass, with every modulus multiplied by `stiffness`. */
export function packBatches(
  arena: Arena,
  shape: RestShape,
  { materials, indices, pinned }: ElementMaterials & { readonly pinned: Uint8Array },
  stiffness: number,
): Batches {
  const { heap } = arena;
  const laws = materials.map((material) => LAWS[material.law ?? "stable-neo-hookean"]);
  const moduli = materials.map(elasticityOf);
  const { elements } = shape.mesh;
  const order = inNodeOrder(shape.mesh);
  const isHeld = (tet: number): boolean =>
    !!(
      pinned[elements[4 * tet]] &&
      pinned[elements[4 * tet + 1]] &&
      pinned[elements[4 * tet + 2]] &&
      pinned[elements[4 * tet + 3]]
    );
  const moving = groupByLaw(
    order.filter((tet) => !isHeld(tet)),
    laws,
    indices,
  );
  const tets = Int32Array.from(moving.concat(groupByLaw(order.filter(isHeld), laws, indices)));
  const count = tets.length / 4;
  const address = arena.allocate(count * BatchRecord.size);
  const corners = arena.allocate(count * 4 * VECTOR_BYTES);
  const shapes = arena.allocate(count * 9 * VECTOR_BYTES);
  const tensors = laws.includes(Law.Orthotropic) ? arena.allocate(count * 36 * VECTOR_BYTES) : 0;
  const batch = new BatchRecord(heap, address);
  const { f32, u32 } = heap;
  for (let index = 0; index < count; index++, batch.address += BatchRecord.size) {
    batch.corners = corners + index * 4 * VECTOR_BYTES;
    batch.shape = shapes + index * 9 * VECTOR_BYTES;
    batch.stiffness = tensors + index * 36 * VECTOR_BYTES;
    batch.law = laws[indices[tets[4 * index]]];
    const cornersAt = batch.corners >>> 2;
    const shapeAt = batch.shape >>> 2;
    for (let lane = 0; lane < 4 && tets[4 * index + lane] >= 0; lane++) {
      const tet = tets[4 * index + lane];
      const material = materials[indices[tet]];
      const { mu, lambda, tensor } = moduli[indices[tet]];
      const weight = stiffness * shape.volumes[tet];
      for (let corner = 0; corner < 4; corner++) u32[cornersAt + 4 * corner + lane] = elements[4 * tet + corner];
      for (let i = 0; i < 9; i++) f32[shapeAt + 4 * i + lane] = shape.gradients[9 * tet + i];
      f32[batch.mu + lane] = weight * mu;
      f32[batch.lambda + lane] = weight * lambda;
      f32[batch.damping + lane] = relaxationTime(material);
      if (material.law === "mooney-rivlin")
        f32[batch.secondShare + lane] = material.mu01 / (material.mu01 + material.mu10);
      for (let i = 0; tensor && i < 36; i++) {
        f32[(batch.stiffness >>> 2) + 4 * i + lane] = weight * tensor[9 * VOIGT[Math.floor(i / 6)] + VOIGT[i % 6]];
      }
    }
  }
  return { address, tets, moving: moving.length / 4 };
}
