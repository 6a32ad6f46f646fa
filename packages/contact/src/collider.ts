import {
  Arena,
  BranchRecord,
  Form,
  padVectors,
  type SolverKernels,
  SurfaceRecord,
  setVector,
  TriangleRecord,
} from "@pliant/kernels";
import { multiplyQuaternions } from "@pliant/linalg";
import type { ContactPair } from "./pair.ts";
import type { Party, RigidParty } from "./party.ts";
import { describeTriangles } from "./shapes/features.ts";
import { buildTree } from "./shapes/tree.ts";

/** How two coefficients of friction combine. Of two rules, the later in this list wins, as in Rapier. */
export const FRICTION_RULES = ["average", "min", "multiply", "max"] as const;
export type FrictionRule = (typeof FRICTION_RULES)[number];

/** What a soft body and a rigid collider both have. */
export interface Collider {
  /** The owner's name for it, such as an entity. */
  readonly id: number;
  readonly party: Party;
  friction: number;
  frictionRule: FrictionRule;
  /** `membership << 16 | filter`. Two colliders meet if each is a member of a group in the other's filter. */
  groups: number;
  /** Reports what enters it, and does not push. */
  readonly sensor: boolean;
  /** Set where it was put in place since the last step, and so may lie inside something. */
  placed: boolean;
}

/** One surface of a collider. */
export class Part<Owner extends Collider = Collider> {
  readonly owner: Owner;
  readonly record: SurfaceRecord;
  /** Orders the pairs, so that the result does not depend on the order in which they were found. */
  readonly rank: number;
  /** The pairs that it is the second of. */
  readonly pairs = new Set<ContactPair>();
  /** World bounds of its motion: the low corner, then the high one. */
  readonly bounds = new Float64Array(6);
  /** Whether its motion has changed since its pairs were last searched. */
  fresh = false;

  constructor(owner: Owner, record: SurfaceRecord, rank: number) {
    this.owner = owner;
    this.record = record;
    this.rank = rank;
  }

  /** Takes the motion from the mover. */
  follow({ heap, functions }: SolverKernels): void {
    const { record, bounds } = this;
    functions.followMover(record.address);
    const { f32 } = heap;
    const plane = record.form === Form.Plane;
    for (let axis = 0; axis < 3; axis++) {
      const origin = axis === 0 ? record.originX : axis === 1 ? record.originY : record.originZ;
      bounds[axis] = plane ? -Infinity : origin + f32[record.sweptLow + axis];
      bounds[3 + axis] = plane ? Infinity : origin + f32[record.sweptHigh + axis];
    }
    this.fresh = true;
  }
}

/** A piece of a rigid shape, in the collider's frame: triangles with a radius around them, or a half-space. */
export type ShapePiece =
  | {
      /** A solid is closed and wound outward. In a sheet, `a, b, b` is a segment and `a, a, a` a point. */
      readonly form: "solid" | "sheet";
      readonly positions: ArrayLike<number>;
      readonly triangles: ArrayLike<number>;
      readonly radius?: number;
    }
  | { readonly form: "plane"; readonly normal: readonly [number, number, number] };

/** Bounds for a half-space, which leave room to be turned and added in float32. */
const FAR = 1e15;
const turned = new Float64Array(4);

/** A rigid shape. Its owner keeps its fields up to date, and calls `place` when it has moved. */
export class RigidCollider implements Collider {
  readonly id: number;
  readonly party: RigidParty;
  friction = 0.5;
  frictionRule: FrictionRule = "average";
  groups = 0xffffffff;
  sensor = false;
  enabled = true;
  placed = true;
  readonly parts: Part<RigidCollider>[] = [];
  readonly #kernels: SolverKernels;
  readonly #arena: Arena;
  /** For each part, the quaternion from its own frame to the collider's. */
  readonly #tilts: Float64Array[] = [];

  /** @param rank A whole number that no other collider has. It sets the order of the solve. */
  constructor(kernels: SolverKernels, id: number, rank: number, party: RigidParty, pieces: readonly ShapePiece[]) {
    this.#kernels = kernels;
    this.#arena = new Arena(kernels.heap);
    this.id = id;
    this.party = party;
    try {
      for (const piece of pieces)
        this.parts.push(new Part(this, this.#store(piece), 2 ** 31 + rank + this.parts.length / 2 ** 20));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Sets the position and quaternion that the step begins with, once the party's mover is filled. */
  place(pose: ArrayLike<number>): void {
    for (let index = 0; index < this.parts.length; index++) {
      const { record } = this.parts[index];
      record.originX = pose[0];
      record.originY = pose[1];
      record.originZ = pose[2];
      for (let i = 0; i < 4; i++) turned[i] = pose[3 + i];
      multiplyQuaternions(turned, this.#tilts[index], turned);
      setVector(record.heap, record.rotation, turned[0], turned[1], turned[2], turned[3]);
      this.parts[index].follow(this.#kernels);
    }
  }

  dispose(): void {
    this.#arena.dispose();
  }

  #store(piece: ShapePiece): SurfaceRecord {
    const arena = this.#arena;
    const { heap, functions } = this.#kernels;
    const record = new SurfaceRecord(heap, arena.allocate(SurfaceRecord.size));
    record.mover = this.party.mover.address;
    if (piece.form === "plane") {
      const [x, y, z] = piece.normal;
      const w = Math.sqrt(x * x + y * y + z * z) + y;
      const size = Math.sqrt(z * z + x * x + w * w);
      this.#tilts.push(size > 1e-9 ? Float64Array.of(z / size, 0, -x / size, w / size) : Float64Array.of(1, 0, 0, 0));
      record.form = Form.Plane;
      setVector(heap, record.low, -FAR, -FAR, -FAR);
      setVector(heap, record.high, FAR, FAR, FAR);
      return record;
    }
    this.#tilts.push(Float64Array.of(0, 0, 0, 1));
    const vertices = padVectors(piece.positions);
    const branches = buildTree(piece.positions, piece.triangles);
    record.form = piece.form === "solid" ? Form.Solid : Form.Sheet;
    record.radius = piece.radius ?? 0;
    record.vertexCount = piece.positions.length / 3;
    record.start = arena.store(vertices);
    record.end = record.start;
    record.normals = arena.allocate(vertices.byteLength);
    const triangles = describeTriangles(piece.positions, piece.triangles, record.form);
    record.triangleCount = triangles.byteLength / TriangleRecord.size;
    record.triangles = arena.store(triangles);
    record.branchCount = branches.byteLength / BranchRecord.size;
    record.branches = arena.store(branches);
    const boxes = heap.allocate(32 * record.branchCount);
    functions.refit(record.address, boxes);
    heap.free(boxes);
    return record;
  }
}
