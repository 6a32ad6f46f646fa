import type * as Rapier from "@dimforge/rapier3d-compat";
import type { Entity, Plugin, SoftWorld } from "@pliant/ecs";
import { Bridge, type RapierComponents } from "./bridge.ts";
import type { RapierModule } from "./rapier.ts";
import { restoreBridge, saveBridge } from "./snapshot/bridge-state.ts";

/** Passed on to Rapier's own `step`. */
export interface RapierPluginOptions {
  /** Gets the events between rigid colliders. Default: none. */
  readonly eventQueue?: Rapier.EventQueue;
  /** They filter pairs of rigid colliders, and never see a soft body. Default: none. */
  readonly hooks?: Rapier.PhysicsHooks;
}

const bridges = new WeakMap<SoftWorld, Bridge>();

function bridgeOf(world: SoftWorld): Bridge {
  const bridge = bridges.get(world);
  if (!bridge)
    throw new TypeError("This world has no Rapier plugin. Pass rapierPlugin(RAPIER, rigidWorld) to createSoftWorld.");
  return bridge;
}

function checkRapier(rapier: RapierModule, rigid: Rapier.World): void {
  if (typeof rapier?.version !== "function")
    throw new TypeError("rapierPlugin takes Rapier's module first: rapierPlugin(RAPIER, rigidWorld).");
  try {
    rapier.version();
  } catch (cause) {
    throw new Error("Rapier is not initialised. Await RAPIER.init() before you make its world or the plugin.", {
      cause,
    });
  }
  if (!rigid?.colliders)
    throw new TypeError("rapierPlugin takes a live Rapier world second: new RAPIER.World(gravity).");
}

/**
 * Lets soft bodies meet every collider of a Rapier world, and steps that world along with them, so do not step it
 * yourself. Rapier keeps its own gravity until `world.gravity` is changed. Free it after `disposeWorld`.
 */
export function rapierPlugin(
  rapier: RapierModule,
  rigidWorld: Rapier.World,
  options: RapierPluginOptions = {},
): Plugin {
  checkRapier(rapier, rigidWorld);
  const components: RapierComponents = { RapierBody: [], RapierCollider: [] };
  let bridge: Bridge | undefined;
  return {
    name: "rapier",
    components: { ...components },
    setup(world) {
      if (bridge)
        throw new Error("This Rapier plugin is in a world already. Make a plugin and a Rapier world for each.");
      bridge = new Bridge(rapier, rigidWorld, world, components);
      bridges.set(world, bridge);
    },
    systems: {
      collide: (_, dt) => bridge?.read(dt),
      output: () => bridge?.step(options.eventQueue, options.hooks),
    },
    save: (world) => saveBridge(bridgeOf(world)),
    restore: (world, saved, entities) => restoreBridge(bridgeOf(world), saved, entities),
    dispose(world) {
      bridge?.dispose();
      bridge = undefined;
      bridges.delete(world);
    },
  };
}

/** The entity for a Rapier body, which has a `Pose` and takes attachments, or for a collider, which events name. */
export function entityOf(world: SoftWorld, object: Rapier.RigidBody | Rapier.Collider): Entity {
  return bridgeOf(world).entityOf(object);
}

/** The Rapier body behind an entity: its own, or its collider's. */
export function rigidBodyOf(world: SoftWorld, entity: Entity): Rapier.RigidBody | undefined {
  const { RapierBody, RapierCollider } = bridgeOf(world).components;
  return RapierBody[entity] ?? RapierCollider[entity]?.parent() ?? undefined;
}

/** The Rapier collider behind an entity. */
export function colliderOf(world: SoftWorld, entity: Entity): Rapier.Collider | undefined {
  return bridgeOf(world).components.RapierCollider[entity];
}
