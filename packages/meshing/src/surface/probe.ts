import {
  addScaled,
  along,
  dot,
  load,
  mix,
  normalise,
  squaredDistance,
  triangleNormal,
  type Vector,
  vector,
} from "../math/vector.ts";
import { STACK_SIZE, type TriangleTree } from "./triangle-tree.ts";

/** Squared distances within this ratio are equal. */
const TIE = 1 + 1e-9;

/** Finds where a segment meets a surface, and the point of a surface that is closest to another. */
export class SurfaceProbe {
  /** What the last query found. */
  readonly point = vector();
  /** The unit normal there, on the side from which the query came. */
  readonly normal = vector();
  /** The same, except at a crease or a corner: there it is the normal of a face, if one points nearly that way. */
  readonly facet = vector();

  private readonly tree: TriangleTree;
  /** How far the query lies above the triangle that gave `facet`. */
  private facetHeight = 0;
  private readonly stack = new Int32Array(STACK_SIZE);
  private readonly face = vector();
  private readonly trial = vector();
  private readonly foot = vector();
  private readonly from = vector();
  private readonly edge = vector();

  constructor(tree: TriangleTree) {
    this.tree = tree;
  }

  /** The fraction of the way from `start` to `end` at which the segment first meets the surface, or -1. */
  cast(start: Vector, end: Vector): number {
    const { corners, boxes, children, starts, ends } = this.tree;
    const { stack, face, trial } = this;
    let first = 1;
    let met = false;
    stack[0] = 0;
    for (let top = 1; top > 0; ) {
      const branch = stack[--top];
      let enter = 0;
      let leave = first;
      for (let axis = 0; axis < 3; axis++) {
        const inverse = 1 / (end[axis] - start[axis]);
        const low = (boxes[6 * branch + axis] - 1e-12 - start[axis]) * inverse;
        const high = (boxes[6 * branch + 3 + axis] + 1e-12 - start[axis]) * inverse;
        enter = Math.max(enter, Math.min(low, high));
        leave = Math.min(leave, Math.max(low, high));
      }
      if (enter > leave) continue;
      if (children[branch]) {
        stack[top++] = children[branch];
        stack[top++] = children[branch] + 1;
        continue;
      }
      for (let t = starts[branch]; t < ends[branch]; t++) {
        triangleNormal(corners, 3 * t, 3 * t + 1, 3 * t + 2, face);
        const height = dot(start, face) - along(corners, 3 * t, face);
        const fraction = height / (dot(start, face) - dot(end, face));
        if (!(fraction >= 0 && fraction <= first) || !this.isOver(t, mix(start, end, fraction, trial))) continue;
        first = fraction;
        met = true;
        for (let axis = 0; axis < 3; axis++) this.normal[axis] = height < 0 ? -face[axis] : face[axis];
      }
    }
    if (!met) return -1;
    mix(start, end, first, this.point);
    normalise(this.normal);
    load(this.normal, 0, this.facet);
    return first;
  }

  /** Finds the closest point. The normal points from there to `point`. */
  closest(point: Vector): void {
    const { children, starts, ends } = this.tree;
    const { stack } = this;
    let best = Infinity;
    stack[0] = 0;
    for (let top = 1; top > 0; ) {
      const branch = stack[--top];
      if (this.squaredBoxDistance(branch, point) > TIE * best) continue;
      const left = children[branch];
      if (left) {
        const nearer = this.squaredBoxDistance(left, point) < this.squaredBoxDistance(left + 1, point) ? 0 : 1;
        stack[top++] = left + 1 - nearer;
        stack[top++] = left + nearer;
      } else {
        for (let t = starts[branch]; t < ends[branch]; t++) best = this.approach(t, point, best);
      }
    }
    const distance = normalise(addScaled(point, -1, this.point, this.normal));
    if (this.facetHeight < 0.7 * distance) load(this.normal, 0, this.facet);
  }

  private squaredBoxDistance(branch: number, point: Vector): number {
    const { boxes } = this.tree;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const gap = Math.max(0, boxes[6 * branch + axis] - point[axis], point[axis] - boxes[6 * branch + 3 + axis]);
      sum += gap * gap;
    }
    return sum;
  }

  /** Whether a point projects into triangle `t`, whose normal is in `face`. */
  private isOver(t: number, point: Vector): boolean {
    const { corners } = this.tree;
    const { face } = this;
    const slack = -1e-9 * dot(face, face);
    for (let side = 0; side < 3; side++) {
      const a = 9 * t + 3 * side;
      const b = side === 2 ? 9 * t : a + 3;
      const ax = corners[a] - point[0];
      const ay = corners[a + 1] - point[1];
      const az = corners[a + 2] - point[2];
      const bx = corners[b] - point[0];
      const by = corners[b + 1] - point[1];
      const bz = corners[b + 2] - point[2];
      if (face[0] * (ay * bz - az * by) + face[1] * (az * bx - ax * bz) + face[2] * (ax * by - ay * bx) < slack)
        return false;
    }
    return true;
  }

  /** Takes the closest point of triangle `t` if its squared distance is below `best`, and returns the lesser. */
  private approach(t: number, point: Vector, best: number): number {
    const { corners } = this.tree;
    const { face, trial, foot, from, edge } = this;
    triangleNormal(corners, 3 * t, 3 * t + 1, 3 * t + 2, face);
    const length = Math.sqrt(dot(face, face));
    const height = (dot(point, face) - along(corners, 3 * t, face)) / length;
    let least = height * height;
    if (least > TIE * best) return best;
    if (this.isOver(t, point)) addScaled(point, -height / length, face, foot);
    else {
      least = Infinity;
      for (let side = 0; side < 3; side++) {
        load(corners, 3 * t + side, from);
        addScaled(load(corners, 3 * t + ((side + 1) % 3), edge), -1, from, edge);
        const fraction = (dot(point, edge) - dot(from, edge)) / dot(edge, edge);
        const squared = squaredDistance(addScaled(from, Math.min(1, Math.max(0, fraction)), edge, trial), 0, point, 0);
        if (squared >= least) continue;
        least = squared;
        load(trial, 0, foot);
      }
    }
    if (least > TIE * best || (TIE * least >= best && Math.abs(height) <= this.facetHeight)) return best;
    load(foot, 0, this.point);
    addScaled(this.facet.fill(0), (height < 0 ? -1 : 1) / length, face, this.facet);
    this.facetHeight = Math.abs(height);
    return least;
  }
}
