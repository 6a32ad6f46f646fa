import type { Bone } from "@babylonjs/core/Bones/bone.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Material } from "@pliant/core-mesh";
import {
  applyForce,
  applyImpulse,
  type Entity,
  getCenterOfMass,
  getRotation,
  getVelocity,
  pin,
  resetToRest,
  setMaterial,
  setVelocity,
  teleport,
  unpin,
} from "@pliant/ecs";
import { removeEntity } from "bitecs";
import { attachToNode } from "../attach/attach-node.ts";
import { type Following, followSkeleton, type SkeletonOptions } from "../attach/follow-skeleton.ts";
import type { Stage } from "../frame/stage.ts";
import type { SoftView } from "./soft-view.ts";
import {
  plain,
  plainPlacement,
  plainSelection,
  type SoftMeshAttachOptions,
  type SoftMeshPlacement,
  type SoftMeshSelection,
} from "./vectors.ts";

/** A drawn soft body. Its controls are those of `@pliant/ecs` of the same names, in world space and SI units. */
export interface SoftMesh {
  /** For the rest of `@pliant/ecs`. */
  readonly entity: Entity;
  /** The node that was given. Its position and rotation follow the body. */
  readonly node: TransformNode;
  /** The meshes that deform. */
  readonly meshes: readonly Mesh[];
  getCenterOfMass(): Vector3;
  getVelocity(): Vector3;
  setVelocity(linear: Vector3, angular?: Vector3): void;
  /** For the next step alone. Default: spread evenly by mass. */
  applyForce(force: Vector3, point?: Vector3): void;
  applyImpulse(impulse: Vector3, point?: Vector3): void;
  /** Moves the centre of mass, and keeps the deformation and the velocity. */
  teleport(placement: SoftMeshPlacement): void;
  /** Gives the body its rest shape and stops it. Default: where and as it stood when it was first drawn. */
  resetToRest(placement?: SoftMeshPlacement): void;
  setMaterial(material: Material, region?: string): void;
  pin(nodes: SoftMeshSelection): void;
  /** Default: all. */
  unpin(nodes?: SoftMeshSelection): void;
  /** Joins part of the body to a node or a bone. Returns the attachment, which `release` ends. */
  attach(target: TransformNode | Bone, options: SoftMeshAttachOptions): Entity;
  /** Makes parts of a skinned model follow its animated skeleton. A second call replaces the first. */
  followSkeleton(options?: SkeletonOptions): Following;
  /** Removes the entity and disposes of the node. */
  dispose(): void;
}

export function createSoftMesh(stage: Stage, view: SoftView): SoftMesh {
  const { world } = stage;
  const { entity, root } = view;
  const start = { position: getCenterOfMass(world, entity), rotation: getRotation(world, entity) };
  // bitECS reuses ids at once, so a stale handle would steer another body.
  const body = (): Entity => {
    if (stage.followers.has(view)) return entity;
    throw new Error(`The soft body of "${root.name}" has been disposed of.`);
  };
  const live = (): SoftView => {
    body();
    return view;
  };
  return {
    entity,
    node: root,
    get meshes() {
      return Array.from(view.parts.keys(), ({ mesh }) => mesh);
    },
    getCenterOfMass: () => Vector3.FromArray(getCenterOfMass(world, body())),
    getVelocity: () => Vector3.FromArray(getVelocity(world, body())),
    setVelocity: (linear, angular) => setVelocity(world, body(), plain(linear), angular && plain(angular)),
    applyForce: (force, point) => applyForce(world, body(), plain(force), point && plain(point)),
    applyImpulse: (impulse, point) => applyImpulse(world, body(), plain(impulse), point && plain(point)),
    teleport: (placement) => teleport(world, body(), plainPlacement(placement)),
    resetToRest: (placement = {}) => resetToRest(world, body(), plainPlacement(placement, start)),
    setMaterial: (material, region) => setMaterial(world, body(), material, region),
    pin: (nodes) => pin(world, body(), plainSelection(nodes)),
    unpin: (nodes) => unpin(world, body(), nodes === undefined ? undefined : plainSelection(nodes)),
    attach: (target, options) => attachToNode(stage, live(), target, options),
    followSkeleton: (options = {}) => followSkeleton(stage, live(), options),
    dispose() {
      if (stage.followers.has(view)) removeEntity(world, entity);
    },
  };
}
