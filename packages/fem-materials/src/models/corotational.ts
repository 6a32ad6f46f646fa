import type { Material, VolumeMesh } from "@pliant/core-mesh";
import { multiply3x3, transposeMultiply3x3 } from "@pliant/linalg";
import { continuumModel } from "../assembly/continuum-model.ts";
import { addIdentity, ElementAssembler } from "../assembly/element-assembler.ts";
import { createSolid, perMaterial, type Solid } from "../assembly/solid.ts";
import type { EnergyTerm, ForceModel } from "../force-model.ts";
import { elasticityOf, elasticStress } from "../materials/elasticity.ts";
import { requireModuli } from "../materials/kinds.ts";
import { ElementRotation } from "./element-rotation.ts";
import { linearTerm } from "./linear.ts";

/**
 * How rotation enters a corotational model. `none` is the linear model. `approximate` has the stiffness R K₀ Rᵀ,
 * which is cheap and never negative. `exact` has the same force, and the Hessian of the energy as its stiffness.
 */
export type Warp = "none" | "approximate" | "exact";

export interface CorotationalOptions {
  /** Default: "approximate". */
  readonly warp?: Warp;
  /**
   * On hexes and orthotropic materials, the usual force R K₀ (Rᵀ x - X) has a small net torque and is not the gradient
   * of the energy. True adds the missing term; false leaves it out, as Vega does. Default: true.
   */
  readonly conservative?: boolean;
  /** Four corners of a hex that give its rotation: Vega's are 3, 4, 1 and 6. Default: its mean deformation does. */
  readonly rotationCorners?: readonly number[];
}

export interface CorotationalModel extends ForceModel {
  /** It may be changed at any time. */
  warp: Warp;
}

export function corotationalTerm(
  solid: Solid,
  elements: Uint32Array,
  { conservative = true, rotationCorners }: CorotationalOptions = {},
  isExact: () => boolean = () => false,
): EnergyTerm {
  const elasticities = perMaterial(solid, elements, (material) =>
    elasticityOf(requireModuli("corotational", material)),
  );
  const assembler = new ElementAssembler(solid);
  const rotation = new ElementRotation(solid, rotationCorners);
  const isHex = solid.mesh.kind === "hex";
  const f = isHex ? new Float64Array(9) : rotation.deformation;
  const [strain, stress, turned] = [new Float64Array(9), new Float64Array(9), new Float64Array(9)];
  return (displacements, force, stiffness) => {
    const exact = stiffness !== undefined && isExact();
    let energy = 0;
    for (let i = 0; i < elements.length; i++) {
      const element = elements[i];
      const elasticity = elasticities[solid.materialIndices[element]];
      rotation.load(element, displacements, assembler);
      for (let point = 0; point < assembler.points; point++) {
        if (isHex) {
          assembler.gradient(element, point, displacements, f);
          addIdentity(f);
        }
        transposeMultiply3x3(rotation.matrix, f, strain);
        addIdentity(strain, -1);
        energy += assembler.volume(element, point) * elasticStress(elasticity, strain, stress);
        multiply3x3(rotation.matrix, stress, turned);
        assembler.addStress(element, point, turned);
        if (stiffness) assembler.addElasticity(element, point, elasticity, rotation.matrix);
      }
      if (!conservative) assembler.scatterForce(element, force);
      const unbalanced = isHex || elasticity.tensor !== undefined;
      if (exact || (unbalanced && conservative && force)) {
        rotation.differentiate(element, displacements);
        if (unbalanced) rotation.balance(assembler.force);
        if (exact) rotation.completeStiffness(assembler.force, assembler.stiffness);
      }
      assembler.flushForce(element, conservative ? force : undefined);
      if (stiffness) assembler.flushStiffness(element, stiffness);
    }
    return energy;
  };
}

function checkWarp(warp: Warp): Warp {
  if (warp === "none" || warp === "approximate" || warp === "exact") return warp;
  throw new RangeError(`warp must be "none", "approximate" or "exact", got ${JSON.stringify(warp)}.`);
}

/**
 * Small-strain elasticity in a frame that turns with each element, for isotropic and orthotropic materials.
 *
 * @param material For the elements that no region gives one.
 */
export function createCorotationalModel(
  mesh: VolumeMesh,
  material?: Material,
  options: CorotationalOptions = {},
): CorotationalModel {
  let warp = checkWarp(options.warp ?? "approximate");
  const solid = createSolid(mesh, material);
  const turning = corotationalTerm(solid, solid.allElements, options, () => warp === "exact");
  const fixed = linearTerm(solid, solid.allElements);
  const accumulate: EnergyTerm = (u, force, stiffness) => (warp === "none" ? fixed : turning)(u, force, stiffness);
  return {
    ...continuumModel(solid, accumulate, () => warp === "none"),
    get linear() {
      return warp === "none";
    },
    get warp() {
      return warp;
    },
    set warp(value) {
      warp = checkWarp(value);
    },
  };
}
