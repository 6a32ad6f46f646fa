import { arcTangent, norm } from "../math/portable.ts";
import { normalise, triangleNormal, type Vector, vector } from "../math/vector.ts";
import { each, type Task } from "../task.ts";
import { STACK_SIZE, type TriangleTree } from "./triangle-tree.ts";

/** How many times a surface wraps a point: 1 inside a closed one, 0 outside, and a smooth blend across holes. */
export type WindingNumber = (point: Vector) => number;

/** A branch counts as one dipole from this many of its radii away. */
const FAR = 2;

/** The solid angle Ω of a triangle abc seen from the origin: tan(Ω/2) = a·(b×c) / (|a||b||c| + Σ (a·b)|c|). */
function solidAngle(corners: Float64Array, t: number, point: Vector): number {
  const ax = corners[9 * t] - point[0];
  const ay = corners[9 * t + 1] - point[1];
  const az = corners[9 * t + 2] - point[2];
  const bx = corners[9 * t + 3] - point[0];
  const by = corners[9 * t + 4] - point[1];
  const bz = corners[9 * t + 5] - point[2];
  const cx = corners[9 * t + 6] - point[0];
  const cy = corners[9 * t + 7] - point[1];
  const cz = corners[9 * t + 8] - point[2];
  const a = norm(ax, ay, az);
  const b = norm(bx, by, bz);
  const c = norm(cx, cy, cz);
  const triple = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
  const pairs =
    (ax * bx + ay * by + az * bz) * c + (bx * cx + by * cy + bz * cz) * a + (cx * ax + cy * ay + cz * az) * b;
  return 2 * arcTangent(triple, a * b * c + pairs);
}

/** The generalised winding number, in about logarithmic time: far triangles merge into dipoles. */
export function* buildWindingNumber(tree: TriangleTree): Task<WindingNumber> {
  const { corners, branchCount, boxes, children, starts, ends } = tree;
  const areas = new Float64Array(branchCount);
  const centres = new Float64Array(3 * branchCount);
  const moments = new Float64Array(3 * branchCount);
  const farSquared = new Float64Array(branchCount);
  const normal = vector();
  yield* each(branchCount, 1024, (fromLast) => {
    const branch = branchCount - 1 - fromLast;
    const left = children[branch];
    for (let item = left || starts[branch]; item < (left ? left + 2 : ends[branch]); item++) {
      const area = left
        ? areas[item]
        : normalise(triangleNormal(corners, 3 * item, 3 * item + 1, 3 * item + 2, normal)) / 2;
      areas[branch] += area;
      for (let axis = 0; axis < 3; axis++) {
        const at = 9 * item + axis;
        const centre = left ? centres[3 * item + axis] : (corners[at] + corners[at + 3] + corners[at + 6]) / 3;
        centres[3 * branch + axis] += area * centre;
        moments[3 * branch + axis] += left ? moments[3 * item + axis] : area * normal[axis];
      }
    }
    for (let axis = 0; axis < 3; axis++) {
      centres[3 * branch + axis] /= areas[branch];
      const centre = centres[3 * branch + axis];
      const reach = FAR * Math.max(centre - boxes[6 * branch + axis], boxes[6 * branch + 3 + axis] - centre);
      farSquared[branch] += reach * reach;
    }
  });

  const stack = new Int32Array(STACK_SIZE);
  return (point) => {
    let angle = 0;
    stack[0] = 0;
    for (let top = 1; top > 0; ) {
      const branch = stack[--top];
      const x = centres[3 * branch] - point[0];
      const y = centres[3 * branch + 1] - point[1];
      const z = centres[3 * branch + 2] - point[2];
      const squared = x * x + y * y + z * z;
      if (squared > farSquared[branch]) {
        const flux = x * moments[3 * branch] + y * moments[3 * branch + 1] + z * moments[3 * branch + 2];
        angle += flux / (squared * Math.sqrt(squared));
      } else if (children[branch]) {
        stack[top++] = children[branch];
        stack[top++] = children[branch] + 1;
      } else {
        for (let t = starts[branch]; t < ends[branch]; t++) angle += solidAngle(corners, t, point);
      }
    }
    return angle / (4 * Math.PI);
  };
}
