import { nodeElements, pointBounds, type TetMesh } from "@pliant/core-mesh";
import { Arena, padVectors, type SolverKernels } from "@pliant/kernels";
import { planRestSystem, type RestPlan } from "./rest-system/index.ts";
import { sameNumbers } from "./shared.ts";

/** A mesh's used nodes about its own middle. Meshes that differ only in where they stand have the same outline. */
export interface Outline {
  readonly positions: Float64Array;
  readonly tets: Uint32Array;
  /** The mesh's index of each used node. */
  readonly nodes: Uint32Array;
}

/** Positions are rounded to this share of the mesh's size, far below float32, to hide the rounding of its offset. */
const GRAIN = 2 ** -34;

export function outlineOf(mesh: TetMesh): Outline {
  const rank = new Int32Array(mesh.nodeCount).fill(-1);
  const used: number[] = [];
  for (let i = 0; i < mesh.elements.length; i++) rank[mesh.elements[i]] = 0;
  for (let node = 0; node < rank.length; node++) if (rank[node] === 0) rank[node] = used.push(node) - 1;
  const positions = new Float64Array(3 * used.length);
  for (let i = 0; i < positions.length; i++) positions[i] = mesh.positions[3 * used[Math.floor(i / 3)] + (i % 3)];
  const { min: low, max: high } = pointBounds(positions);
  const size = Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
  const grain = GRAIN * 2 ** Math.floor(Math.log2(1.23 * size));
  for (let i = 0; i < positions.length; i++) {
    positions[i] = Math.round((positions[i] - (low[i % 3] + high[i % 3]) / 2) / grain) * grain;
  }
  const tets = used.length === mesh.nodeCount ? mesh.elements : mesh.elements.map((node) => rank[node]);
  return { positions, tets, nodes: Uint32Array.from(used) };
}

/** Writes the inverse of a tet's matrix of edges, whose rows are the gradients of corners 1 to 3. Returns the volume. */
function shapeGradients({ positions, elements }: TetMesh, tet: number, out: Float64Array): number {
  const origin = 3 * elements[4 * tet];
  let determinant = 0;
  for (let row = 0; row < 3; row++) {
    const b = 3 * elements[4 * tet + 1 + ((row + 1) % 3)];
    const c = 3 * elements[4 * tet + 1 + ((row + 2) % 3)];
    for (let axis = 0; axis < 3; axis++) {
      const j = (axis + 1) % 3;
      const k = (axis + 2) % 3;
      out[3 * row + axis] =
        (positions[b + j] - positions[origin + j]) * (positions[c + k] - positions[origin + k]) -
        (positions[b + k] - positions[origin + k]) * (positions[c + j] - positions[origin + j]);
    }
  }
  const first = 3 * elements[4 * tet + 1];
  for (let axis = 0; axis < 3; axis++) determinant += out[axis] * (positions[first + axis] - positions[origin + axis]);
  for (let i = 0; i < 9; i++) out[i] /= determinant;
  return determinant / 6;
}

/** The weights that give each node's mean displacement gradient from its neighbours, with the neighbour in lane 4. */
function gradientStencil(mesh: TetMesh, gradients: Float32Array, volumes: Float64Array): [Uint32Array, Float32Array] {
  const around = nodeElements(mesh);
  const starts = new Uint32Array(mesh.nodeCount + 1);
  const terms = new Float32Array(4 * 12 * mesh.elementCount);
  const neighbours = new Uint32Array(terms.buffer);
  const termOf = new Int32Array(mesh.nodeCount).fill(-1);
  let count = 0;
  for (let node = 0; node < mesh.nodeCount; node++) {
    let volume = 0;
    for (let n = around.starts[node]; n < around.starts[node + 1]; n++) volume += volumes[around.elements[n]];
    for (let n = around.starts[node]; n < around.starts[node + 1]; n++) {
      const tet = around.elements[n];
      for (let corner = 0; corner < 4; corner++) {
        const other = mesh.elements[4 * tet + corner];
        if (other === node) continue;
        if (termOf[other] < starts[node]) termOf[other] = count++;
        neighbours[4 * termOf[other] + 3] = other;
        for (let axis = 0, at = 9 * tet; axis < 3; axis++, at++) {
          const gradient = corner
            ? gradients[at + 3 * corner - 3]
            : -gradients[at] - gradients[at + 3] - gradients[at + 6];
          terms[4 * termOf[other] + axis] += (gradient * volumes[tet]) / volume;
        }
      }
    }
    starts[node + 1] = count;
  }
  return [starts, terms.subarray(0, 4 * count)];
}

/** What the real-time integrator takes from a mesh alone. All bodies of one shape share it. */
export class RestShape {
  /** The shape about its middle, with its nodes in solver order. */
  readonly mesh: TetMesh;
  /** The user's index of each solver node. */
  readonly userNodes: Uint32Array;
  readonly volumes: Float64Array;
  /** Nine numbers for each tet, as `shapeGradients` writes them. */
  readonly gradients: Float32Array;
  readonly radius: number;
  /** The mean thickness of the tets, scaled so that it is the side of a cube that is cut into six. */
  readonly edgeLength: number;
  readonly plan: RestPlan;
  /** Freed with the shape. Others may keep here what they derive from it. */
  readonly arena: Arena;
  readonly addresses: Record<"rest" | "exactRest" | "userNodes" | "stencilStarts" | "stencil", number>;
  readonly #outline: Outline;

  constructor(kernels: SolverKernels, outline: Outline) {
    this.#outline = outline;
    this.plan = planRestSystem(kernels, outline.positions, outline.tets);
    this.arena = new Arena(kernels.heap);
    const { order } = this.plan;
    const rank = new Uint32Array(order.length);
    const positions = new Float64Array(3 * order.length);
    let farthest = 0;
    for (let node = 0; node < order.length; node++) {
      rank[order[node]] = node;
      let square = 0;
      for (let axis = 0; axis < 3; axis++) {
        positions[3 * node + axis] = outline.positions[3 * order[node] + axis];
        square += positions[3 * node + axis] ** 2;
      }
      farthest = Math.max(farthest, square);
    }
    const elementCount = outline.tets.length / 4;
    const elements = outline.tets.map((node) => rank[node]);
    const sets = new Map<string, Uint32Array>();
    this.mesh = {
      kind: "tet",
      nodeCount: order.length,
      elementCount,
      positions,
      elements,
      regions: [],
      nodeSets: sets,
      elementSets: sets,
    };
    this.userNodes = order.map((node) => outline.nodes[node]);
    this.radius = Math.sqrt(farthest);
    this.volumes = new Float64Array(elementCount);
    this.gradients = new Float32Array(9 * elementCount);
    const inverse = new Float64Array(9);
    let altitudes = 0;
    for (let tet = 0; tet < elementCount; tet++) {
      this.volumes[tet] = shapeGradients(this.mesh, tet, inverse);
      this.gradients.set(inverse, 9 * tet);
      let square = 0;
      for (let i = 0; i < 9; i++) square += inverse[i] * inverse[i];
      altitudes += Math.sqrt(5 / square);
    }
    this.edgeLength = altitudes / elementCount;
    try {
      const [starts, stencil] = gradientStencil(this.mesh, this.gradients, this.volumes);
      this.addresses = {
        rest: this.arena.store(padVectors(positions)),
        exactRest: this.arena.store(positions),
        userNodes: this.arena.store(this.userNodes),
        stencilStarts: this.arena.store(starts),
        stencil: this.arena.store(stencil),
      };
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  has({ positions, tets, nodes }: Outline): boolean {
    const own = this.#outline;
    return sameNumbers(own.positions, positions) && sameNumbers(own.tets, tets) && sameNumbers(own.nodes, nodes);
  }

  dispose(): void {
    this.arena.dispose();
    this.plan.dispose();
  }
}
