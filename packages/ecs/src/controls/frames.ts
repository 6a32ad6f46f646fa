// Entities with a `Pose`: targets and rigid bodies.
import { addComponent, addEntity, removeEntity } from "bitecs";
import { checkFlag, checkGroups, checkNumber, checkQuaternion, checkVector } from "../checks.ts";
import type { Entity, Quaternion, RigidDescription, Vector } from "../components.ts";
import { engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";

/** Where something is. Each function that takes one says what a missing part means. */
export interface Placement {
  /** In metres, in world space. */
  readonly position?: Vector;
  /** It need not be of unit length. */
  readonly rotation?: Quaternion;
}

export function checkPlacement(placement: Placement, prefix = ""): void {
  if (typeof placement !== "object" || placement === null || "length" in placement)
    throw new TypeError("A placement is an object such as { position: [0, 1, 0], rotation: [0, 0, 0, 1] }.");
  const { position, rotation } = placement;
  if (position !== undefined) checkVector(position, `${prefix}position`);
  if (rotation !== undefined) checkQuaternion(rotation, `${prefix}rotation`);
}

export function addPose(
  world: SoftWorld,
  entity: Entity,
  { position = [0, 0, 0], rotation = [0, 0, 0, 1] }: Placement,
): void {
  const { Pose } = world.components;
  Pose[entity] = Float64Array.of(...Array.from(position), ...Array.from(rotation));
  addComponent(world, entity, Pose);
}

/** Makes an entity with a `Pose` to attach things to. Write to the pose to move it. Default: the origin, unturned. */
export function addTarget(world: SoftWorld, placement: Placement = {}): Entity {
  engineOf(world);
  checkPlacement(placement);
  const entity = addEntity(world);
  addPose(world, entity, placement);
  return entity;
}

/**
 * Makes an entity with `Rigid` and `Pose`, for which the rigid engine's plugin makes a body. Removing the entity
 * removes that body. Default placement: the origin, unturned.
 */
export function addRigidBody(world: SoftWorld, options: RigidDescription & Placement): Entity {
  const { position, rotation, ...description } = options ?? {};
  checkNumber(description.friction, "friction");
  checkNumber(description.mass, "mass");
  checkFlag(description.sensor, "sensor");
  checkGroups(description.groups);
  const entity = addTarget(world, { position, rotation });
  try {
    world.components.Rigid[entity] = description;
    addComponent(world, entity, world.components.Rigid);
    if (!engineOf(world).rigidParties.has(entity))
      throw new Error("A rigid body needs a rigid engine. Add rapierPlugin to the world's plugins.");
  } catch (error) {
    removeEntity(world, entity);
    throw error;
  }
  return entity;
}
