import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { addRigidBody, type Entity, type RigidDescription, type RigidShape, type SoftWorld } from "@pliant/ecs";
import { checkUnclaimed, stageOf, wed } from "../frame/stage.ts";
import { readModel } from "../surface/read-model.ts";
import { matrixOf, poseOf } from "../transforms/poses.ts";
import { Tracker } from "../transforms/tracker.ts";
import { worldMatrixOf } from "../transforms/world-matrix.ts";
import { fitShape } from "./fit-shape.ts";
import { RigidView } from "./rigid-view.ts";

export interface RigidMeshOptions extends Omit<RigidDescription, "shape" | "motion"> {
  /** Default: a box or a ball if the mesh is one; else its hull if it is dynamic, and its triangles if not. */
  readonly shape?: RigidShape["kind"];
  /**
   * A dynamic body moves its node. The others follow theirs: a kinematic one sweeps there and carries what it touches,
   * and a fixed one jumps. Default: "dynamic" with a mass, and "kinematic" without.
   */
  readonly motion?: RigidDescription["motion"];
}

const pose = new Float64Array(7);

/** Makes one rigid body of a mesh and all the meshes below it, at their present size. It needs `rapierPlugin`. */
export function addRigidMesh(world: SoftWorld, node: TransformNode, options: RigidMeshOptions = {}): Entity {
  const stage = stageOf(world);
  checkUnclaimed(stage, node);
  const { shape: kind, motion = options.mass ? "dynamic" : "kinematic", ...description } = options;
  const placed = worldMatrixOf(node);
  const { surface } = readModel(stage, node, matrixOf(poseOf(placed)).invert());
  const { shape, offset } = fitShape(surface, kind, motion === "dynamic" ? "hull" : "mesh");
  const frame = new Matrix();
  const read = (): Matrix => offset.multiplyToRef(matrixOf(poseOf(node.computeWorldMatrix(true), pose), frame), frame);
  const start = poseOf(read());
  const [position, rotation] = [start.subarray(0, 3), start.subarray(3)];
  const entity = addRigidBody(world, { ...description, shape, motion, position, rotation });
  stage.followers.add(
    motion === "dynamic"
      ? new RigidView(world, entity, node, placed.multiply(matrixOf(start).invert()))
      : new Tracker(world, entity, read),
  );
  wed(stage, entity, node);
  return entity;
}

/**
 * Draws an entity that has a `Pose`, such as a rigid body, with a node. Build the node about the origin, as the
 * entity's shape is: its present transform becomes its place in the entity's frame. An entity may have several.
 */
export function drawRigid(world: SoftWorld, entity: Entity, node: TransformNode): void {
  const stage = stageOf(world);
  if (!world.components.Pose[entity])
    throw new RangeError(`Entity ${entity} has no Pose. It may have been removed; for a soft body, use drawSoft.`);
  checkUnclaimed(stage, node);
  stage.followers.add(new RigidView(world, entity, node, worldMatrixOf(node)));
  wed(stage, entity, node);
}
