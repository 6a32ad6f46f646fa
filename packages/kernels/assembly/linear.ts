// Named first, so that the compiler reads each once and their records get one binding each.
import "./linear/matrix";
import "./linear/panels";
import "./linear/two-level";

export { applyInverse } from "./linear/apply";
export { assembleElasticity } from "./linear/assemble";
export { coarsenAggregate } from "./linear/coarsen";
export { factorPanels } from "./linear/factor";
