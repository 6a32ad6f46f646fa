// Named first, so that the compiler reads each once and their records get one binding each.
import "./linear/matrix";
import "./linear/panels";

export { applyInverse } from "./linear/apply";
export { assembleElasticity } from "./linear/assemble";
export { factorPanels } from "./linear/factor";
