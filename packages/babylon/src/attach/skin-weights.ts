import type { Bone } from "@babylonjs/core/Bones/bone.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { VolumeMesh } from "@pliant/core-mesh";
import type { Model, Part } from "../surface/read-model.ts";
import { nearestPoint } from "./holds.ts";

/** A bone that skins a model. */
export interface Joint {
  readonly bone: Bone;
  readonly owner: AbstractMesh;
  /** From the space of the rest shape to the bone's. */
  readonly fromRest: Matrix;
}

export interface Influence {
  readonly joint: Joint;
  readonly weight: number;
}

/** Reads the influences on a part's vertices. Parts of one skeleton share their `joints`. */
function influenceReader({ mesh, skin }: Part, joints: Map<Bone, Joint>): (vertex: number) => Influence[] {
  const byIndex = new Map<number, Joint>();
  skin?.skeleton.bones.forEach((bone, i) => {
    const joint = joints.get(bone) ?? { bone, owner: mesh, fromRest: skin.bones[i].clone().invert() };
    joints.set(bone, joint);
    byIndex.set(bone.getIndex(), joint);
  });
  const sets = ["", "Extra"].map((suffix) => ({
    indices: mesh.getVerticesData(`matricesIndices${suffix}`),
    weights: mesh.getVerticesData(`matricesWeights${suffix}`),
  }));
  return (vertex) =>
    sets.flatMap(({ indices, weights }) =>
      [0, 1, 2, 3].flatMap((slot) => {
        const joint = indices && byIndex.get(indices[4 * vertex + slot]);
        const weight = weights?.[4 * vertex + slot] ?? 0;
        return joint && weight > 0 ? [{ joint, weight }] : [];
      }),
    );
}

/** For each node, the influences on the nearest skinned vertex, strongest first and summing to 1. None without a skin. */
export function nodeInfluences({ parts, surface }: Model, { positions, nodeCount }: VolumeMesh): Influence[][] {
  const joints = new Map<Bone, Joint>();
  const ofVertex = new Map<number, Influence[]>();
  for (const part of parts.filter(({ skin, mesh }) => skin && !mesh.isDisposed())) {
    const read = influenceReader(part, joints);
    for (let vertex = 0; vertex < part.vertices.positions.length / 3; vertex++) {
      const influences = read(vertex);
      if (influences.length > 0) ofVertex.set(part.start + vertex, influences);
    }
  }
  const skinned = [...ofVertex.keys()];
  return Array.from({ length: skinned.length > 0 ? nodeCount : 0 }, (_, node) => {
    const influences = ofVertex.get(nearestPoint(positions, 3 * node, surface.positions, skinned).index) ?? [];
    const total = influences.reduce((sum, { weight }) => sum + weight, 0);
    return influences
      .map(({ joint, weight }) => ({ joint, weight: weight / total }))
      .sort((a, b) => b.weight - a.weight);
  });
}
