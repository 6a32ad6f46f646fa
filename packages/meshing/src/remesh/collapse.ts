import { GHOST } from "../lattice/cut.ts";
import { load, mix, squaredDistance, type Vector, vector } from "../math/vector.ts";
import type { WorkMesh } from "./work-mesh.ts";

/** Sets of the nodes around an edge are the bits of an integer. */
const LARGEST_RING = 30;

/** Merges the two ends of an edge, where that keeps the topology and the angles. */
export class EdgeCollapser {
  private readonly mesh: WorkMesh;
  private readonly places: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;
  private readonly ring: number[] = [];
  private readonly ringSides = new Int32Array(LARGEST_RING);
  private readonly chords = new Int32Array(LARGEST_RING);
  private readonly point = vector();
  private readonly other = vector();

  constructor(mesh: WorkMesh) {
    this.mesh = mesh;
    this.places = new Int32Array(mesh.nodeCount).fill(-1);
    this.marks = new Int32Array(mesh.nodeCount);
  }

  /** Writes where the ends of an edge would best meet, and returns how badly that fits the surface, as `project` does. */
  meetingPoint(a: number, b: number, out: Vector): number {
    const { positions, onBoundary, quadrics } = this.mesh;
    const share = onBoundary[a] === onBoundary[b] ? 0.5 : onBoundary[b];
    mix(load(positions, a, out), load(positions, b, this.other), share, out);
    if (!onBoundary[a] && !onBoundary[b]) return 0;
    return quadrics.project(a, b, out, 3 * Math.sqrt(this.mesh.squaredLength(a, b)));
  }

  /**
   * Merges `b` into `a`, unless that leaves a tet below both `wanted` and the worst that is there now. With `loose`,
   * the node may end off the surface, for smoothing to bring back.
   */
  collapse(a: number, b: number, wanted: number, loose: boolean): boolean {
    const { mesh, point } = this;
    const { onBoundary } = mesh;
    const least = Math.min(wanted, mesh.worst(a), mesh.worst(b));
    if (!this.place(a, b, least, loose) || !this.keepsTopology(a, b)) return false;

    const star = mesh.stars[b];
    while (star.length > 0) {
      const tet = star[star.length - 1];
      if (mesh.has(tet, a)) mesh.remove(tet);
      else {
        mesh.corners[mesh.corners.indexOf(b, 4 * tet)] = a;
        mesh.stars[a].push(tet);
        star.pop();
      }
    }
    onBoundary[a] |= onBoundary[b];
    mesh.quadrics.merge(a, b);
    mesh.move(a, point);
    return true;
  }

  /** Leaves in `point` a place for the merged node: the best one if it fits, or else one at either end. */
  private place(a: number, b: number, least: number, loose: boolean): boolean {
    const { mesh, point, other } = this;
    this.meetingPoint(a, b, point);
    if (this.fits(a, b, least)) return true;
    load(point, 0, other);
    const onBoundary = mesh.onBoundary[a] | mesh.onBoundary[b];
    const squaredLength = mesh.squaredLength(a, b);
    for (let choice = 0; choice < (loose && onBoundary ? 4 : 2); choice++) {
      const end = choice % 2 === 0 ? a : b;
      if (mesh.onBoundary[end] < onBoundary) continue;
      load(mesh.positions, end, point);
      if (onBoundary && choice < 2) {
        mesh.quadrics.project(a, b, point, 3 * Math.sqrt(squaredLength));
        if (squaredDistance(point, 0, other, 0) < 0.01 * squaredLength) continue;
      }
      if (this.fits(a, b, least)) return true;
    }
    return false;
  }

  private fits(a: number, b: number, least: number): boolean {
    return this.mesh.allows(b, this.point, least, a) && this.mesh.allows(a, this.point, least, b);
  }

  /**
   * The link condition: whatever node, edge or face is joined to both ends must belong to the ring around the edge.
   * With GHOST as a node like any other, this also keeps the boundary a manifold and every limb attached.
   */
  private keepsTopology(a: number, b: number): boolean {
    const { ring, places } = this;
    const { stars } = this.mesh;
    // Two nodes with four tets each, ghosts included, belong to a lone tet.
    if (stars[a].length === 4 && stars[b].length === 4) return false;
    const keeps = this.findRing(a, b) && this.linksMeetInRing(a, b);
    for (const node of ring) places[node] = -1;
    ring.length = 0;
    return keeps;
  }

  private findRing(a: number, b: number): boolean {
    const { mesh, ring, places, ringSides } = this;
    for (const tet of mesh.stars[a]) {
      if (!mesh.has(tet, b)) continue;
      let first = -1;
      for (let at = 4 * tet; at < 4 * tet + 4; at++) {
        const node = mesh.corners[at];
        if (node === a || node === b) continue;
        if (places[node] < 0) {
          if (ring.length === LARGEST_RING) return false;
          places[node] = ring.push(node) - 1;
          ringSides[places[node]] = 1 << places[node];
          this.chords[places[node]] = 0;
        }
        if (first < 0) first = places[node];
        else {
          ringSides[first] |= 1 << places[node];
          ringSides[places[node]] |= 1 << first;
        }
      }
    }
    return ring.length > 0 && (places[GHOST] >= 0 || !(mesh.onBoundary[a] && mesh.onBoundary[b]));
  }

  private linksMeetInRing(a: number, b: number): boolean {
    const { places, marks, chords, ringSides } = this;
    const { corners, stars } = this.mesh;
    const mark = ++this.mark;
    for (const tet of stars[a]) {
      const members = this.ringMembers(tet);
      for (let at = 4 * tet; at < 4 * tet + 4; at++) {
        const place = places[corners[at]];
        if (place >= 0) chords[place] |= members & ~ringSides[place];
        else marks[corners[at]] = mark;
      }
    }
    marks[a] = marks[b] = 0;
    for (const tet of stars[b]) {
      const members = this.ringMembers(tet);
      for (let at = 4 * tet; at < 4 * tet + 4; at++) {
        const place = places[corners[at]];
        if (place >= 0 ? chords[place] & members : marks[corners[at]] === mark) return false;
      }
    }
    return true;
  }

  private ringMembers(tet: number): number {
    let members = 0;
    for (let at = 4 * tet; at < 4 * tet + 4; at++) {
      const place = this.places[this.mesh.corners[at]];
      if (place >= 0) members |= 1 << place;
    }
    return members;
  }
}
