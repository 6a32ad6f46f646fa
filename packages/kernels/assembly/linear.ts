export { applyInverse } from "./linear/apply";
export { assembleElasticity } from "./linear/assemble";
export { coarsenAggregate } from "./linear/coarsen";
export { factorPanels } from "./linear/factor";
