import { Bone } from "@babylonjs/core/Bones/bone.js";
import { Skeleton } from "@babylonjs/core/Bones/skeleton.js";
import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { ColorName } from "./paint.ts";
import { blob, type Triple } from "./shapes.ts";

export interface Rabbit {
  readonly root: TransformNode;
  /** Poses the skeleton for a moment of its dance, in seconds. */
  dance(time: number): void;
}

/** A skinned rabbit, 1.4 m to the tips of its ears. Its bones are hips, head, belly, tail, and an ear, arm and foot a side. */
export function createRabbit(scene: Scene): Rabbit {
  const root = new TransformNode("rabbit", scene);
  const skeleton = new Skeleton("rabbit", "rabbit", scene);
  const bone = (name: string, parent: Bone | null, offset: Triple = [0, 0, 0]): Bone =>
    new Bone(name, skeleton, parent, Matrix.Translation(...offset));
  const skin = (owner: Bone, color: ColorName, size: Triple | number, position: Triple, lean = 0): void => {
    const mesh = blob(scene, color, size, position);
    mesh.rotation.z = lean;
    mesh.bakeCurrentTransformIntoVertices();
    const slots = new Float32Array(4 * mesh.getTotalVertices());
    mesh.setVerticesData(
      "matricesIndices",
      slots.map(() => owner.getIndex()),
    );
    mesh.setVerticesData(
      "matricesWeights",
      slots.map((_, i) => (i % 4 === 0 ? 1 : 0)),
    );
    mesh.skeleton = skeleton;
    mesh.parent = root;
  };

  const hips = bone("hips", null, [0, 0.1, 0]);
  const head = bone("head", hips, [0, 0.52, 0]);
  skin(hips, "sky", [0.5, 0.6, 0.44], [0, 0.38, 0]);
  skin(bone("belly", hips), "cream", [0.42, 0.42, 0.44], [0, 0.34, 0.11]);
  skin(bone("tail", hips), "cream", 0.2, [0, 0.24, -0.25]);
  skin(head, "sky", [0.46, 0.38, 0.4], [0, 0.78, 0.02]);
  skin(head, "cream", [0.17, 0.11, 0.1], [0, 0.72, 0.19]);
  skin(head, "rose", [0.055, 0.04, 0.04], [0, 0.755, 0.235]);
  for (const [name, side] of [
    ["left", 1],
    ["right", -1],
  ] as const) {
    const ear = bone(`${name} ear`, head);
    skin(head, "ink", [0.05, 0.07, 0.04], [0.09 * side, 0.82, 0.192]);
    skin(ear, "sky", [0.15, 0.56, 0.1], [0.16 * side, 1.14, 0], -0.25 * side);
    skin(ear, "cream", [0.08, 0.36, 0.05], [0.168 * side, 1.17, 0.032], -0.25 * side);
    skin(bone(`${name} arm`, hips), "sky", [0.36, 0.125, 0.125], [0.33 * side, 0.53, 0.02]);
    skin(bone(`${name} foot`, hips), "sky", [0.19, 0.15, 0.34], [0.15 * side, 0.085, 0.07]);
  }
  return {
    root,
    dance(time) {
      const beat = 5.5 * time;
      const ease = Math.min(time, 1);
      hips.position = hips.position.set(0.22 * ease * Math.sin(beat / 2), 0.1 + 0.17 * ease * Math.sin(beat) ** 2, 0);
      hips.rotation = hips.rotation.set(0, 0.55 * ease * Math.sin(beat / 4), 0.1 * ease * Math.sin(beat));
      head.rotation = head.rotation.set(0.06 * ease * Math.sin(2 * beat), 0, 0.14 * ease * Math.sin(beat));
    },
  };
}
