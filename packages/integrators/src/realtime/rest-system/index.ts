export { buildRestSystem, type RestCoefficients, type RestSystem } from "./build.ts";
export { planRestSystem, type RestPlan } from "./plan.ts";
