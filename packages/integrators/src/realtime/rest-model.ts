import type { ElementMaterials } from "@pliant/core-mesh";
import { lameParameters, relaxationTime } from "@pliant/fem-materials";
import { Arena, Freedom, ModelRecord, type SolverKernels, setVector, VECTOR_BYTES } from "@pliant/kernels";
import { packBatches } from "./batches.ts";
import { allocateBody } from "./body-memory.ts";
import { storeChunks } from "./chunks.ts";
import type { RestShape } from "./rest-shape.ts";
import { buildRestSystem, type RestSystem } from "./rest-system/index.ts";
import { sameNumbers } from "./shared.ts";

/** All that a model depends on, beside the shape. */
export interface ModelSettings extends ElementMaterials {
  /** Multiplies every modulus: 1, except on the way from one material to another. */
  readonly stiffness: number;
  /** Non-zero for each pinned node, in solver order. */
  readonly pinned: Uint8Array;
  readonly dt: number;
}

/** A shape with its materials, pins and step, factored. Bodies that agree in all of these share it. */
export interface RestModel {
  readonly shape: RestShape;
  readonly settings: ModelSettings;
  readonly record: ModelRecord;
  /** In kg, in solver order. */
  readonly masses: Float64Array;
  /** The tet in each lane of each batch, or -1. */
  readonly batchTets: Int32Array;
  /** The solver node at the frame's origin, or -1 where that is the centre of mass. */
  readonly pivotNode: number;
  readonly scratchBytes: number;
  dispose(): void;
}

/** A patch of nodes is about this many times softer than each of them is when its neighbours are held. */
const PATCH_SOFTNESS = 3;
/** Contact uses the softest modes where they are this many times softer than the nodes' own compliances. */
const SOFT_MODES = 8;
const MODE_COUNT = 8;
const MODE_ROUNDS = 3;

export function sameSettings(a: ModelSettings, b: ModelSettings): boolean {
  return (
    a.dt === b.dt &&
    a.stiffness === b.stiffness &&
    JSON.stringify(a.materials) === JSON.stringify(b.materials) &&
    sameNumbers(a.pinned, b.pinned) &&
    sameNumbers(a.indices, b.indices)
  );
}

/** Finds the rigid motions that the pins allow, and the point that they turn about. Returns the node there, or -1. */
function setFreedom(
  record: ModelRecord,
  { mesh, radius }: RestShape,
  pinned: Uint8Array,
  masses: Float64Array,
): number {
  const pivot = pinned.findIndex((flag) => flag !== 0);
  const at = (node: number): number[] => [0, 1, 2].map((axis) => mesh.positions[3 * node + axis]);
  if (pivot < 0) {
    const [x, y, z] = [0, 1, 2].map(
      (axis) => masses.reduce((sum, mass, node) => sum + mass * mesh.positions[3 * node + axis], 0) / record.totalMass,
    );
    setVector(record.heap, record.pivot, x, y, z);
    record.freedom = Freedom.Free;
    return pivot;
  }
  const [x, y, z] = at(pivot);
  let axis = [0, 0, 0];
  setVector(record.heap, record.pivot, x, y, z);
  record.freedom = Freedom.Ball;
  for (let node = pivot + 1; node < pinned.length && record.freedom !== Freedom.Fixed; node++) {
    if (!pinned[node]) continue;
    const arm = at(node).map((value, i) => value - [x, y, z][i]);
    const square = arm.reduce((sum, value) => sum + value * value, 0);
    const along = arm.reduce((sum, value, i) => sum + value * axis[i], 0);
    if (square - along * along <= 1e-12 * radius * radius) continue;
    axis = arm.map((value) => value / Math.sqrt(square));
    record.freedom = record.freedom === Freedom.Ball ? Freedom.Hinge : Freedom.Fixed;
  }
  setVector(record.heap, record.hinge, axis[0], axis[1], axis[2]);
  return pivot;
}

function* findModes({ heap, functions }: SolverKernels, record: ModelRecord, system: RestSystem): Generator<void> {
  const arena = new Arena(heap);
  try {
    const [body] = allocateBody(arena, record.nodeCount, 0);
    body.model = record.address;
    body.systemScratch = arena.allocate(system.scratchBytes);
    for (let mode = 0, work = 0; mode < MODE_COUNT && (mode < 2 || record.modal); mode++) {
      for (let round = 0; round < MODE_ROUNDS; round++) {
        const softness = functions.refineMode(body.address, mode, round, Number(round === MODE_ROUNDS - 1));
        if (softness > SOFT_MODES) record.modal = 1;
        if (round === MODE_ROUNDS - 1) record.softest = Math.max(2, softness, record.modal ? 0 : record.softest);
        for (work += record.nodeCount; work > 5000; work -= 5000) yield;
      }
    }
  } finally {
    arena.dispose();
  }
}

/** Yields after each millisecond's worth of counted work, and frees all that it holds if it is abandoned. */
export function* buildModel(
  kernels: SolverKernels,
  shape: RestShape,
  settings: ModelSettings,
): Generator<void, RestModel> {
  const { materials, indices, pinned, dt } = settings;
  const { nodeCount, elementCount, elements } = shape.mesh;
  const masses = new Float64Array(nodeCount);
  const mu = new Float64Array(elementCount);
  const lambda = new Float64Array(elementCount);
  const moduli = materials.map(lameParameters);
  for (let tet = 0; tet < elementCount; tet++) {
    const material = materials[indices[tet]];
    const factor = settings.stiffness * (1 + relaxationTime(material) / dt);
    mu[tet] = factor * moduli[indices[tet]].mu;
    lambda[tet] = factor * moduli[indices[tet]].lambda;
    for (let corner = 0; corner < 4; corner++)
      masses[elements[4 * tet + corner]] += (material.density * shape.volumes[tet]) / 4;
  }
  const leverSquared = (4 / 9) * dt * dt;
  const inertia = masses.map((mass) => mass / leverSquared);
  const system = yield* buildRestSystem(kernels, shape.plan, { mu, lambda, inertia, pinned });
  const arena = new Arena(kernels.heap);
  const dispose = (): void => {
    arena.dispose();
    system.dispose();
  };
  let model: RestModel | undefined;
  try {
    const record = Object.assign(new ModelRecord(kernels.heap, arena.allocate(ModelRecord.size)), shape.addresses);
    const batches = packBatches(arena, shape, settings, settings.stiffness);
    const totalMass = masses.reduce((sum, mass) => sum + mass);
    Object.assign(record, {
      nodeCount,
      totalMass,
      radius: shape.radius,
      edgeLength: shape.edgeLength,
      system: system.address,
    });
    record.batches = batches.address;
    record.batchCount = batches.tets.length / 4;
    storeChunks(arena, record, batches.tets.subarray(0, 4 * batches.moving), elements);
    record.masses = arena.store(Float32Array.from(masses));
    record.modes = arena.allocate(6 * nodeCount * VECTOR_BYTES);
    const pivotNode = setFreedom(record, shape, pinned, masses);
    const own = system.diagonal.map(
      (diagonal, node) => 1 / (inertia[node] + Math.max(0, diagonal - inertia[node]) / PATCH_SOFTNESS),
    );
    const compliance = own.map((value, node) => (pinned[node] ? 0 : value));
    record.meanCompliance = own.reduce((sum, value) => sum + value) / nodeCount;
    record.heldCompliance = system.diagonal.reduce((sum, value) => sum + 1 / value, 0) / nodeCount;
    record.compliance = arena.store(compliance);
    yield* findModes(kernels, record, system);
    model = {
      shape,
      settings,
      record,
      masses,
      batchTets: batches.tets,
      pivotNode,
      scratchBytes: system.scratchBytes,
      dispose,
    };
    return model;
  } finally {
    if (!model) dispose();
  }
}
