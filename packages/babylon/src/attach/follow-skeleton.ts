import type { Bone } from "@babylonjs/core/Bones/bone.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { type Entity, selectNodes } from "@pliant/ecs";
import { dismiss, type Follower, type Stage } from "../frame/stage.ts";
import type { SoftView } from "../soft/soft-view.ts";
import { plainSelection, type SoftMeshSelection } from "../soft/vectors.ts";
import { boneMatrix } from "../transforms/bones.ts";
import { attachToAnchor, isRigid } from "./attach-node.ts";
import { type Influence, type Joint, nodeInfluences } from "./skin-weights.ts";

/** A node belongs to the bone that weighs most on the skin nearest to it. */
export interface SkeletonOptions {
  /** The bones whose nodes follow, by name or by a test. Default: all. */
  readonly bones?: readonly string[] | ((bone: Bone) => boolean);
  /** Narrows those nodes. Default: all. */
  readonly nodes?: SoftMeshSelection;
  /** Of all the attachments together as a spring, in N/m. Default: rigid. */
  readonly stiffness?: number;
  /** Of the spring, in N s/m. Default: 0. */
  readonly damping?: number;
}

const point = new Vector3();

/** The skeleton's present pose, which it reads once for all its bones. */
class Posture implements Follower {
  readonly entity: Entity;
  readonly #rest: Float64Array;
  readonly #influences: readonly Influence[][];
  /** Each joint's world matrix, and the motion that it gives the rest shape. */
  readonly joints = new Map<Joint, { readonly world: Matrix; readonly motion: Matrix }>();

  constructor(entity: Entity, rest: Float64Array, influences: readonly Influence[][]) {
    this.entity = entity;
    this.#rest = rest;
    this.#influences = influences;
    for (const { joint } of influences.flat())
      if (!this.joints.has(joint)) this.joints.set(joint, { world: new Matrix(), motion: new Matrix() });
    this.beginFrame();
  }

  beginFrame(): void {
    let prepared: unknown;
    for (const [{ bone, owner, fromRest }, { world, motion }] of this.joints) {
      if (prepared !== bone.getSkeleton()) bone.getSkeleton().prepare(true);
      prepared = bone.getSkeleton();
      fromRest.multiplyToRef(boneMatrix(bone, owner, world), motion);
    }
  }

  input(share: number | undefined): void {
    if (share === undefined) this.beginFrame();
  }

  place(): void {
    this.beginFrame();
  }

  /** Writes where Babylon's own skinning would put some nodes. */
  skin(nodes: readonly number[], out: Float64Array): void {
    const rest = this.#rest;
    for (const node of nodes) {
      const at = 3 * node;
      out.fill(0, at, at + 3);
      for (const { joint, weight } of this.#influences[node]) {
        const motion = this.joints.get(joint)?.motion ?? Matrix.IdentityReadOnly;
        Vector3.TransformCoordinatesFromFloatsToRef(rest[at], rest[at + 1], rest[at + 2], motion, point);
        out[at] += weight * point.x;
        out[at + 1] += weight * point.y;
        out[at + 2] += weight * point.z;
      }
    }
  }
}

function boneTest(view: SoftView, bones: SkeletonOptions["bones"]): (bone: Bone) => boolean {
  if (bones === undefined || typeof bones === "function") return bones ?? (() => true);
  if (!Array.isArray(bones)) throw new TypeError("bones must be a list of names, or a function of a bone.");
  const known = new Set(view.model.parts.flatMap(({ skin }) => skin?.skeleton.bones.map(({ name }) => name) ?? []));
  const unknown = bones.find((name) => !known.has(name));
  if (unknown === undefined) return ({ name }) => bones.includes(name);
  throw new RangeError(`"${view.root.name}" has no bone named "${unknown}". It has: ${[...known].join(", ")}.`);
}

export function followSkeleton(stage: Stage, view: SoftView, options: SkeletonOptions): Entity[] {
  const { world } = stage;
  const { entity, root } = view;
  const { Position, Velocity, SoftBody } = world.components;
  const { mesh } = SoftBody[entity];
  const influences = nodeInfluences(view.model, mesh);
  if (influences.length === 0)
    throw new RangeError(`"${root.name}" had no skinned mesh when it was made soft. To follow a node, use attach.`);
  const isChosen = boneTest(view, options.bones);
  const used = new Set(mesh.elements);
  const chosen = selectNodes(world, entity, plainSelection(options.nodes ?? (() => true))).filter(
    (node) => used.has(node) && isChosen(influences[node][0].joint.bone),
  );
  if (chosen.length === 0)
    throw new RangeError(`No node of "${root.name}" belongs to those bones. Choose more, or make more tets.`);

  const posture = new Posture(entity, mesh.positions, influences);
  const before = [Position[entity].slice(), Velocity[entity].slice()];
  posture.skin([...used], Position[entity]);
  Velocity[entity].fill(0);
  stage.followers.add(posture);
  const attachments: Entity[] = [];
  let living = 0;
  try {
    for (const [joint, { world: matrix }] of posture.joints) {
      const nodes = chosen.filter((node) => influences[node][0].joint === joint);
      if (nodes.length === 0) continue;
      const share = (total?: number): number | undefined => total && (total * nodes.length) / chosen.length;
      const strength = { stiffness: share(options.stiffness), damping: share(options.damping) };
      // The solver holds a node to one bone, and it is drawn where all its bones put it.
      const hold = isRigid(strength)
        ? { nodes, writeGoals: (goals: Float64Array) => posture.skin(nodes, goals) }
        : undefined;
      const anchor = { node: joint.owner, read: () => matrix };
      const attachment = attachToAnchor(stage, view, anchor, { nodes, ...strength }, hold);
      living = attachments.push(attachment);
      stage.followers.add({ entity: attachment, dispose: () => --living === 0 && dismiss(stage, posture) });
    }
  } catch (error) {
    // Only a bad spring fails here, and it fails at the first bone.
    Position[entity].set(before[0]);
    Velocity[entity].set(before[1]);
    dismiss(stage, posture);
    throw error;
  }
  return attachments;
}
