import RAPIER from "@dimforge/rapier3d-compat";
import { createTetMesh } from "@pliant/core-mesh";
import {
  addSoftBody,
  createSoftWorld,
  disposeWorld,
  getThreads,
  type Plugin,
  type SoftBodyOptions,
  type SoftWorld,
  step,
} from "@pliant/ecs";
import { rapierPlugin } from "@pliant/rapier";
import { DT, FRICTION, GRAVITY, type Scene, type SceneBody } from "../scenes/scene.ts";
import type { Engine, Simulation } from "./engine.ts";
import { createRigidWorld } from "./rapier-world.ts";

export interface PliantOptions {
  readonly threads?: number;
  /** The world's plugins, given Rapier's. Default: that one alone. */
  readonly plugins?: (rapier: Plugin) => Plugin[];
}

export interface PliantEngine extends Engine {
  create(scene: Scene): Promise<Simulation & { readonly world: SoftWorld }>;
}

export function bodyOptions({ mesh, material, pinned }: SceneBody): SoftBodyOptions {
  return { mesh: createTetMesh(mesh.positions, mesh.tets), material, pinned, friction: FRICTION, canSleep: false };
}

/** Pliant has no solver settings to choose. */
export function pliant({ threads, plugins = (rapier) => [rapier] }: PliantOptions = {}): PliantEngine {
  return {
    name: "Pliant",
    setting: threads ? `${threads} threads` : "default",
    async create(scene) {
      await RAPIER.init();
      const rigidWorld = createRigidWorld(RAPIER, scene);
      const options = { gravity: [0, -GRAVITY, 0], plugins: plugins(rapierPlugin(RAPIER, rigidWorld)), threads };
      const world = await createSoftWorld(options);
      const dispose = (): void => {
        disposeWorld(world);
        rigidWorld.free();
      };
      const inUse = getThreads(world).count;
      if (threads && inUse !== threads) {
        dispose();
        throw new Error(`${threads} threads were asked for, and the world runs on ${inUse}.`);
      }
      const entities = scene.bodies.map((body) => addSoftBody(world, bodyOptions(body)));
      const { Position } = world.components;
      return { world, step: () => step(world, DT), positionsOf: (body) => Position[entities[body]], dispose };
    },
  };
}
