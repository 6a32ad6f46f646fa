import { defineForceModel, type EnergyTerm, type ForceModel } from "../force-model.ts";
import { ContinuumViscosity } from "./continuum-viscosity.ts";
import type { Solid } from "./solid.ts";

/** @param isLinear Whether the elements of the material at an index ignore rotation. */
export function continuumModel(
  solid: Solid,
  accumulate: EnergyTerm,
  isLinear: (material: number) => boolean = () => false,
): ForceModel {
  const { nodeCount, elements, nodesPerElement } = solid.quadrature;
  const linear = solid.materials.every((_, index) => isLinear(index));
  const viscosity = new ContinuumViscosity(solid, isLinear);
  return defineForceModel({ nodeCount, elements, nodesPerElement, accumulate, linear, viscosity });
}
