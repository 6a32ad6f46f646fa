import { createLocator, elementWeights, type MeshLocator, type VolumeMesh } from "@pliant/core-mesh";
import { checkVectors } from "../check-input.ts";

/** Points as blends of nodes: point `p` is the sum of `weights[i]` times node `nodes[i]` over its row of both. */
export interface InterpolationWeights {
  /** The length of a row: 4 for tets and 8 for hexes. */
  readonly nodesPerPoint: number;
  readonly nodes: Uint32Array;
  readonly weights: Float64Array;
}

/** Interpolation weights, and where they came from. */
export interface Embedding extends InterpolationWeights {
  /** The element that holds each point, or else the closest one. */
  readonly elements: Uint32Array;
  /** How many points no element holds. A point on the boundary is inside. */
  readonly outsideCount: number;
}

export interface EmbeddingOptions {
  /**
   * A point that is farther than this, in metres, from every node of its element gets weights of zero, even if it is
   * inside. Default: Infinity.
   */
  readonly maxDistance?: number;
}

const locators = /* @__PURE__ */ new WeakMap<VolumeMesh, WeakRef<MeshLocator>>();

/** The parts of a model are bound to one mesh in a row. They share its index, which is let go afterwards. */
function locatorOf(mesh: VolumeMesh): MeshLocator {
  const locator = locators.get(mesh)?.deref() ?? createLocator(mesh);
  locators.set(mesh, new WeakRef(locator));
  return locator;
}

/** Weights for checked points, where `adopt` chooses the element of a point that none holds. */
export function embed(
  mesh: VolumeMesh,
  points: ArrayLike<number>,
  adopt: (locator: MeshLocator, point: Float64Array, index: number) => number,
): Embedding {
  if (mesh.elementCount === 0) throw new RangeError("The mesh has no elements, so nothing can be embedded in it.");
  const locator = locatorOf(mesh);
  const nodesPerPoint = mesh.elements.length / mesh.elementCount;
  const elements = new Uint32Array(points.length / 3);
  const nodes = new Uint32Array(nodesPerPoint * elements.length);
  const weights = new Float64Array(nodes.length);
  const point = new Float64Array(3);
  const row = new Float64Array(nodesPerPoint);
  let outsideCount = 0;
  for (let p = 0; p < elements.length; p++) {
    for (let axis = 0; axis < 3; axis++) point[axis] = points[3 * p + axis];
    let element = locator.containingElement(point);
    if (element < 0) {
      element = adopt(locator, point, p);
      outsideCount++;
    }
    elements[p] = element;
    elementWeights(mesh, element, point, mesh.positions, row);
    for (let i = 0; i < nodesPerPoint; i++) {
      nodes[nodesPerPoint * p + i] = mesh.elements[nodesPerPoint * element + i];
      weights[nodesPerPoint * p + i] = row[i];
    }
  }
  return { nodesPerPoint, nodes, weights, elements, outsideCount };
}

/**
 * Finds the weights of points in a mesh at rest: barycentric in tets and trilinear in hexes. A point outside is
 * extrapolated from the element with the closest centroid, as in Vega.
 *
 * @param points Positions in metres: `x0, y0, z0, x1, …`.
 */
export function embedPoints(mesh: VolumeMesh, points: ArrayLike<number>, options: EmbeddingOptions = {}): Embedding {
  const { maxDistance = Infinity } = options;
  checkVectors(points, 3, "points");
  if (typeof maxDistance !== "number" || !(maxDistance >= 0)) {
    throw new RangeError(`maxDistance must be 0 or more metres, got ${maxDistance}. Leave it out for no limit.`);
  }
  const embedding = embed(mesh, points, (locator, point) => locator.closestElement(point, "centroid"));
  if (maxDistance === Infinity) return embedding;
  const { nodesPerPoint, nodes, weights } = embedding;
  for (let p = 0; p < points.length / 3; p++) {
    const start = nodesPerPoint * p;
    const gap = (node: number, axis: number): number => mesh.positions[3 * node + axis] - points[3 * p + axis];
    const isNear = (node: number): boolean => Math.hypot(gap(node, 0), gap(node, 1), gap(node, 2)) <= maxDistance;
    if (!nodes.subarray(start, start + nodesPerPoint).some(isNear)) weights.fill(0, start, start + nodesPerPoint);
  }
  return embedding;
}
