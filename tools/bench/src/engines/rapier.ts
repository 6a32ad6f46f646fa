import RAPIER from "@dimforge/rapier3d-simd-compat";
import { lumpedMasses } from "../scenes/geometry.ts";
import { FRICTION, type SceneBody } from "../scenes/scene.ts";
import type { Engine } from "./engine.ts";
import { createRigidWorld } from "./rapier-world.ts";

interface Settings {
  readonly solver: "Constraints" | "Fem";
  readonly substeps: number;
  /** Whether the FEM solver's conjugate gradients get enough iterations to converge. */
  readonly converged?: boolean;
}

/** The settings that are worth trying. A new user gets "constraints 4". */
export const RAPIER_SETTINGS = {
  "constraints 1": { solver: "Constraints", substeps: 1 },
  "constraints 4": { solver: "Constraints", substeps: 4 },
  "constraints 16": { solver: "Constraints", substeps: 16 },
  "FEM 4": { solver: "Fem", substeps: 4 },
  "converged FEM 1": { solver: "Fem", substeps: 1, converged: true },
  "converged FEM 4": { solver: "Fem", substeps: 4, converged: true },
} satisfies Record<string, Settings>;

export type RapierSetting = keyof typeof RAPIER_SETTINGS;

function describe({ mesh, material, pinned }: SceneBody, { solver }: Settings): RAPIER.SoftBodyDesc {
  const moduli = { youngModulus: material.young, poissonRatio: material.poisson };
  return new RAPIER.SoftBodyDesc(Float32Array.from(mesh.positions))
    .setCells(mesh.tets)
    .setMasses(Float32Array.from(lumpedMasses(mesh, material.density)))
    .setPinnedParticles([...pinned])
    .setMaterial(Object.assign(new RAPIER.SoftBodyMaterial(), moduli))
    .setCellModel(RAPIER.SoftBodyCellModel.Corotational)
    .setSolver(RAPIER.SoftBodySolver[solver])
    .setParticleRadius(0.002)
    .setSurfaceCollider(RAPIER.ColliderDesc.ball(1).setFriction(FRICTION))
    .setSelfContacts(false)
    .setCanSleep(false);
}

/** Rapier's own soft bodies, in its SIMD build. */
export function rapier(setting: RapierSetting): Engine {
  const settings: Settings = RAPIER_SETTINGS[setting];
  return {
    name: "Rapier",
    setting,
    async create(scene) {
      await RAPIER.init();
      const world = createRigidWorld(RAPIER, scene);
      world.numSolverIterations = settings.substeps;
      if (settings.converged) world.integrationParameters.softBodiesFemMaxLinearIterations = 2000;
      const bodies = scene.bodies.map((body) => world.createSoftBody(describe(body, settings)));
      return {
        step: () => world.step(),
        positionsOf: (body) => Float64Array.from(bodies[body].particlePositions()),
        dispose: () => world.free(),
      };
    },
  };
}
