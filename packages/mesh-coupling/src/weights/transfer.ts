import { checkIndices, checkVectors } from "../check-input.ts";
import type { InterpolationWeights } from "./embed-points.ts";

/** Checks weights against a mesh of `nodeCount` nodes, and returns how many points they have. */
export function checkWeights(
  { nodesPerPoint, nodes, weights }: { nodesPerPoint: number; nodes: ArrayLike<number>; weights: ArrayLike<number> },
  nodeCount: number,
): number {
  if (!Number.isInteger(nodesPerPoint) || nodesPerPoint < 1) {
    throw new RangeError(`nodesPerPoint must be a whole number above 0, got ${nodesPerPoint}.`);
  }
  checkVectors(nodes, nodesPerPoint, "nodes");
  checkVectors(weights, nodesPerPoint, "weights", nodes.length / nodesPerPoint);
  checkIndices(nodes, nodeCount, "nodes", "nodes");
  return nodes.length / nodesPerPoint;
}

/**
 * Blends vectors on the nodes, such as positions, displacements or velocities, to the points.
 * A point whose weights are zero gets zero, so blend displacements to leave it in place.
 *
 * @param out Takes three numbers for each point.
 */
export function interpolate(
  weights: InterpolationWeights,
  nodeVectors: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  checkVectors(nodeVectors, 3, "nodeVectors");
  const count = checkWeights(weights, nodeVectors.length / 3);
  const result = out ?? new Float64Array(3 * count);
  if (result.length !== 3 * count) {
    throw new RangeError(`out has ${result.length} numbers, but ${count} points need ${3 * count}.`);
  }
  const { nodesPerPoint, nodes, weights: shares } = weights;
  for (let p = 0; p < count; p++) {
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      for (let i = nodesPerPoint * p; i < nodesPerPoint * (p + 1); i++)
        sum += shares[i] * nodeVectors[3 * nodes[i] + axis];
      result[3 * p + axis] = sum;
    }
  }
  return result;
}

/**
 * Adds forces that act at the points to the forces on the nodes. This is the transpose of `interpolate`, so total
 * force, torque and work are conserved in any deformed state. A force on a point with zero weights is an error.
 *
 * @param pointForces Newtons, three numbers for each point.
 * @param out Newtons, three numbers for each node: a body's `Force`, for example.
 */
export function addPointForces(
  weights: InterpolationWeights,
  pointForces: ArrayLike<number>,
  out: Float64Array,
): Float64Array {
  checkVectors(out, 3, "out");
  const count = checkWeights(weights, out.length / 3);
  checkVectors(pointForces, 3, "pointForces", count);
  const { nodesPerPoint, nodes, weights: shares } = weights;
  for (let p = 0; p < count; p++) {
    let lost = pointForces[3 * p] !== 0 || pointForces[3 * p + 1] !== 0 || pointForces[3 * p + 2] !== 0;
    for (let i = nodesPerPoint * p; lost && i < nodesPerPoint * (p + 1); i++) lost = shares[i] === 0;
    if (lost)
      throw new RangeError(`Point ${p} has zero weights, so its force would be lost. Clear it or raise maxDistance.`);
  }
  for (let i = 0; i < nodes.length; i++) {
    const p = Math.floor(i / nodesPerPoint);
    for (let axis = 0; axis < 3; axis++) out[3 * nodes[i] + axis] += shares[i] * pointForces[3 * p + axis];
  }
  return out;
}
