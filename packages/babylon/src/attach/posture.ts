import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { boneMatrix } from "../transforms/bones.ts";
import type { Influence, Joint } from "./skin-weights.ts";

const point = new Vector3();

/** Skins the nodes of a volume mesh as Babylon skins vertices. */
export class Posture {
  /** The motion that each joint gives the rest shape. */
  readonly joints = new Map<Joint, Matrix>();
  readonly #rest: Float64Array;
  readonly #influences: readonly Influence[][];

  constructor(rest: Float64Array, influences: readonly Influence[][]) {
    this.#rest = rest;
    this.#influences = influences;
    for (const { joint } of influences.flat()) if (!this.joints.has(joint)) this.joints.set(joint, new Matrix());
  }

  /** Writes where the skeleton's present pose puts some nodes into `out`, which is laid out like `Position`. */
  skin(nodes: readonly number[], out: Float64Array): Float64Array {
    let prepared: unknown;
    for (const [{ bone, owner, fromRest }, motion] of this.joints) {
      if (prepared !== bone.getSkeleton()) bone.getSkeleton().prepare(true);
      prepared = bone.getSkeleton();
      fromRest.multiplyToRef(boneMatrix(bone, owner, motion), motion);
    }
    const rest = this.#rest;
    for (const node of nodes) {
      const at = 3 * node;
      out.fill(0, at, at + 3);
      for (const { joint, weight } of this.#influences[node]) {
        const motion = this.joints.get(joint) ?? Matrix.IdentityReadOnly;
        Vector3.TransformCoordinatesFromFloatsToRef(rest[at], rest[at + 1], rest[at + 2], motion, point);
        out[at] += weight * point.x;
        out[at + 1] += weight * point.y;
        out[at + 2] += weight * point.z;
      }
    }
    return out;
  }
}
