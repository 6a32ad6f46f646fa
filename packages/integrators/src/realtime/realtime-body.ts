import { elementMaterials, type Material, splitHexes, type TetMesh, type VolumeMesh } from "@pliant/core-mesh";
import {
  Arena,
  type BodyRecord,
  type MoverRecord,
  type SolverKernels,
  setVector,
  VECTOR_BYTES,
  vectorIndex,
} from "@pliant/kernels";
import type { IntegratorSetup, StepReport } from "../integrator.ts";
import { allocateBody } from "./body-memory.ts";
import { loadPositions, loadVelocities } from "./load-state.ts";
import { ModelKeeper } from "./model-keeper.ts";
import type { RestLibrary } from "./rest-library.ts";
import type { RestModel } from "./rest-model.ts";
import type { RestShape } from "./rest-shape.ts";

const splitMeshes = new WeakMap<VolumeMesh, TetMesh>();

export function asTets(mesh: VolumeMesh): TetMesh {
  if (mesh.kind === "tet") return mesh;
  const tets = splitMeshes.get(mesh) ?? splitHexes(mesh);
  splitMeshes.set(mesh, tets);
  return tets;
}

/**
 * A body in the SIMD kernels, with its step in parts so that contact can be solved in between: `begin`, `iterate`
 * until it returns false, and `finish`. For plain time stepping, use `realtime`.
 */
export class RealtimeBody {
  readonly kernels: SolverKernels;
  /** The mesh that is solved: hexes are split. */
  readonly mesh: TetMesh;
  readonly shape: RestShape;
  readonly record: BodyRecord;
  readonly mover: MoverRecord;
  readonly keeper: ModelKeeper;
  /** The solver's index of each of the user's nodes, or -1 where no element uses it. */
  readonly solverNodes: Int32Array;
  /** The state in world space and in the user's order. Call `takeWrites` after writing to it. */
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
  /** Until it is set, a new material or step takes effect at once. */
  stepped = false;
  #model: RestModel | undefined;
  readonly #library: RestLibrary;
  readonly #arena: Arena;
  readonly #loads: number;
  /** The state as the last step left it, positions first, and views of it. */
  readonly #output: number;
  #lastPositions: Float64Array = new Float64Array(0);
  #lastVelocities: Float64Array = new Float64Array(0);

  /** @param dt The step to prepare for. Any other works too. */
  constructor(library: RestLibrary, setup: IntegratorSetup, dt: number) {
    const { heap } = library.kernels;
    this.kernels = library.kernels;
    this.#library = library;
    this.mesh = asTets(setup.mesh);
    if (this.mesh.elementCount === 0) throw new RangeError("The mesh has no elements. A body needs at least one.");
    const materials = elementMaterials(this.mesh, setup.material);
    this.shape = library.holdShape(this.mesh);
    this.#arena = new Arena(heap);
    this.solverNodes = new Int32Array(this.mesh.nodeCount).fill(-1);
    this.shape.userNodes.forEach((user, node) => {
      this.solverNodes[user] = node;
    });
    this.positions = this.mesh.positions.slice();
    this.velocities = new Float64Array(this.positions.length);
    try {
      const { nodeCount, elementCount } = this.shape.mesh;
      const pinned = this.pinFlags(setup.pinned ?? [], true, new Uint8Array(nodeCount));
      [this.record, this.mover] = allocateBody(this.#arena, nodeCount, elementCount);
      this.#loads = this.#arena.allocate(nodeCount * VECTOR_BYTES);
      this.#output = this.#arena.allocate(2 * this.positions.byteLength);
      this.keeper = new ModelKeeper(library, this.shape, { ...materials, pinned, dt, stiffness: 1 });
      this.record.systemScratch = this.#arena.allocate(this.keeper.model.scratchBytes);
    } catch (error) {
      this.dispose();
      throw error;
    }
    this.followKeeper();
  }

  /** The flags of the pinned nodes in solver order, once the user's `nodes` are pinned or freed. */
  pinFlags(
    nodes: ArrayLike<number>,
    pinned: boolean,
    flags: Uint8Array = this.keeper.model.settings.pinned.slice(),
  ): Uint8Array {
    for (let i = 0; i < nodes.length; i++) {
      const node = this.solverNodes[nodes[i]];
      if (node === undefined) {
        throw new RangeError(
          `pinned[${i}] is ${nodes[i]}, but the nodes run from 0 to ${this.mesh.nodeCount - 1}. Pin only nodes of the mesh.`,
        );
      }
      if (node >= 0) flags[node] = Number(pinned);
    }
    return flags;
  }

  /** Factors the body again before it returns. */
  setPinned(flags: Uint8Array): void {
    this.keeper.change({ pinned: flags });
    this.followKeeper();
  }

  /** Eases to new materials over the next steps. `mesh` brings new regions. */
  setMaterial(mesh: VolumeMesh, material: Material | undefined): void {
    const materials = elementMaterials(asTets(mesh), material);
    if (this.stepped) this.keeper.easeTo(materials);
    else
      this.keeper.restore({
        settings: { ...this.keeper.model.settings, ...materials },
        wanted: materials,
        stiffness: 1,
        workDone: 0,
      });
    this.followKeeper();
  }

  /** Takes up what was written to `positions` and `velocities`. Returns the largest change of a coordinate, or -1. */
  takeWrites(): number {
    this.#refreshViews();
    const moved = largestChange(this.positions, this.#lastPositions);
    const pushed = largestChange(this.velocities, this.#lastVelocities);
    if (!(Math.max(moved, pushed) < 2e15)) return Number.NaN;
    if (moved > 0) this.reload();
    else if (pushed > 0) this.#loadVelocities();
    return moved > 0 || pushed > 0 ? moved : -1;
  }

  /** Puts the arrays back to how the last step left them. */
  revert(): void {
    this.#refreshViews();
    this.positions.set(this.#lastPositions);
    this.velocities.set(this.#lastVelocities);
  }

  /** Goes back to how the last step left the body, at rest. */
  fallBack(): void {
    this.revert();
    this.velocities.fill(0);
    this.mover.loaded = 0;
    this.mover.complianceScale = 1;
    this.reload();
  }

  /** The last step's iterations, and whether it converged. */
  report(): StepReport {
    return { iterations: this.record.iterations + 1, converged: !this.record.unconverged && !this.record.failed };
  }

  forgetHistory(): void {
    const { record } = this;
    const { f32 } = record.heap;
    f32.fill(0, record.lag >>> 2, vectorIndex(record.change, this.mover.nodeCount));
    setVector(record.heap, record.spinChange, 0, 0, 0);
    record.lastDt = 0;
    record.wasEuler = 1;
  }

  /** The nodal forces of the coming step, in the user's order, or none. */
  setLoads(forces: Float64Array | undefined): void {
    this.record.loads = forces ? this.#loads : 0;
    if (!forces) return;
    const { f32 } = this.kernels.heap;
    const { userNodes } = this.shape;
    for (let node = 0; node < userNodes.length; node++) {
      for (let axis = 0; axis < 3; axis++)
        f32[vectorIndex(this.#loads, node) + axis] = forces[3 * userNodes[node] + axis];
    }
  }

  /** Gives the model its share of work for a step of `dt`. It may allocate, so it comes before `begin`. */
  prepare(dt: number): void {
    const { keeper } = this;
    if (!this.stepped && keeper.model.settings.dt !== dt && !keeper.busy) keeper.change({ dt });
    this.stepped = true;
    keeper.advance(dt);
    this.followKeeper();
    this.record.dt = dt;
  }

  /** Returns false if the step failed. The body is then back in its last state, at rest. */
  finish(): boolean {
    const { functions } = this.kernels;
    functions.finishStep(this.record.address);
    if (this.record.failed) this.fallBack();
    else this.writeState();
    return !this.record.failed;
  }

  /** Sets the arrays from the kernel's state. */
  writeState(): void {
    this.kernels.functions.writeState(this.record.address, this.#output, this.#output + this.positions.byteLength);
    this.revert();
  }

  /** Takes up the keeper's model. */
  followKeeper(): void {
    const { model, stiffness } = this.keeper;
    const before = this.#model;
    this.record.stiffness = stiffness;
    if (model === before) return;
    this.#model = model;
    this.record.model = model.record.address;
    const samePins = before?.settings.pinned.every((flag, node) => flag === model.settings.pinned[node]);
    if (!samePins || before?.masses.some((mass, node) => mass !== model.masses[node])) this.reload();
  }

  dispose(): void {
    this.#arena.dispose();
    this.keeper?.dispose();
    this.#library.shapes.release(this.shape);
  }

  /** Sets the kernel's state from the arrays. */
  reload(): void {
    loadPositions(this.record, this.mover, this.keeper.model, this.positions);
    this.#loadVelocities();
    this.#lastPositions.set(this.positions);
    this.forgetHistory();
  }

  #loadVelocities(): void {
    const { pinned } = this.keeper.model.settings;
    const { userNodes } = this.shape;
    for (let node = 0; node < pinned.length; node++)
      if (pinned[node]) this.velocities.fill(0, 3 * userNodes[node], 3 * userNodes[node] + 3);
    loadVelocities(this.record, this.keeper.model, this.velocities);
    this.#refreshViews();
    this.#lastVelocities.set(this.velocities);
  }

  /** Growing the memory empties its views. */
  #refreshViews(): void {
    const { length, byteLength } = this.positions;
    if (this.#lastPositions.length === length) return;
    const { buffer } = this.kernels.heap.f64;
    this.#lastPositions = new Float64Array(buffer, this.#output, length);
    this.#lastVelocities = new Float64Array(buffer, this.#output + byteLength, length);
  }
}

/** NaN where a value is not a number. */
function largestChange(values: Float64Array, before: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++)
    if (values[i] !== before[i]) largest = Math.max(largest, Math.abs(values[i] - before[i]));
  return largest;
}
