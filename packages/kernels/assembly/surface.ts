export { updateGradients } from "./surface/gradients";
export { moveVertices } from "./surface/vertices";
