import type { Bone } from "@babylonjs/core/Bones/bone.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Node } from "@babylonjs/core/node.js";
import { type AttachOptions, addTarget, attach, type Entity, selectNodes } from "@pliant/ecs";
import { removeEntity } from "bitecs";
import { checkNode, type Stage } from "../frame/stage.ts";
import type { SoftView } from "../soft/soft-view.ts";
import { plain, plainSelection, type SoftMeshAttachOptions } from "../soft/vectors.ts";
import { boneMatrix } from "../transforms/bones.ts";
import { matrixOf, poseOf } from "../transforms/poses.ts";
import { Tracker } from "../transforms/tracker.ts";
import { worldMatrixOf } from "../transforms/world-matrix.ts";
import type { Hold } from "./holds.ts";

/** Something of the scene to attach to. */
interface Anchor {
  /** The attachment ends when this is disposed of. */
  readonly node: Node;
  /** The present world matrix. */
  read(): Matrix;
}

const pose = new Float64Array(7);
const frame = new Matrix();
const point = new Vector3();

function anchorOf(stage: Stage, view: SoftView, target: TransformNode | Bone): Anchor {
  if (!(target && "getSkeleton" in target)) {
    checkNode(stage, target);
    worldMatrixOf(target);
    return { node: target, read: () => target.computeWorldMatrix(true) };
  }
  const skeleton = target.getSkeleton();
  const linked = target.getTransformNode();
  const own = view.model.parts.find(({ skin }) => skin?.skeleton === skeleton)?.mesh;
  if (linked && !own) return anchorOf(stage, view, linked);
  const owner = own ?? stage.scene.meshes.find((mesh) => mesh.skeleton === skeleton);
  const matrix = new Matrix();
  return {
    node: owner ?? target,
    read() {
      skeleton.prepare(true);
      return boneMatrix(target, owner, matrix);
    },
  };
}

/** Keeps nodes where they now are in the rigid frame of an anchor. */
function rigidHold(positions: Float64Array, nodes: number[], anchor: Anchor): Hold {
  const toAnchor = matrixOf(poseOf(anchor.read())).invert();
  const places = nodes.map((node) => Vector3.TransformCoordinates(Vector3.FromArray(positions, 3 * node), toAnchor));
  return {
    nodes,
    writeGoals(goals) {
      matrixOf(poseOf(anchor.read(), pose), frame);
      for (let i = 0; i < nodes.length; i++) {
        Vector3.TransformCoordinatesToRef(places[i], frame, point);
        goals[3 * nodes[i]] = point.x;
        goals[3 * nodes[i] + 1] = point.y;
        goals[3 * nodes[i] + 2] = point.z;
      }
    },
  };
}

/** A spring or a limited force lets its nodes leave the target, so they are drawn where the solver has them. */
const isRigid = ({ stiffness, maxForce }: AttachOptions): boolean => stiffness === undefined && maxForce === undefined;

function trackedTarget(stage: Stage, anchor: Anchor): Entity {
  const start = poseOf(anchor.read());
  const target = addTarget(stage.world, { position: start.subarray(0, 3), rotation: start.subarray(3) });
  stage.followers.add(new Tracker(stage.world, target, anchor.read));
  return target;
}

/** Attaches a body to a target that is kept on `anchor`, and that ends with the attachment. */
function attachToAnchor(
  stage: Stage,
  view: SoftView,
  anchor: Anchor,
  options: AttachOptions,
  hold: Hold | undefined,
): Entity {
  const { world } = stage;
  const target = trackedTarget(stage, anchor);
  let attachment: Entity;
  try {
    attachment = attach(world, view.entity, target, options);
  } catch (error) {
    removeEntity(world, target);
    throw error;
  }
  const leads = anchor.node === view.root || anchor.node.isDescendantOf(view.root) ? 1 : 0;
  const observer = anchor.node.onDisposeObservable.add(() => removeEntity(world, attachment));
  view.leaders += leads;
  if (hold) view.body.holds.add(hold);
  stage.followers.add({
    entity: attachment,
    dispose() {
      anchor.node.onDisposeObservable.remove(observer);
      view.leaders -= leads;
      if (hold) view.body.holds.delete(hold);
      removeEntity(world, target);
    },
  });
  return attachment;
}

export function attachToNode(
  stage: Stage,
  view: SoftView,
  target: TransformNode | Bone,
  options: SoftMeshAttachOptions,
): Entity {
  const { world } = stage;
  const anchor = anchorOf(stage, view, target);
  const { nodes: selection, point, ...strength } = options ?? {};
  const nodes = selection === undefined ? undefined : selectNodes(world, view.entity, plainSelection(selection));
  const plainOptions = { ...strength, nodes, point: point && plain(point) };
  // What the world moves feels the pull, and is drawn at the same moment as the body.
  const other = stage.entities.get(target);
  if (other !== undefined && other !== view.entity && isMovedByWorld(stage, other))
    return attach(world, view.entity, other, plainOptions);
  const positions = world.components.Position[view.entity];
  const hold = nodes && isRigid(strength) ? rigidHold(positions, nodes, anchor) : undefined;
  return attachToAnchor(stage, view, anchor, plainOptions, hold);
}

function isMovedByWorld({ followers }: Stage, entity: Entity): boolean {
  return ![...followers].some((follower) => follower.entity === entity && follower instanceof Tracker);
}
