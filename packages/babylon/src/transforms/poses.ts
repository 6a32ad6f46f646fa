// Between Babylon's matrices and poses, which hold a position and then a quaternion.
import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";

const [x, y, z, position] = [0, 1, 2, 3].map(() => new Vector3());
const [from, to] = [new Quaternion(), new Quaternion()];
const axes = new Matrix();

function writeRotation(rotation: Quaternion, pose: Float64Array): void {
  rotation.normalize();
  pose[3] = rotation.x;
  pose[4] = rotation.y;
  pose[5] = rotation.z;
  pose[6] = rotation.w;
}

/**
 * The rigid frame of a matrix that may scale, shear and mirror: it keeps the direction of x and the plane of x and y.
 * Unlike `decompose`, this gives a true rotation under unevenly scaled parents.
 */
export function poseOf({ m }: Matrix, out: Float64Array = new Float64Array(7)): Float64Array {
  x.set(m[0], m[1], m[2]).normalize();
  Vector3.CrossToRef(x, y.set(m[4], m[5], m[6]), z).normalize();
  Vector3.CrossToRef(z, x, y);
  Quaternion.FromRotationMatrixToRef(Matrix.FromXYZAxesToRef(x, y, z, axes), to);
  writeRotation(to, out);
  for (let axis = 0; axis < 3; axis++) out[axis] = m[12 + axis];
  return out;
}

export function matrixOf(pose: ArrayLike<number>, out: Matrix = new Matrix()): Matrix {
  Quaternion.FromArrayToRef(pose, 3, to).normalize();
  return Matrix.ComposeToRef(Vector3.OneReadOnly, to, Vector3.FromArrayToRef(pose, 0, position), out);
}

export function blendPoses(first: Float64Array, second: Float64Array, blend: number, out: Float64Array): Float64Array {
  if (blend === 1 || areEqual(first, second)) {
    out.set(second);
    return out;
  }
  Quaternion.SlerpToRef(Quaternion.FromArrayToRef(first, 3, from), Quaternion.FromArrayToRef(second, 3, to), blend, to);
  writeRotation(to, out);
  for (let axis = 0; axis < 3; axis++) out[axis] = first[axis] + blend * (second[axis] - first[axis]);
  return out;
}

/** Whether two lists have the same numbers, to within `tolerance`. */
export function areEqual(first: ArrayLike<number>, second: ArrayLike<number>, tolerance = 0): boolean {
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (!(Math.abs(first[i] - second[i]) <= tolerance)) return false;
  return true;
}
