import type { Quadrature } from "@pliant/quadrature";
import type { EnergyTerm } from "../force-model.ts";
import { ElementAssembler } from "./element-assembler.ts";
import type { Solid } from "./solid.ts";

/**
 * Returns the energy density at the displacement gradient `h`, which it may overwrite. It writes the first
 * Piola-Kirchhoff stress P, and ∂P/∂F as `[i][j][k][l]` if that is asked for.
 */
export type PointLaw = (element: number, h: Float64Array, stress: Float64Array, tangent?: Float64Array) => number;

/** Integrates a law over some elements. */
export function pointTerm(solid: Solid, elements: Uint32Array, law: PointLaw, quadrature?: Quadrature): EnergyTerm {
  const assembler = new ElementAssembler(solid, quadrature);
  const h = new Float64Array(9);
  const stress = new Float64Array(9);
  const tangent = new Float64Array(81);
  return (displacements, force, stiffness) => {
    let energy = 0;
    for (let i = 0; i < elements.length; i++) {
      const element = elements[i];
      for (let point = 0; point < assembler.points; point++) {
        assembler.gradient(element, point, displacements, h);
        energy += assembler.volume(element, point) * law(element, h, stress, stiffness && tangent);
        if (force) assembler.addStress(element, point, stress);
        if (stiffness) assembler.addTangent(element, point, tangent);
      }
      if (force) assembler.flushForce(element, force);
      if (stiffness) assembler.flushStiffness(element, stiffness);
    }
    return energy;
  };
}
