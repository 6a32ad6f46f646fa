import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import RAPIER from "@dimforge/rapier3d-compat";
import { babylonPlugin, type MakeSoftOptions } from "@pliant/babylon";
import { sceneIntegrator } from "@pliant/cli/scene";
import type { Material } from "@pliant/core-mesh";
import { addRigidBody, createSoftWorld, type SoftWorld } from "@pliant/ecs";
import { rapierPlugin } from "@pliant/rapier";
import { chosenMaterial, refineCells } from "./settings.ts";
import type { BuildRequest, Label } from "./subject.ts";

/** What an example is given: a lit scene, a world with a floor at y = 0, and the panel's settings. */
export interface Bench {
  readonly scene: Scene;
  readonly world: SoftWorld;
  readonly labels: readonly Label[];
  /** Applies the panel's resolution and integrator to the options of `makeSoft`. */
  tune(options: MakeSoftOptions): MakeSoftOptions;
  /** Applies the panel's resolution to the cells of a grid. */
  cells(x: number, y: number, z: number): [number, number, number];
  /** The material that the panel makes of this one. */
  chosen(material: Material): Material;
  label(place: Vector3, text: Label["text"]): void;
}

export async function createBench({ scene, settings, signal, onProgress }: BuildRequest): Promise<Bench> {
  const rigidWorld = new RAPIER.World({ x: 0, y: -9.81, z: 0 });
  const world = await createSoftWorld({ plugins: [rapierPlugin(RAPIER, rigidWorld), babylonPlugin(scene)] });
  scene.onDisposeObservable.add(() => rigidWorld.free());
  addRigidBody(world, { shape: { kind: "box", size: [200, 2, 200] }, position: [0, -1, 0], friction: 0.7 });
  const labels: Label[] = [];
  return {
    scene,
    world,
    labels,
    tune: (options) => ({
      ...options,
      tets: (options.tets ?? 1000) * settings.resolution,
      integrator: sceneIntegrator(settings.integrator ?? "real-time"),
      signal,
      onProgress,
    }),
    cells: (...counts) => refineCells(counts, settings.resolution),
    chosen: (material) => chosenMaterial(material, settings),
    label: (place, text) => labels.push({ place, text }),
  };
}
