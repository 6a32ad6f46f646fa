import {
  backwardEuler,
  centralDifferences,
  type IntegratorFactory,
  newmark,
  symplecticEuler,
  verlet,
} from "@pliant/integrators";
import type { Scene } from "@pliant/io/scene";

export type IntegratorName = Scene["bodies"][number]["integrator"];

const INTEGRATORS = {
  "real-time": undefined,
  "backward-euler": backwardEuler,
  newmark,
  "central-differences": centralDifferences,
  "symplectic-euler": symplecticEuler,
  verlet,
};

/** The `integrator` of `addSoftBody` that a scene file's name stands for. The real-time one is the default, so none. */
export function sceneIntegrator(name: IntegratorName): IntegratorFactory | undefined {
  return INTEGRATORS[name]?.();
}
