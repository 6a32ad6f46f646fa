/** How an isotropic solid's energy depends on strain. All give `young` and `poisson` exactly at small strain. */
export type ElasticLaw = "stable-neo-hookean" | "corotational" | "stvk" | "neo-hookean" | "linear";

interface MaterialBase {
  /** Mass density in kg/m³: 1000 for water. */
  readonly density: number;
  /** Viscosity as a relaxation time in s: viscous stress is `damping` times the rate of elastic stress. 0 is none. */
  readonly damping?: number;
  readonly name?: string;
}

/** An isotropic solid. */
export interface ElasticMaterial extends MaterialBase {
  /** Young's modulus in Pa: about 1e5 for jelly, 1e7 for rubber. */
  readonly young: number;
  /** Poisson's ratio, above -1 and below 0.5. Near 0.5 a body keeps its volume. */
  readonly poisson: number;
  /** Default: "stable-neo-hookean". */
  readonly law?: ElasticLaw;
}

/** A rubber with the energy density `mu10 (Ī₁ - 3) + mu01 (Ī₂ - 3) + v1 (J - 1)²`. */
export interface MooneyRivlinMaterial extends MaterialBase {
  readonly law: "mooney-rivlin";
  /** In Pa. */
  readonly mu01: number;
  /** In Pa. */
  readonly mu10: number;
  /** Resistance to a change of volume in Pa: half the bulk modulus. */
  readonly v1: number;
}

/** A solid with three axes of unlike stiffness, such as wood. */
export interface OrthotropicMaterial extends MaterialBase {
  readonly law: "orthotropic";
  /** Young's moduli E₁, E₂, E₃ in Pa. */
  readonly youngs: readonly [number, number, number];
  /** Poisson's ratios ν₁₂, ν₂₃, ν₃₁. */
  readonly poissons: readonly [number, number, number];
  /** Shear moduli G₁₂, G₂₃, G₃₁ in Pa. */
  readonly shears: readonly [number, number, number];
  /** A row-major 3×3 rotation whose rows are the three axes. Default: x, y and z. */
  readonly axes?: readonly number[];
}

export type Material = ElasticMaterial | MooneyRivlinMaterial | OrthotropicMaterial;
