import { Matrix, Quaternion } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { areEqual, poseOf } from "./poses.ts";

const [local, scratch, rest] = [0, 1, 2].map(() => new Matrix());
const pose = new Float64Array(7);

export function isInvertible(matrix: Matrix): boolean {
  const determinant = matrix.determinant();
  return determinant !== 0 && Number.isFinite(determinant + matrix.m[12] + matrix.m[13] + matrix.m[14]);
}

/** A copy of a node's present world matrix, which is checked to be of use. */
export function worldMatrixOf(node: TransformNode): Matrix {
  const matrix = node.computeWorldMatrix(true);
  if (isInvertible(matrix)) return matrix.clone();
  throw new RangeError(`"${node.name}" or a parent of it has a scaling of 0, or a transform that is not finite.`);
}

/**
 * Gives a node a world matrix through its position and rotation, and leaves its scaling. What those cannot express, a
 * turn under an unevenly scaled parent, goes into its pre-transform, which replaces any pivot.
 */
export function setWorldMatrix(node: TransformNode, world: Matrix): void {
  const { scaling, parent } = node;
  const above = parent?.computeWorldMatrix(true) ?? Matrix.IdentityReadOnly;
  if (above.determinant() * scaling.x * scaling.y * scaling.z === 0) return;
  world.multiplyToRef(above.invertToRef(scratch), local);
  poseOf(Matrix.ScalingToRef(1 / scaling.x, 1 / scaling.y, 1 / scaling.z, scratch).multiplyToRef(local, rest), pose);
  node.position.set(pose[0], pose[1], pose[2]);
  node.rotationQuaternion ??= new Quaternion();
  Quaternion.FromArrayToRef(pose, 3, node.rotationQuaternion);
  Matrix.ComposeToRef(scaling, node.rotationQuaternion, node.position, scratch).invert();
  local.multiplyToRef(scratch, rest).setTranslationFromFloats(0, 0, 0);
  if (node.isUsingPivotMatrix() || !areEqual(rest.m, Matrix.IdentityReadOnly.m, 1e-4)) node.setPreTransformMatrix(rest);
  if (node.isWorldMatrixFrozen) node.unfreezeWorldMatrix();
  node.computeWorldMatrix(true);
}
