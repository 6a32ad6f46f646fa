import type { Bone } from "@babylonjs/core/Bones/bone.js";
import { getPinned, pin, selectNodes, unpin } from "@pliant/ecs";
import { dismiss, type Follower, type Stage } from "../frame/stage.ts";
import type { SoftView } from "../soft/soft-view.ts";
import { plainSelection, type SoftMeshSelection } from "../soft/vectors.ts";
import { PinMover } from "./pin-mover.ts";
import { Posture } from "./posture.ts";
import { nodeInfluences } from "./skin-weights.ts";

/** A node belongs to the bone that weighs most on the skin nearest to it. */
export interface SkeletonOptions {
  /** The bones whose nodes follow, by name or by a test. Default: all. */
  readonly bones?: readonly string[] | ((bone: Bone) => boolean);
  /** Narrows those nodes. Default: all. */
  readonly nodes?: SoftMeshSelection;
}

export interface Following {
  /** Lets the body go limp, at the speed that it had. */
  dispose(): void;
}

const followings = new WeakMap<SoftView, Following>();

function boneTest(view: SoftView, bones: SkeletonOptions["bones"]): (bone: Bone) => boolean {
  if (bones === undefined || typeof bones === "function") return bones ?? (() => true);
  if (!Array.isArray(bones)) throw new TypeError("bones must be a list of names, or a function of a bone.");
  const known = new Set(view.model.parts.flatMap(({ skin }) => skin?.skeleton.bones.map(({ name }) => name) ?? []));
  const unknown = bones.find((name) => !known.has(name));
  if (unknown === undefined) return ({ name }) => bones.includes(name);
  throw new RangeError(`"${view.root.name}" has no bone named "${unknown}". It has: ${[...known].join(", ")}.`);
}

/**
 * The chosen nodes are pinned, and the pins are moved. Unlike attachments they cost the solver nothing, however many
 * they are, and an animation that puts a foot through the floor fights no contact.
 */
export function followSkeleton(stage: Stage, view: SoftView, options: SkeletonOptions): Following {
  const { world } = stage;
  const { entity, root } = view;
  const { mesh } = world.components.SoftBody[entity];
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

  followings.get(view)?.dispose();
  const pinnedBefore = new Set(getPinned(world, entity));
  const own = chosen.filter((node) => !pinnedBefore.has(node));
  pin(world, entity, own);
  const posture = new Posture(mesh.positions, influences);
  const mover = new PinMover(stage, entity, posture, [...used], chosen);
  const hold = {
    nodes: chosen,
    carriesAll: true,
    writeGoals: (goals: Float64Array) => void posture.skin(chosen, goals),
  };
  const stop = (): void => {
    if (!stage.followers.has(mover)) return;
    for (const follower of [mover, ending]) dismiss(stage, follower);
    unpin(world, entity, own);
    mover.launch(own);
  };
  const owners = new Set(Array.from(posture.joints.keys(), ({ owner }) => owner));
  const observers = Array.from(owners, (owner) => owner.onDisposeObservable.add(stop));
  const ending: Follower = {
    entity,
    dispose() {
      for (const observer of observers) observer.remove(true);
      view.body.holds.delete(hold);
      view.leaders--;
    },
  };
  view.leaders++;
  view.body.holds.add(hold);
  stage.followers.add(mover).add(ending);
  const following = { dispose: stop };
  followings.set(view, following);
  return following;
}
