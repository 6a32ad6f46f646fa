import type { ElasticMaterial, OrthotropicMaterial } from "@pliant/core-mesh";

/**
 * Typical numbers for common solids, in SI units. Real samples vary severalfold, so spread one and change it to
 * suit: `{ ...materials.jelly, young: 5e4 }`.
 */
export const materials = {
  /** Firm gelatin: E = 100 kPa, ν = 0.45, 1000 kg/m³. A cube of a metre sags by about 5%. */
  jelly: { name: "jelly", young: 1e5, poisson: 0.45, density: 1000 },
  /** Upholstery foam: E = 30 kPa, ν = 0.2, 50 kg/m³, well damped. */
  foam: { name: "foam", young: 3e4, poisson: 0.2, density: 50, damping: 0.02 },
  /** Tensed muscle: E = 300 kPa, ν = 0.47, 1060 kg/m³, well damped. */
  flesh: { name: "flesh", young: 3e5, poisson: 0.47, density: 1060, damping: 0.015 },
  /** Mould silicone: E = 1 MPa, ν = 0.47, 1100 kg/m³. */
  silicone: { name: "silicone", young: 1e6, poisson: 0.47, density: 1100 },
  /** Filled rubber: E = 10 MPa, ν = 0.48, 1100 kg/m³, lightly damped. */
  rubber: { name: "rubber", young: 1e7, poisson: 0.48, density: 1100, damping: 0.001 },
  /** Cork, which does not bulge when squeezed: E = 20 MPa, ν = 0, 200 kg/m³. */
  cork: { name: "cork", young: 2e7, poisson: 0, density: 200 },
  /** High-density polyethylene: E = 1 GPa, ν = 0.42, 950 kg/m³. */
  plastic: { name: "plastic", young: 1e9, poisson: 0.42, density: 950 },
  /** Softwood with the same stiffness every way: E = 10 GPa, ν = 0.3, 500 kg/m³. */
  wood: { name: "wood", young: 1e10, poisson: 0.3, density: 500 },
  /** Softwood with its grain along x: E = 10, 0.8 and 0.5 GPa, G = 0.7, 0.05 and 0.65 GPa, 500 kg/m³. */
  grainedWood: {
    name: "grained wood",
    law: "orthotropic",
    youngs: [1e10, 8e8, 5e8],
    poissons: [0.37, 0.43, 0.025],
    shears: [7e8, 5e7, 6.5e8],
    density: 500,
  },
  /** E = 69 GPa, ν = 0.33, 2700 kg/m³. */
  aluminium: { name: "aluminium", young: 6.9e10, poisson: 0.33, density: 2700 },
  /** E = 200 GPa, ν = 0.3, 7850 kg/m³. */
  steel: { name: "steel", young: 2e11, poisson: 0.3, density: 7850 },
} as const satisfies Record<string, ElasticMaterial | OrthotropicMaterial>;
