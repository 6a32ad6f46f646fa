// Imported first, so that the compiler reads the records once and they get one set of bindings.
import "./surface/records";

export { updateGradients } from "./surface/gradients";
export { moveVertices } from "./surface/vertices";
