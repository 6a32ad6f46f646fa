import type { Bone } from "@babylonjs/core/Bones/bone.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";

/**
 * Where a bone of `owner` is in the world, once its skeleton is prepared. The chain is walked here because Babylon
 * keeps no final matrices for a mesh that it no longer skins.
 */
export function boneMatrix(bone: Bone, owner: AbstractMesh | undefined, out: Matrix = new Matrix()): Matrix {
  out.copyFrom(bone.getLocalMatrix());
  for (let above = bone.getParent(); above; above = above.getParent()) out.multiplyToRef(above.getLocalMatrix(), out);
  if (!owner) return out;
  if (bone.getSkeleton().needInitialSkinMatrix) out.multiplyToRef(owner.getPoseMatrix(), out);
  return out.multiplyToRef(owner.computeWorldMatrix(true), out);
}
