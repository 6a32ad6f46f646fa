import {
  Arena,
  BlendRecord,
  BoundSurfaceRecord,
  createSurfaceKernels,
  NodeFrameRecord,
  StencilTermRecord,
  type SurfaceKernels,
} from "@pliant/kernels";
import type { SurfaceBinding } from "../binding/bind-surface.ts";

/** A binding laid out in WebAssembly memory. Its deformers take turns with it and copy their results out. */
export interface ResidentSurface {
  readonly kernels: SurfaceKernels;
  readonly arena: Arena;
  readonly record: BoundSurfaceRecord;
  /** The mesh node behind each frame. Nodes that the surface does not feel have no frame. */
  readonly frameNodes: Uint32Array;
  users: number;
}

const FLOAT = Float32Array.BYTES_PER_ELEMENT;

const residents = /* @__PURE__ */ new Map<SurfaceBinding, ResidentSurface>();

/** Numbers the nodes that drive vertices, and after them those that only their stencils read. */
function numberFrames(binding: SurfaceBinding): { frameOf: Int32Array; frameNodes: Uint32Array; drivers: Uint32Array } {
  const frameOf = new Int32Array(binding.nodeCount).fill(-1);
  const order: number[] = [];
  const add = (node: number): void => {
    if (frameOf[node] < 0) frameOf[node] = order.push(node) - 1;
  };
  binding.nodes.forEach(add);
  const drivers = new Uint32Array(order);
  binding.stencilNodes.forEach(add);
  return { frameOf, frameNodes: new Uint32Array(order), drivers };
}

function layOut(binding: SurfaceBinding, kernels: SurfaceKernels, arena: Arena): ResidentSurface {
  const { heap } = kernels;
  const { vertexCount, nodes, weights, stencilStarts, stencilNodes, stencilVectors } = binding;
  const { frameOf, frameNodes, drivers } = numberFrames(binding);
  const record = new BoundSurfaceRecord(heap, arena.allocate(BoundSurfaceRecord.size));
  const tripleBytes = (3 * vertexCount + 1) * FLOAT;
  record.frames = arena.allocate(frameNodes.length * NodeFrameRecord.size);
  record.gradientCount = drivers.length;
  record.termCounts = arena.store(drivers.map((node) => stencilStarts[node + 1] - stencilStarts[node]));
  record.terms = arena.allocate(stencilNodes.length * StencilTermRecord.size);
  record.vertexCount = vertexCount;
  record.blendsPerVertex = binding.nodesPerPoint / 4;
  record.blends = arena.allocate((nodes.length / 4) * BlendRecord.size);
  record.restNormals = arena.allocate(tripleBytes);
  record.positions = arena.allocate(tripleBytes);
  record.normals = arena.allocate(tripleBytes);
  if (binding.tangents) {
    record.restTangents = arena.store(binding.tangents);
    record.tangents = arena.allocate(binding.tangents.byteLength);
  }
  heap.f32.set(binding.normals, record.restNormals / FLOAT);

  const frameAddress = (node: number): number => record.frames + frameOf[node] * NodeFrameRecord.size;
  const term = new StencilTermRecord(heap, record.terms);
  for (const node of drivers) {
    for (let i = stencilStarts[node]; i < stencilStarts[node + 1]; i++, term.address += StencilTermRecord.size) {
      term.x = stencilVectors[3 * i];
      term.y = stencilVectors[3 * i + 1];
      term.z = stencilVectors[3 * i + 2];
      term.neighbour = frameAddress(stencilNodes[i]);
    }
  }
  const blend = new BlendRecord(heap, record.blends);
  for (let at = 0; at < nodes.length; at += 4, blend.address += BlendRecord.size) {
    for (let i = 0; i < 4; i++) heap.f32[blend.weights + i] = weights[at + i];
    blend.first = frameAddress(nodes[at]);
    blend.second = frameAddress(nodes[at + 1]);
    blend.third = frameAddress(nodes[at + 2]);
    blend.fourth = frameAddress(nodes[at + 3]);
  }
  return { kernels, arena, record, frameNodes, users: 0 };
}

/** Lays a binding out unless it already is. All residents share one memory, which goes with the last of them. */
export function acquire(binding: SurfaceBinding): ResidentSurface {
  let resident = residents.get(binding);
  if (!resident) {
    const kernels = residents.values().next().value?.kernels ?? createSurfaceKernels();
    const arena = new Arena(kernels.heap);
    try {
      resident = layOut(binding, kernels, arena);
    } catch (error) {
      arena.dispose();
      throw error;
    }
    residents.set(binding, resident);
  }
  resident.users++;
  return resident;
}

export function release(binding: SurfaceBinding, resident: ResidentSurface): void {
  if (--resident.users > 0) return;
  resident.arena.dispose();
  residents.delete(binding);
}
