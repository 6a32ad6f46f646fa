// A tree of boxes over a surface's triangles, four children to a branch and one to a lane.
import { allX, allY, allZ, at, intAt, lower, putInt, recordAt, splat, upper, xOf, yOf, zOf } from "../math/vector";
import { Form, findNormals, Surface, triangleAt } from "./surface";

/**
 * A child is a later branch, or the complement of a triangle's index, or 0 for none.
 * @shared
 */
@unmanaged
export class Branch {
  lowX: v128;
  lowY: v128;
  lowZ: v128;
  highX: v128;
  highY: v128;
  highZ: v128;
  children: v128;
}

/** @inline */
function childOf(branch: Branch, lane: i32): i32 {
  return intAt(changetype<usize>(branch) + offsetof<Branch>("children"), lane);
}

/** @inline */
function setLane(vectors: usize, lane: i32, corner: v128): void {
  store<f32>(vectors + 4 * <usize>lane, xOf(corner));
  store<f32>(vectors + 4 * <usize>lane, yOf(corner), 16);
  store<f32>(vectors + 4 * <usize>lane, zOf(corner), 32);
}

/** Brings the boxes and the normals up to date. `boxes` is scratch for two vectors a branch. */
export function refit(surface: Surface, boxes: usize): void {
  const start = surface.start;
  const end = surface.end;
  surface.stale = 0;
  for (let index = surface.branchCount - 1; index >= 0; index--) {
    const branch = recordAt<Branch>(surface.branches, index);
    let allLow = splat(Infinity);
    let allHigh = splat(-Infinity);
    for (let lane = 0; lane < 4; lane++) {
      const child = childOf(branch, lane);
      let low = splat(Infinity);
      let high = splat(-Infinity);
      if (child > 0) {
        low = at(boxes, 2 * child);
        high = at(boxes, 2 * child + 1);
      } else if (child < 0) {
        const triangle = triangleAt(surface, ~child);
        const a = at(start, triangle.a);
        const b = at(start, triangle.b);
        const c = at(start, triangle.c);
        const d = at(end, triangle.a);
        const e = at(end, triangle.b);
        const f = at(end, triangle.c);
        low = lower(lower(lower(a, b), lower(c, d)), lower(e, f));
        high = upper(upper(upper(a, b), upper(c, d)), upper(e, f));
      }
      setLane(changetype<usize>(branch), lane, low);
      setLane(changetype<usize>(branch) + offsetof<Branch>("highX"), lane, high);
      allLow = lower(allLow, low);
      allHigh = upper(allHigh, high);
    }
    v128.store(boxes + 32 * <usize>index, allLow);
    v128.store(boxes + 32 * <usize>index, allHigh, 16);
    if (index > 0 || surface.form === Form.Soft) continue;
    surface.low = allLow;
    surface.high = allHigh;
  }
  if (surface.form !== Form.Sheet) findNormals(surface);
}

/** Lists in `found` the triangles whose boxes meet a box, and returns how many. `queue` has room for every branch. */
export function findTriangles(surface: Surface, low: v128, high: v128, found: usize, queue: usize): i32 {
  let count = 0;
  let queued = surface.branchCount > 0 ? 1 : 0;
  putInt(queue, 0, 0);
  for (let next = 0; next < queued; next++) {
    const branch = recordAt<Branch>(surface.branches, intAt(queue, next));
    const x = v128.and(f32x4.le(branch.lowX, allX(high)), f32x4.ge(branch.highX, allX(low)));
    const y = v128.and(f32x4.le(branch.lowY, allY(high)), f32x4.ge(branch.highY, allY(low)));
    const z = v128.and(f32x4.le(branch.lowZ, allZ(high)), f32x4.ge(branch.highZ, allZ(low)));
    for (let lanes = i32x4.bitmask(v128.and(x, v128.and(y, z))); lanes; lanes &= lanes - 1) {
      // Written to both lists and kept in one, since a branch here is often mispredicted.
      const child = childOf(branch, ctz(lanes));
      putInt(found, count, ~child);
      putInt(queue, queued, child);
      count += <i32>(child < 0);
      queued += <i32>(child > 0);
    }
  }
  return count;
}
