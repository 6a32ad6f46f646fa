import { GHOST } from "../lattice/cut.ts";
import type { Fit } from "../lattice/fit.ts";
import { addScaled, dot, load, squaredDistance, store, triangleNormal, type Vector, vector } from "../math/vector.ts";
import { each, type Task } from "../task.ts";
import type { Quadrics } from "./quadrics.ts";
import { tetQuality } from "./quality.ts";

const DEAD = -1;
/** The quality of a ghost tet, which is above that of any real one. */
const GHOST_QUALITY = 2;

/** A tet mesh under repair. Nodes keep their numbers, and one that has been merged away has an empty star. */
export class WorkMesh {
  readonly nodeCount: number;
  /** One point for each node, and then that of `trial`. */
  readonly positions: Float64Array;
  readonly quadrics: Quadrics;
  /** The tets around each node, ghosts included. That of GHOST itself is left empty. */
  readonly stars: number[][] = [];
  readonly onBoundary: Uint8Array;
  /** Four nodes to a tet, with GHOST first where it appears. Adding a tet may replace this array and the next. */
  corners: Int32Array;
  qualities: Float64Array;
  /** The number of tets, ghosts aside. */
  tetCount = 0;
  /** Every tet has a number below this. */
  slotCount = 0;

  /** A spare node that stands in for another at a place where that might go. */
  private readonly trial: number;
  private readonly free: number[] = [];
  private readonly seen: Int32Array;
  private visit = 0;
  private readonly before = vector();
  private readonly after = vector();

  private constructor({ positions, quadrics }: Fit, capacity: number) {
    this.nodeCount = this.trial = positions.length / 3;
    this.positions = new Float64Array(positions.length + 3);
    this.positions.set(positions);
    this.quadrics = quadrics;
    this.onBoundary = new Uint8Array(this.nodeCount);
    this.seen = new Int32Array(this.nodeCount);
    this.corners = new Int32Array(4 * capacity);
    this.qualities = new Float64Array(capacity);
  }

  static *create(tets: readonly number[], fit: Fit): Task<WorkMesh> {
    const mesh = new WorkMesh(fit, tets.length / 4);
    yield* each(mesh.nodeCount, 8192, () => mesh.stars.push([]));
    yield* each(tets.length / 4, 2048, (t) => mesh.add(tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]));
    return mesh;
  }

  isGhost(tet: number): boolean {
    return this.corners[4 * tet] === GHOST;
  }

  /** Whether a slot holds a tet that is neither removed nor a ghost. */
  isSolid(tet: number): boolean {
    return this.corners[4 * tet] > GHOST;
  }

  has(tet: number, node: number): boolean {
    const { corners } = this;
    const at = 4 * tet;
    return corners[at] === node || corners[at + 1] === node || corners[at + 2] === node || corners[at + 3] === node;
  }

  /** GHOST may only be `a`. */
  add(a: number, b: number, c: number, d: number): void {
    const tet = this.free.pop() ?? this.slotCount++;
    if (tet === this.qualities.length) this.grow();
    const { corners } = this;
    corners[4 * tet] = a;
    corners[4 * tet + 1] = b;
    corners[4 * tet + 2] = c;
    corners[4 * tet + 3] = d;
    for (let i = a === GHOST ? 1 : 0; i < 4; i++) this.stars[corners[4 * tet + i]].push(tet);
    if (a === GHOST) this.onBoundary[b] = this.onBoundary[c] = this.onBoundary[d] = 1;
    else this.tetCount++;
    this.qualities[tet] = a === GHOST ? GHOST_QUALITY : tetQuality(this.positions, a, b, c, d);
  }

  remove(tet: number): void {
    const ghost = this.isGhost(tet);
    for (let i = ghost ? 1 : 0; i < 4; i++) {
      const star = this.stars[this.corners[4 * tet + i]];
      star[star.indexOf(tet)] = star[star.length - 1];
      star.pop();
    }
    if (!ghost) this.tetCount--;
    this.corners[4 * tet] = DEAD;
    this.free.push(tet);
  }

  move(node: number, point: Vector): void {
    const { corners, positions, qualities } = this;
    store(positions, node, point);
    for (const tet of this.stars[node]) {
      const at = 4 * tet;
      if (corners[at] === GHOST) continue;
      qualities[tet] = tetQuality(positions, corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
    }
  }

  /** The quality of the worst tet around a node. */
  worst(node: number): number {
    let least = GHOST_QUALITY;
    for (const tet of this.stars[node]) if (this.qualities[tet] < least) least = this.qualities[tet];
    return least;
  }

  /**
   * Whether `node` can go to `point` with no tet around it below `least` and no boundary face turned over. Tets that
   * hold `leaving` do not count.
   */
  allows(node: number, point: Vector, least: number, leaving = DEAD): boolean {
    const { corners, positions, trial } = this;
    store(positions, trial, point);
    for (const tet of this.stars[node]) {
      const a = corners[4 * tet];
      const b = corners[4 * tet + 1];
      const c = corners[4 * tet + 2];
      const d = corners[4 * tet + 3];
      if (a === leaving || b === leaving || c === leaving || d === leaving) continue;
      const p = b === node ? trial : b;
      const q = c === node ? trial : c;
      const r = d === node ? trial : d;
      if (a !== GHOST) {
        if (!(tetQuality(positions, a === node ? trial : a, p, q, r) >= least)) return false;
      } else if (
        dot(triangleNormal(positions, b, c, d, this.before), triangleNormal(positions, p, q, r, this.after)) <= 0
      ) {
        return false;
      }
    }
    return true;
  }

  /** Writes the nodes that share an edge with `node`, or a boundary edge, and returns their number. */
  neighbours(node: number, alongBoundary: boolean, out: number[]): number {
    const { corners, seen } = this;
    const visit = ++this.visit;
    let count = 0;
    seen[GHOST] = seen[node] = visit;
    for (const tet of this.stars[node]) {
      if (alongBoundary && corners[4 * tet] !== GHOST) continue;
      for (let at = 4 * tet; at < 4 * tet + 4; at++) {
        if (seen[corners[at]] === visit) continue;
        seen[corners[at]] = visit;
        out[count++] = corners[at];
      }
    }
    return count;
  }

  squaredLength(a: number, b: number): number {
    return squaredDistance(this.positions, a, this.positions, b);
  }

  /** The length of the longest edge from a node in one of its tets. */
  localSize(node: number): number {
    const at = 4 * this.stars[node][0];
    let most = 0;
    for (let i = this.corners[at] === GHOST ? 1 : 0; i < 4; i++)
      most = Math.max(most, this.squaredLength(node, this.corners[at + i]));
    return Math.sqrt(most);
  }

  /** How the mesh's volume changes as a node moves: an outward normal, as long as a third of the area around it. */
  volumeGradient(node: number, out: Vector): Vector {
    const { corners } = this;
    out.fill(0);
    for (const tet of this.stars[node]) {
      if (!this.isGhost(tet)) continue;
      triangleNormal(this.positions, corners[4 * tet + 1], corners[4 * tet + 2], corners[4 * tet + 3], this.before);
      addScaled(out, -1 / 6, this.before, out);
    }
    return out;
  }

  /** The nodes and tets that are left, numbered without gaps. */
  *compact(): Task<{ positions: Float64Array; tets: Uint32Array }> {
    const numbers = new Int32Array(this.nodeCount);
    const positions = new Float64Array(3 * this.nodeCount);
    const tets = new Uint32Array(4 * this.tetCount);
    let [nodes, next] = [0, 0];
    yield* each(this.nodeCount, 8192, (node) => {
      if (this.stars[node].length === 0) return;
      numbers[node] = nodes;
      store(positions, nodes++, load(this.positions, node, this.before));
    });
    yield* each(this.slotCount, 8192, (tet) => {
      if (this.isSolid(tet)) for (let i = 0; i < 4; i++) tets[next++] = numbers[this.corners[4 * tet + i]];
    });
    return { positions: positions.slice(0, 3 * nodes), tets };
  }

  private grow(): void {
    const { corners, qualities } = this;
    this.corners = new Int32Array(2 * corners.length);
    this.qualities = new Float64Array(2 * qualities.length);
    this.corners.set(corners);
    this.qualities.set(qualities);
  }
}
