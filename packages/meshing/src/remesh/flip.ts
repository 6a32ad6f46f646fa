import { GHOST } from "../lattice/cut.ts";
import { along, dot, load, normalise, store, triangleNormal, vector } from "../math/vector.ts";
import { tetQuality } from "./quality.ts";
import type { WorkMesh } from "./work-mesh.ts";

const LARGEST_RING = 8;

/** The six edges of a tet, each followed by the other two corners in an order that keeps the orientation. */
const EDGES = [
  [0, 1, 2, 3],
  [0, 2, 3, 1],
  [0, 3, 1, 2],
  [1, 2, 0, 3],
  [1, 3, 2, 0],
  [2, 3, 0, 1],
];
/** The four faces of a tet, each winding towards the corner that follows it. */
const FACES = [
  [0, 1, 2, 3],
  [0, 2, 3, 1],
  [0, 3, 1, 2],
  [1, 3, 2, 0],
];

/** How far a flip may move a curved boundary, and one that follows facets exactly, as a fraction of the edge. */
const DENT_ON_CURVES = 0.16;
const DENT_ON_FACETS = 1e-4;

/** Replaces poor tets by joining the same nodes in another way. */
export class Flipper {
  private readonly mesh: WorkMesh;
  private readonly ring: number[] = [];
  private readonly around: number[] = [];
  private readonly sides: number[] = [];
  /** For the part of the ring from i to j: the best quality that it can be filled with, and the apex that gives it. */
  private readonly best = new Float64Array(LARGEST_RING * LARGEST_RING);
  private readonly apexes = new Int32Array(LARGEST_RING * LARGEST_RING);
  private readonly homes = new Float64Array(12);
  private readonly first = vector();
  private readonly second = vector();

  constructor(mesh: WorkMesh) {
    this.mesh = mesh;
  }

  /** Removes an edge or a face of a tet, if that raises the worst quality among the tets that change. */
  improve(tet: number): boolean {
    const { corners } = this.mesh;
    const at = 4 * tet;
    for (const edge of EDGES) if (this.removeEdge(corners[at + edge[0]], corners[at + edge[1]])) return true;
    return FACES.some((face) =>
      this.removeFace(tet, corners[at + face[0]], corners[at + face[1]], corners[at + face[2]], corners[at + face[3]]),
    );
  }

  /** Turns the two tets on the face abc into three around the edge between their tips. */
  private removeFace(tet: number, a: number, b: number, c: number, top: number): boolean {
    const { mesh } = this;
    const { corners, positions, qualities } = mesh;
    for (const other of mesh.stars[a]) {
      if (other === tet || !mesh.has(other, b) || !mesh.has(other, c)) continue;
      if (mesh.isGhost(other)) return false;
      const at = 4 * other;
      const bottom = corners[at] + corners[at + 1] + corners[at + 2] + corners[at + 3] - a - b - c;
      const old = Math.min(qualities[tet], qualities[other]) * 1.001;
      const better =
        tetQuality(positions, bottom, top, a, b) > old &&
        tetQuality(positions, bottom, top, b, c) > old &&
        tetQuality(positions, bottom, top, c, a) > old;
      if (!better || this.joined(bottom, top, top)) return false;
      mesh.remove(tet);
      mesh.remove(other);
      mesh.add(bottom, top, a, b);
      mesh.add(bottom, top, b, c);
      mesh.add(bottom, top, c, a);
      return true;
    }
    return false;
  }

  /**
   * Refills the tets around the edge ab from the best triangulation of their ring. On the boundary the ring is open,
   * and the edge between its two ends takes the place of ab.
   */
  private removeEdge(a: number, b: number): boolean {
    const { mesh, ring, around, best, apexes } = this;
    const size = this.findRing(a, b);
    if (size < 2) return false;
    const open = size < around.length;
    let old = 1;
    for (const tet of around) old = Math.min(old, mesh.qualities[tet] * 1.001);

    for (let span = 1; span < size; span++) {
      for (let i = 0, j = span; j < size; i++, j++) {
        let most = span === 1 ? 2 : old;
        for (let k = i + 1; k < j; k++) {
          let quality = Math.min(best[i * LARGEST_RING + k], best[k * LARGEST_RING + j]);
          if (quality > most) quality = Math.min(quality, tetQuality(mesh.positions, a, ring[i], ring[k], ring[j]));
          if (quality > most) quality = Math.min(quality, tetQuality(mesh.positions, b, ring[j], ring[k], ring[i]));
          if (quality <= most) continue;
          most = quality;
          apexes[i * LARGEST_RING + j] = k;
        }
        best[i * LARGEST_RING + j] = most;
      }
    }
    if (best[size - 1] <= old || (open && !this.keepsSurface(a, b, ring[0], ring[size - 1]))) return false;
    if (!this.isNew(0, size - 1, open)) return false;

    for (const tet of around) mesh.remove(tet);
    this.fill(a, b, 0, size - 1);
    if (open) {
      mesh.add(GHOST, a, ring[size - 1], ring[0]);
      mesh.add(GHOST, b, ring[0], ring[size - 1]);
    }
    return true;
  }

  /** Lists the tets around ab and, in order, their other nodes apart from GHOST. Returns 0 if there are too many. */
  private findRing(a: number, b: number): number {
    const { mesh, ring, around, sides } = this;
    const { corners } = mesh;
    around.length = 0;
    for (const tet of mesh.stars[a]) {
      if (!mesh.has(tet, b)) continue;
      const at = 4 * tet;
      for (const edge of EDGES) {
        const forward = corners[at + edge[0]] === a && corners[at + edge[1]] === b;
        if (!forward && !(corners[at + edge[0]] === b && corners[at + edge[1]] === a)) continue;
        sides[2 * around.length] = corners[at + edge[forward ? 2 : 3]];
        sides[2 * around.length + 1] = corners[at + edge[forward ? 3 : 2]];
        break;
      }
      around.push(tet);
    }
    if (around.length > LARGEST_RING) return 0;
    let start = sides[0];
    for (let i = 0; i < around.length; i++) if (sides[2 * i] === GHOST) start = GHOST;
    let size = 0;
    for (let step = 0, node = start; step < around.length; step++) {
      if (node !== GHOST) ring[size++] = node;
      let side = 0;
      while (sides[side] !== node) side += 2;
      node = sides[side + 1];
    }
    return size;
  }

  /** Whether the boundary stays close to the surface when its edge ab gives way to cd. */
  private keepsSurface(a: number, b: number, c: number, d: number): boolean {
    const { first, second, homes } = this;
    const { positions, quadrics } = this.mesh;
    const length = Math.sqrt(this.mesh.squaredLength(a, b));
    normalise(triangleNormal(positions, a, d, c, first));
    normalise(triangleNormal(positions, b, c, d, second));
    if (dot(first, second) < 0.5) return false;
    const dent = Math.min(
      Math.abs(along(positions, b, first) - along(positions, a, first)),
      Math.abs(along(positions, b, second) - along(positions, a, second)),
    );
    if (dent > DENT_ON_CURVES * length) return false;

    // On facets, what counts is where the nodes belong, for they may still be on their way there.
    let exact = true;
    for (const [i, node] of [a, b, c, d].entries()) {
      exact &&= quadrics.project(node, node, load(positions, node, first), 3 * length) === 0;
      store(homes, i, first);
    }
    if (!exact) return true;
    triangleNormal(homes, 0, 1, 2, first);
    return Math.abs(along(homes, 3, first) - along(homes, 0, first)) < DENT_ON_FACETS * length * length * length;
  }

  private joined(a: number, b: number, c: number): boolean {
    return this.mesh.stars[a].some((tet) => this.mesh.has(tet, b) && this.mesh.has(tet, c));
  }

  /** Whether the edges and faces that would fill the ring from i to j exist nowhere else, as they may round a fold. */
  private isNew(i: number, j: number, needsEdge: boolean): boolean {
    const { ring } = this;
    if (j === i + 1) {
      // A lone tet on a boundary edge is peeled off, which must not pinch the boundary at the opposite edge.
      return !(needsEdge && this.joined(ring[i], ring[j], GHOST));
    }
    const k = this.apexes[i * LARGEST_RING + j];
    if (this.joined(ring[i], ring[j], needsEdge ? ring[j] : ring[k])) return false;
    return this.isNew(i, k, k > i + 1) && this.isNew(k, j, j > k + 1);
  }

  private fill(a: number, b: number, i: number, j: number): void {
    if (j === i + 1) return;
    const { mesh, ring } = this;
    const k = this.apexes[i * LARGEST_RING + j];
    mesh.add(a, ring[i], ring[k], ring[j]);
    mesh.add(b, ring[j], ring[k], ring[i]);
    this.fill(a, b, i, k);
    this.fill(a, b, k, j);
  }
}
