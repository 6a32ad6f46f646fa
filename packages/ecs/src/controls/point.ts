import type { MaterialPoint } from "@pliant/contact";
import { createLocator, elementWeights } from "@pliant/core-mesh";
import type { Body } from "../body/body.ts";
import type { Vector } from "../components.ts";

/** Finds points of the world in a body's present shape, by the user's nodes. One outside goes to the closest element. */
export function pointFinder({ solid }: Body): (point: Vector) => MaterialPoint {
  const { mesh, positions } = solid;
  const locator = createLocator(mesh, positions);
  return (point) => {
    const element = locator.closestElement(point);
    const weights = Array.from(elementWeights(mesh, element, point, positions));
    const nodes = Array.from(mesh.elements.subarray(4 * element, 4 * element + 4));
    // An element that is crushed flat has no weights.
    return { nodes, weights: weights.every((weight) => Math.abs(weight) < 1e3) ? weights : [0.25, 0.25, 0.25, 0.25] };
  };
}
