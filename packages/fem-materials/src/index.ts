export {
  defineForceModel,
  type EnergyTerm,
  type ForceModel,
  type ForceModelDefinition,
  type Viscosity,
} from "./force-model.ts";
export { checkLaw, type LawCheck, type LawCheckOptions } from "./laws/check-law.ts";
export { resistCompression } from "./laws/compression-resistance.ts";
export type { IsotropicLaw } from "./laws/isotropic-law.ts";
export { mooneyRivlinLaw, neoHookeanLaw, stvkLaw } from "./laws/standard-laws.ts";
export { consistentMass, gravityLoad, lumpedMass } from "./mass.ts";
export { relaxationTime } from "./materials/damping.ts";
export { type Elasticity, elasticityOf } from "./materials/elasticity.ts";
export { type LameParameters, lameParameters } from "./materials/lame-parameters.ts";
export { materials } from "./materials/named-materials.ts";
export { createForceModel } from "./models/by-material.ts";
export {
  type CorotationalModel,
  type CorotationalOptions,
  createCorotationalModel,
  type Warp,
} from "./models/corotational.ts";
export { createIsotropicModel, type IsotropicOptions } from "./models/isotropic.ts";
export { createLinearModel } from "./models/linear.ts";
export { createMassSpringModel, type MassSpringModel, type MassSpringOptions } from "./models/mass-spring.ts";
export { createStableNeoHookeanModel } from "./models/stable-neo-hookean.ts";
export { createStvkModel } from "./models/stvk.ts";
