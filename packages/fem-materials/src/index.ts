export { type LameParameters, lameParameters } from "./materials/lame-parameters.ts";
export { materials } from "./materials/named-materials.ts";
