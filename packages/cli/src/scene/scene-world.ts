import type * as Rapier from "@dimforge/rapier3d-compat";
import type { VolumeMesh } from "@pliant/core-mesh";
import {
  addSoftBody,
  createSoftWorld,
  disposeWorld,
  type Entity,
  getCenterOfMass,
  type Plugin,
  type SoftWorld,
  setVelocity,
  teleport,
} from "@pliant/ecs";
import { materials } from "@pliant/fem-materials";
import type { FileData, ReadOptions, RenderSurface } from "@pliant/io";
import { readScene as readPlainScene, type Scene } from "@pliant/io/scene";
import { entityOf, rapierPlugin } from "@pliant/rapier";
import { BuildContext, type SceneFileOptions } from "./build-context.ts";
import { addCollider, type RapierModule, toXyz } from "./colliders.ts";
import { sceneIntegrator } from "./integrators.ts";
import { addJoints } from "./joints.ts";
import { makeRestShapes, type RestShape } from "./rest-shapes.ts";

export interface SceneWorldOptions extends SceneFileOptions {
  /** Added after Rapier's. */
  readonly plugins?: readonly Plugin[];
}

export interface SceneBody {
  readonly name: string;
  readonly entity: Entity;
  /** The rest shape: scaled and turned, but not moved to the body's position. */
  readonly mesh: VolumeMesh;
  /** The surface that the body's file has for drawing, in the space of `mesh`. */
  readonly render?: RenderSurface;
}

export interface SceneWorld {
  readonly world: SoftWorld;
  readonly rigidWorld: Rapier.World;
  /** In the scene's order. */
  readonly bodies: readonly SceneBody[];
  /** In the scene's order. Each has a rigid body of its own. */
  readonly colliders: readonly Rapier.Collider[];
  /** From the files that were read. */
  readonly warnings: readonly string[];
  /** Frees both worlds. */
  dispose(this: void): void;
}

/** As `readScene` of `@pliant/io/scene`, but the file may name the built-in materials. It throws a `SceneError`. */
export function readScene(data: FileData, options: ReadOptions = {}): Scene {
  return readPlainScene(data, { ...options, builtInMaterials: Object.keys(materials) });
}

function addBody(world: SoftWorld, spec: Scene["bodies"][number], { mesh, material, render }: RestShape): SceneBody {
  const { name, friction, selfCollision, canSleep, position, velocity, angularVelocity } = spec;
  const entity = addSoftBody(world, {
    mesh,
    material,
    friction,
    selfCollision,
    canSleep,
    integrator: sceneIntegrator(spec.integrator),
  });
  if (position.some(Boolean))
    teleport(world, entity, { position: getCenterOfMass(world, entity).map((value, axis) => value + position[axis]) });
  if (velocity || angularVelocity) setVelocity(world, entity, velocity ?? [0, 0, 0], angularVelocity);
  return { name, entity, mesh, render };
}

/**
 * Builds the world of a scene, to be stepped by `1 / scene.stepsPerSecond`. If parts of it cannot be built, it throws
 * one `SceneError` that lists them all, and holds on to nothing.
 */
export async function createSceneWorld(
  rapier: RapierModule,
  scene: Scene,
  options: SceneWorldOptions = {},
): Promise<SceneWorld> {
  const context = new BuildContext(options);
  const shapes = await makeRestShapes(scene, context);
  const rigidWorld = new rapier.World(toXyz(scene.gravity));
  let world: SoftWorld | undefined;
  const dispose = (): void => {
    if (world) disposeWorld(world);
    if (rigidWorld.bodies) rigidWorld.free();
  };
  try {
    const soft = await createSoftWorld({
      gravity: scene.gravity,
      plugins: [rapierPlugin(rapier, rigidWorld), ...(options.plugins ?? [])],
    });
    world = soft;
    const bodies: SceneBody[] = [];
    for (const [i, spec] of scene.bodies.entries()) {
      const shape = shapes[i];
      if (shape) await context.attempt(`bodies[${i}]`, () => bodies.push(addBody(soft, spec, shape)));
    }
    const colliders: Rapier.Collider[] = [];
    const named = {
      bodies: new Map(bodies.map(({ name, entity }) => [name, entity])),
      colliders: new Map<string, Entity>(),
    };
    for (const [i, spec] of scene.colliders.entries()) {
      const collider = await context.attempt(`colliders[${i}]`, () => addCollider(rapier, rigidWorld, spec, context));
      if (collider) colliders.push(collider);
      if (collider && spec.name) named.colliders.set(spec.name, entityOf(soft, collider.parent() ?? collider));
    }
    await addJoints(soft, scene, named, context);
    context.throwIfFailed();
    return { world, rigidWorld, bodies, colliders, warnings: context.warnings, dispose };
  } catch (error) {
    dispose();
    throw error;
  }
}
