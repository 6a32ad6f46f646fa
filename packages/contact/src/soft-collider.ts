import { boundaryFaces, type TetMesh } from "@pliant/core-mesh";
import {
  Arena,
  type BodyRecord,
  BranchRecord,
  Form,
  type ModelRecord,
  type MoverRecord,
  type SolverKernels,
  SurfaceRecord,
  VECTOR_BYTES,
} from "@pliant/kernels";
import { type Collider, type FrictionRule, Part } from "./collider.ts";
import type { ContactPair } from "./pair.ts";
import { Party } from "./party.ts";
import { describeTriangles } from "./shapes/features.ts";
import { buildTree } from "./shapes/tree.ts";

/** A body in the kernels, as contact needs it. */
export interface Solid {
  readonly kernels: SolverKernels;
  readonly record: BodyRecord;
  readonly mover: MoverRecord;
  /** Its model, and whether that is changing, which keeps it awake. */
  readonly keeper: { readonly busy: boolean; readonly model: { readonly record: ModelRecord } };
  /** Its rest shape, with the nodes in the order of the mover's arrays. Bodies may share one. */
  readonly shape: {
    readonly mesh: TetMesh;
    readonly edgeLength: number;
    readonly radius: number;
    readonly arena: Arena;
  };
}

/** Shares of an edge: the greatest distance within which contacts are kept, and the gap at which a body rests, up to a limit in m. */
const MARGIN = 0.15;
const SKIN = 0.005;
const THICKEST_SKIN = 5e-4;

interface Boundary {
  /** Three solver nodes for each triangle, wound outward. */
  readonly faces: Uint32Array;
  readonly branches: Int32Array;
  readonly triangles: number;
  readonly inner: number;
  readonly innerCount: number;
}

const boundaries = new WeakMap<Solid["shape"], Boundary>();

function boundaryOf(shape: Solid["shape"]): Boundary {
  const known = boundaries.get(shape);
  if (known) return known;
  const { mesh, arena } = shape;
  const { faces, elements } = boundaryFaces(mesh);
  const apexes = elements.map((tet, face) => {
    const sum =
      mesh.elements[4 * tet] + mesh.elements[4 * tet + 1] + mesh.elements[4 * tet + 2] + mesh.elements[4 * tet + 3];
    return sum - faces[3 * face] - faces[3 * face + 1] - faces[3 * face + 2];
  });
  const outer = new Set(faces);
  const inner = new Uint32Array(mesh.nodeCount).map((_, node) => node).filter((node) => !outer.has(node));
  const triangles = arena.store(describeTriangles(mesh.positions, faces, Form.Soft, apexes));
  const boundary = {
    faces,
    branches: buildTree(mesh.positions, faces),
    triangles,
    inner: arena.store(inner),
    innerCount: inner.length,
  };
  boundaries.set(shape, boundary);
  return boundary;
}

/** A soft body's boundary, with its part in contact and in sleeping. */
export class SoftCollider extends Party implements Collider {
  readonly id: number;
  readonly solid: Solid;
  readonly party = this;
  readonly yields = true;
  readonly sensor = false;
  readonly part: Part<SoftCollider>;
  /** Three solver nodes for each boundary triangle, wound outward. */
  readonly faces: Uint32Array;
  /** The pairs that it is the first of, by the rank of their second parts. */
  readonly pairs: ContactPair[] = [];
  /** What rigid attachments join it to, once for each. */
  readonly joined: Party[] = [];
  friction = 0.5;
  frictionRule: FrictionRule = "average";
  groups = 0xffffffff;
  selfCollision = false;
  canSleep = true;
  enabled = true;
  placed = true;
  /** The bodies that it fell asleep with and wakes with, while it sleeps. */
  sleepers: SoftCollider[] | undefined;
  /** For how many seconds it has been still. */
  calm = 0;
  /** Whether the present step moves it. */
  stepping = false;
  readonly #arena: Arena;

  /** @param id A whole number below 2³¹ that no other soft collider has. It sets the order of the solve. */
  constructor(id: number, solid: Solid) {
    super(solid.mover);
    const { heap } = solid.kernels;
    const { mesh, edgeLength } = solid.shape;
    const boundary = boundaryOf(solid.shape);
    const arena = new Arena(heap);
    const nodeBytes = mesh.nodeCount * VECTOR_BYTES;
    const record = new SurfaceRecord(
      heap,
      arena.allocate(SurfaceRecord.size + 2 * nodeBytes + boundary.branches.byteLength),
    );
    record.mover = solid.mover.address;
    record.vertexCount = mesh.nodeCount;
    record.start = solid.mover.start;
    record.end = record.address + SurfaceRecord.size;
    record.normals = record.end + nodeBytes;
    record.triangleCount = boundary.faces.length / 3;
    record.triangles = boundary.triangles;
    record.branchCount = boundary.branches.byteLength / BranchRecord.size;
    record.branches = record.normals + nodeBytes;
    heap.i32.set(boundary.branches, record.branches >>> 2);
    record.inner = boundary.inner;
    record.innerCount = boundary.innerCount;
    record.margin = MARGIN * edgeLength;
    record.skin = Math.min(SKIN * edgeLength, THICKEST_SKIN);
    this.#arena = arena;
    this.id = id;
    this.solid = solid;
    this.faces = boundary.faces;
    this.part = new Part(this, record, id);
  }

  get speed(): number {
    return this.solid.record.speed;
  }

  dispose(): void {
    this.#arena.dispose();
  }
}
