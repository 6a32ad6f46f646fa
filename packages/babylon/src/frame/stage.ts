import type { Node } from "@babylonjs/core/node.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Entity, SoftWorld } from "@pliant/ecs";
import { removeEntity } from "bitecs";
import type { RestCache } from "../soft/rest-cache.ts";
import type { ShownBody } from "../soft/shown-body.ts";
import type { FixedClock } from "./clock.ts";

/** Something of the scene that keeps up with the world. Its hooks are listed in the order of a frame. */
export interface Follower {
  /** It ends when this entity is removed. Without one, it lasts as long as the world. */
  readonly entity?: Entity;
  /** The scene's animations have run. */
  beginFrame?(): void;
  /** A step's `input` phase. `share` is that of the clock. */
  input?(share: number | undefined): void;
  /** All writes are in, and the step is about to move things. */
  beforeStep?(dt: number): void;
  afterStep?(dt: number): void;
  /** Moves transform nodes, before cameras and the user's own frame code look at them. */
  place?(blend: number): void;
  /** Writes vertices, after the user's own frame code. */
  draw?(blend: number): void;
  dispose?(): void;
}

/** What the plugin holds for one world. */
export interface Stage {
  readonly world: SoftWorld;
  readonly scene: Scene;
  readonly clock: FixedClock;
  readonly followers: Set<Follower>;
  /** The entity that each node stands for. */
  readonly entities: Map<Node, Entity>;
  readonly shown: Map<Entity, ShownBody>;
  readonly rests: RestCache;
  /** Aborted when the world is disposed of. */
  readonly life: AbortController;
}

export const stages = new WeakMap<SoftWorld, Stage>();

export function stageOf(world: SoftWorld): Stage {
  const stage = stages.get(world);
  if (stage) return stage;
  throw new TypeError(
    "This world has no Babylon plugin, or was disposed of. Pass babylonPlugin(scene) to createSoftWorld, and await it.",
  );
}

export function dismiss(stage: Stage, follower: Follower): void {
  if (stage.followers.delete(follower)) follower.dispose?.();
}

export function checkNode(stage: Stage, node: Node): void {
  if (typeof node?.getChildMeshes !== "function" || !("rotationQuaternion" in node))
    throw new TypeError("Expected a Babylon mesh or transform node. Of a loaded model, pass its root: meshes[0].");
  if (node.isDisposed()) throw new Error(`"${node.name}" has been disposed of.`);
  if (node.getScene() !== stage.scene) throw new Error(`"${node.name}" belongs to another scene than this world's.`);
}

export function checkUnclaimed(stage: Stage, node: Node): void {
  checkNode(stage, node);
  const entity = stage.entities.get(node);
  if (entity !== undefined)
    throw new Error(`"${node.name}" is entity ${entity} already. For a second body, pass a clone of it.`);
}

/** Makes a node and an entity live and die together. */
export function wed(stage: Stage, entity: Entity, node: Node): void {
  const observer = node.onDisposeObservable.add(() => removeEntity(stage.world, entity));
  stage.entities.set(node, entity);
  stage.followers.add({
    entity,
    dispose() {
      stage.entities.delete(node);
      node.onDisposeObservable.remove(observer);
      if (!node.isDisposed()) node.dispose();
    },
  });
}
