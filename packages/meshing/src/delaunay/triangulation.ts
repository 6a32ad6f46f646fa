import { inSphere, orientation } from "./predicates.ts";

/** The corner that a ghost tet has beyond its face of the hull. */
const INFINITE = -1;
const REMOVED = -2;

/** For each corner of a tet, the other three, wound so that the corner lies on their positive side. */
const FACES = Int8Array.of(1, 3, 2, 0, 2, 3, 0, 3, 1, 0, 1, 2);

/** At `4 i + j`: where one turns from face `i` to face `j`, the corner at which their shared edge starts in face `i`. */
const EDGE_STARTS = Int8Array.from({ length: 16 }, (_, at) => {
  const face = FACES.subarray(3 * (at >> 2), 3 * (at >> 2) + 3);
  return face[(face.indexOf(at & 3) + 1) % 3];
});

/**
 * A Delaunay tetrahedralisation that grows by Bowyer and Watson's method. Face `4 t + i` lies opposite corner `i` of
 * tet `t`. Only spheres that strictly hold a new point give way to it, so ties need no perturbation and no tet is flat.
 */
export class Triangulation {
  private readonly points: Float64Array;
  private corners: Int32Array;
  /** For each face, the same face as the tet on its other side numbers it. */
  private mates: Int32Array;
  /** For each tet, the number of the last insertion that tested it: positive if it gave way, and negative if not. */
  private marks: Int32Array;
  private slotCount = 0;
  private insertion = 0;
  private recent = 0;
  private readonly free: number[] = [];
  private readonly cavity: number[] = [];
  private readonly walls: number[] = [];

  /** Begins with the positive tet of the points `first`. */
  constructor(points: Float64Array, first: readonly number[]) {
    const capacity = 64 + Math.ceil(2.4 * points.length);
    this.points = points;
    this.corners = new Int32Array(4 * capacity);
    this.mates = new Int32Array(4 * capacity);
    this.marks = new Int32Array(capacity);
    this.corners.set(first, 4 * this.allocate());
    for (let i = 0; i < 4; i++) {
      const [a, b, c] = FACES.subarray(3 * i);
      this.corners.set([first[a], first[c], first[b], INFINITE], 4 * this.allocate());
    }
    const key = (face: number): string =>
      [0, 1, 2]
        .map((i) => this.corners[(face & ~3) + FACES[3 * (face & 3) + i]])
        .sort()
        .join();
    const keys = Array.from({ length: 20 }, (_, face) => key(face));
    for (const [face, own] of keys.entries())
      this.mates[face] = keys.findIndex((other, i) => i !== face && other === own);
  }

  /** The point must differ from all that came before it. */
  insert(point: number): void {
    const { cavity, walls } = this;
    const mark = ++this.insertion;
    let [size, wallCount] = [1, 0];
    cavity[0] = this.locate(point);
    this.marks[cavity[0]] = mark;
    for (let i = 0; i < size; i++) {
      for (let face = 4 * cavity[i]; face < 4 * cavity[i] + 4; face++) {
        const other = this.mates[face] >> 2;
        if (this.marks[other] === mark) continue;
        if (this.marks[other] !== -mark && this.conflicts(other, point)) {
          this.marks[other] = mark;
          cavity[size++] = other;
        } else {
          this.marks[other] = -mark;
          walls[wallCount++] = face;
        }
      }
    }

    // Each wall gets a copy of its old tet with the point as the opposite corner, and then points at that copy.
    for (let i = 0; i < wallCount; i++) {
      const tet = this.allocate();
      const { corners, mates } = this;
      const wall = walls[i];
      const face = 4 * tet + (wall & 3);
      for (let corner = 0; corner < 4; corner++) corners[4 * tet + corner] = corners[(wall & ~3) + corner];
      corners[face] = point;
      mates[face] = mates[wall];
      mates[mates[wall]] = face;
      mates[wall] = face;
      this.recent = tet;
    }
    for (let i = 0; i < wallCount; i++) this.stitch(walls[i], mark);
    for (let i = 0; i < size; i++) {
      this.corners[4 * cavity[i]] = REMOVED;
      this.marks[cavity[i]] = 0;
      this.free.push(cavity[i]);
    }
  }

  /** The corners of the tets inside the hull. */
  finiteTets(): Uint32Array {
    const tets = new Uint32Array(4 * this.slotCount);
    let next = 0;
    for (let tet = 0; tet < this.slotCount; tet++) {
      if (this.corners[4 * tet] === REMOVED || this.hullFace(tet) >= 0) continue;
      for (let corner = 0; corner < 4; corner++) tets[next++] = this.corners[4 * tet + corner];
    }
    return tets.slice(0, next);
  }

  /** Joins the new tet on a wall to its three new neighbours, found by turning round each edge through the cavity. */
  private stitch(wall: number, mark: number): void {
    const { corners, mates, marks } = this;
    const fresh = mates[wall] & ~3;
    for (let side = 0; side < 4; side++) {
      if (side === (wall & 3)) continue;
      // Of the two tets that share the edge, the one in which it runs upward does the work.
      const start = EDGE_STARTS[4 * (wall & 3) + side];
      if (corners[fresh + start] > corners[fresh + 6 - start - side - (wall & 3)]) continue;
      let entry = wall;
      let exit = (wall & ~3) + side;
      while (marks[mates[exit] >> 2] === mark) {
        const passed = corners[entry];
        entry = mates[exit];
        exit = entry & ~3;
        while (corners[exit] !== passed) exit++;
      }
      const mate = (mates[exit] & ~3) + (entry & 3);
      mates[fresh + side] = mate;
      mates[mate] = fresh + side;
    }
  }

  /** The face of a ghost tet that lies on the hull, or -1 for any other tet. */
  private hullFace(tet: number): number {
    for (let face = 4 * tet; face < 4 * tet + 4; face++) if (this.corners[face] === INFINITE) return face;
    return -1;
  }

  /** Positive if a point lies on the same side of a face as its tet. */
  private sideOf(face: number, point: number): number {
    const { corners } = this;
    const base = face & ~3;
    const at = 3 * (face & 3);
    return orientation(
      this.points,
      corners[base + FACES[at]],
      corners[base + FACES[at + 1]],
      corners[base + FACES[at + 2]],
      point,
    );
  }

  private conflicts(tet: number, point: number): boolean {
    const { corners } = this;
    const hull = this.hullFace(tet);
    if (hull < 0)
      return inSphere(
        this.points,
        corners[4 * tet],
        corners[4 * tet + 1],
        corners[4 * tet + 2],
        corners[4 * tet + 3],
        point,
      );
    const side = this.sideOf(hull, point);
    // In the plane of a hull face, its circle decides, and that is where the sphere of the tet behind it cuts the plane.
    return side === 0 ? this.conflicts(this.mates[hull] >> 2, point) : side > 0;
  }

  /** Walks to the tet that holds a point, or to a ghost whose face it lies beyond. */
  private locate(point: number): number {
    const hull = this.hullFace(this.recent);
    let tet = hull < 0 ? this.recent : this.mates[hull] >> 2;
    // Varying the face that is tried first keeps the walk from circling among cospherical points.
    for (let entry = -1, seed = point; ; ) {
      seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
      let exit = -1;
      for (let i = 0; i < 4 && exit < 0; i++) {
        const face = 4 * tet + (((seed >>> 30) + i) & 3);
        if (face !== entry && this.sideOf(face, point) < 0) exit = face;
      }
      if (exit < 0) return tet;
      entry = this.mates[exit];
      tet = entry >> 2;
      if (this.corners[entry] === INFINITE) return tet;
    }
  }

  private allocate(): number {
    if (this.free.length === 0 && this.slotCount === this.marks.length) {
      this.corners = doubled(this.corners);
      this.mates = doubled(this.mates);
      this.marks = doubled(this.marks);
    }
    return this.free.pop() ?? this.slotCount++;
  }
}

function doubled(values: Int32Array): Int32Array {
  const larger = new Int32Array(2 * values.length);
  larger.set(values);
  return larger;
}
