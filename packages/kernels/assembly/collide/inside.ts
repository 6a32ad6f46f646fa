import { add, at, cross, dot, intAt, scale, sub, vector, xOf, yOf } from "../math/vector";
import { Search } from "./search";
import { Form, triangleAt } from "./surface";
import { findTriangles } from "./tree";

/** Whether a point lies inside the target as the step begins, by the faces that a ray along x leaves and enters. */
export function contains(search: Search, exactPoint: v128): bool {
  const target = search.target;
  if (target.form === Form.Plane) return yOf(exactPoint) < 0;
  if (target.form === Form.Sheet) return false;
  if (i32x4.bitmask(v128.or(f32x4.lt(exactPoint, target.low), f32x4.gt(exactPoint, target.high))) & 7) return false;
  // Moved a little, so that the ray misses the edges of meshes on a grid.
  const point = add(exactPoint, scale(vector(0, 0.137, 0.071), search.skin));
  const count = findTriangles(target, point, add(point, vector(1e30, 0, 0)), search.crossed, search.queue);
  let winding = 0;
  for (let n = 0; n < count; n++) {
    const triangle = triangleAt(target, intAt(search.crossed, n));
    const a = sub(at(target.start, triangle.a), point);
    const b = sub(at(target.start, triangle.b), point);
    const c = sub(at(target.start, triangle.c), point);
    const leaves = xOf(cross(a, b)) > 0;
    if (xOf(cross(b, c)) > 0 !== leaves || xOf(cross(c, a)) > 0 !== leaves) continue;
    const normal = cross(sub(b, a), sub(c, a));
    if (dot(normal, a) * xOf(normal) > 0) winding += leaves ? 1 : -1;
  }
  return winding > 0;
}
