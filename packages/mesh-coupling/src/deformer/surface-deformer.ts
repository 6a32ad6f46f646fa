import { NodeFrameRecord } from "@pliant/kernels";
import { checkAffine, determinant, IDENTITY } from "../affine.ts";
import type { SurfaceBinding } from "../binding/bind-surface.ts";
import { acquire, type ResidentSurface, release } from "./resident-surface.ts";

/** Writes the blended and transformed nodes into their frames. */
function placeNodes(
  { kernels, record, frameNodes }: ResidentSurface,
  previous: Float64Array,
  current: Float64Array,
  blend: number,
  m: Float64Array,
): void {
  const { f32 } = kernels.heap;
  // Only offsets from one node are rounded to float32, so a body far from the origin keeps its shape and shading.
  const anchor = 3 * frameNodes[0];
  const originX = previous[anchor] + blend * (current[anchor] - previous[anchor]);
  const originY = previous[anchor + 1] + blend * (current[anchor + 1] - previous[anchor + 1]);
  const originZ = previous[anchor + 2] + blend * (current[anchor + 2] - previous[anchor + 2]);
  const stride = NodeFrameRecord.size >>> 2;
  for (let frame = 0, to = record.frames >>> 2; frame < frameNodes.length; frame++, to += stride) {
    const at = 3 * frameNodes[frame];
    const x = previous[at] + blend * (current[at] - previous[at]) - originX;
    const y = previous[at + 1] + blend * (current[at + 1] - previous[at + 1]) - originY;
    const z = previous[at + 2] + blend * (current[at + 2] - previous[at + 2]) - originZ;
    if (!Number.isFinite(x + y + z)) {
      throw new RangeError(`Node ${frameNodes[frame]} is not at a finite position, so the surface cannot follow it.`);
    }
    for (let axis = 0; axis < 3; axis++) f32[to + axis] = m[axis] * x + m[4 + axis] * y + m[8 + axis] * z;
  }
  for (let axis = 0; axis < 3; axis++) {
    f32[record.origin + axis] = m[axis] * originX + m[4 + axis] * originY + m[8 + axis] * originZ + m[12 + axis];
  }
  record.handedness = determinant(m) < 0 ? -1 : 1;
}

/** One instance of a bound surface. Its arrays keep their identity, and are zero until the first `update`. */
export class SurfaceDeformer {
  readonly binding: SurfaceBinding;
  /** Three numbers a vertex. */
  readonly positions: Float32Array;
  /** Three numbers a vertex, of unit length. */
  readonly normals: Float32Array;
  /** Four numbers a vertex, if the surface was bound with tangents. */
  readonly tangents: Float32Array | undefined;
  /** The box around `positions`: its lowest x, y and z, then its highest. */
  readonly bounds: Float32Array = new Float32Array(6);
  readonly #transform = new Float64Array(16);
  #resident: ResidentSurface | undefined;
  /** The kernel's outputs. Growing the memory empties these views. */
  #results: Float32Array[] = [];

  /** The first deformer of a binding copies it into WebAssembly memory, and the others share that copy. */
  constructor(binding: SurfaceBinding) {
    if (!(binding?.stencilStarts instanceof Uint32Array)) {
      throw new TypeError("A deformer needs a binding from bindSurface.");
    }
    this.binding = binding;
    this.positions = new Float32Array(3 * binding.vertexCount);
    this.normals = new Float32Array(3 * binding.vertexCount);
    this.tangents = binding.tangents && new Float32Array(4 * binding.vertexCount);
    this.#resident = acquire(binding);
  }

  /**
   * Moves the surface to the nodes, or to a blend of two of their states. After an error the outputs are unchanged.
   *
   * @param previous Node positions in metres: `x0, y0, z0, x1, …`.
   * @param current A later state. Default: `previous`.
   * @param blend 0 gives `previous` and 1, the default, gives `current`.
   * @param transform From the nodes' space to that of the outputs: an affine 4×4 matrix with the translation in
   * entries 12 to 14. It is applied in float64, and may mirror and scale unevenly. Default: identity.
   */
  update(
    previous: Float64Array,
    current: Float64Array = previous,
    blend = 1,
    transform: ArrayLike<number> = IDENTITY,
  ): void {
    const resident = this.#resident;
    if (!resident) throw new Error("This deformer was disposed. Make a new one from its binding.");
    const needed = 3 * this.binding.nodeCount;
    if (previous.length !== needed || current.length !== needed) {
      throw new RangeError(
        `The node states have ${previous.length} and ${current.length} numbers, but the bound mesh needs ${needed}.`,
      );
    }
    if (!Number.isFinite(blend))
      throw new RangeError(`blend must be a finite number, usually from 0 to 1, got ${blend}.`);
    checkAffine(transform);
    this.#transform.set(transform);

    const { kernels, record } = resident;
    placeNodes(resident, previous, current, blend, this.#transform);
    kernels.functions.updateGradients(record.address);
    kernels.functions.moveVertices(record.address);
    this.#copyResults(resident);
  }

  /** Frees what this deformer holds in WebAssembly memory. Its arrays keep their last values. */
  dispose(): void {
    if (this.#resident) release(this.binding, this.#resident);
    this.#resident = undefined;
    this.#results = [];
  }

  #copyResults({ kernels, record }: ResidentSurface): void {
    const { f32 } = kernels.heap;
    if (!this.#results[0]?.length) {
      this.#results = [
        new Float32Array(f32.buffer, record.positions, this.positions.length),
        new Float32Array(f32.buffer, record.normals, this.normals.length),
        new Float32Array(f32.buffer, record.tangents, this.tangents?.length ?? 0),
      ];
    }
    this.positions.set(this.#results[0]);
    this.normals.set(this.#results[1]);
    this.tangents?.set(this.#results[2]);
    for (let axis = 0; axis < 3; axis++) {
      this.bounds[axis] = f32[record.lowest + axis];
      this.bounds[3 + axis] = f32[record.highest + axis];
    }
  }
}
