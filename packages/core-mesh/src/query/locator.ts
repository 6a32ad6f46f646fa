import { checkCoordinates, checkExternalPositions, checkPoint } from "../create/check-arrays.ts";
import { shapeOf } from "../element-shape.ts";
import type { VolumeMesh } from "../mesh.ts";
import { buildBoxTree, visitNear } from "./box-tree.ts";
import { squaredCentroidDistance, squaredFaceDistance } from "./element-distance.ts";
import { holdsPoint, INSIDE_TOLERANCE } from "./element-weights.ts";

/** A spatial index over a mesh. Points are `[x, y, z]` in metres. An answer of -1 means none; ties go to the lowest index. */
export interface MeshLocator {
  /** The element that holds a point, its faces included. */
  containingElement(point: ArrayLike<number>): number;
  /**
   * The element that is closest to a point.
   *
   * @param to What the distance is measured to: any point of the element (default), or its centroid as in Vega.
   */
  closestElement(point: ArrayLike<number>, to?: "solid" | "centroid"): number;
  /** The closest node that some element uses. */
  closestNode(point: ArrayLike<number>): number;
}

function elementBoxes(mesh: VolumeMesh, positions: Float64Array): Float64Array {
  const { corners } = shapeOf(mesh);
  const boxes = new Float64Array(6 * mesh.elementCount);
  for (let element = 0; element < mesh.elementCount; element++) {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 0; i < corners; i++) {
        const value = positions[3 * mesh.elements[corners * element + i] + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      const margin = corners * INSIDE_TOLERANCE * (high - low);
      boxes[6 * element + axis] = low - margin;
      boxes[6 * element + axis + 3] = high + margin;
    }
  }
  return boxes;
}

/**
 * Indexes a mesh for point queries.
 *
 * @param positions Where the nodes are, in any kind of array. They are copied. Default: rest.
 */
export function createLocator(mesh: VolumeMesh, positions: ArrayLike<number> = mesh.positions): MeshLocator {
  checkExternalPositions(mesh, positions);
  checkCoordinates(positions);
  const p = positions === mesh.positions ? mesh.positions : new Float64Array(positions);
  const tree = buildBoxTree(elementBoxes(mesh, p));
  const { corners } = shapeOf(mesh);
  let best = -1;
  let bestDistance = Infinity;

  const offer = (index: number, distance: number): number => {
    if (distance < bestDistance || (distance === bestDistance && index < best)) {
      best = index;
      bestDistance = distance;
    }
    return bestDistance;
  };
  const search = (point: ArrayLike<number>, reach: number, visit: (element: number) => number): number => {
    checkPoint(point);
    best = -1;
    bestDistance = Infinity;
    visitNear(tree, point, reach, visit);
    return best;
  };
  const containingElement = (point: ArrayLike<number>): number =>
    search(point, 0, (element) => (holdsPoint(mesh, element, point, p) ? offer(element, 0) : 0));

  return {
    containingElement,
    closestElement(point, to = "solid") {
      if (to !== "solid" && to !== "centroid") {
        throw new RangeError(`Distance is measured to "solid" or "centroid", got "${to}".`);
      }
      const holder = to === "solid" ? containingElement(point) : -1;
      if (holder >= 0) return holder;
      const distance = to === "solid" ? squaredFaceDistance : squaredCentroidDistance;
      return search(point, Infinity, (element) => offer(element, distance(mesh, element, point, p)));
    },
    closestNode: (point) =>
      search(point, Infinity, (element) => {
        for (let i = 0; i < corners; i++) {
          const node = mesh.elements[corners * element + i];
          offer(
            node,
            (p[3 * node] - point[0]) ** 2 + (p[3 * node + 1] - point[1]) ** 2 + (p[3 * node + 2] - point[2]) ** 2,
          );
        }
        return bestDistance;
      }),
  };
}
