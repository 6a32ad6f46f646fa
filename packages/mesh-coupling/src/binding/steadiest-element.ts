import { elementWeights, type NodeElements, type VolumeMesh } from "@pliant/core-mesh";

const weights = /* @__PURE__ */ new Float64Array(8);

/** Σ|w|: by how much a point's weights can magnify the motion of the nodes. It is 1 inside the element. */
function magnification(mesh: VolumeMesh, element: number, point: Float64Array, corners: number): number {
  elementWeights(mesh, element, point, mesh.positions, weights);
  let sum = 0;
  for (let i = 0; i < corners; i++) sum += Math.abs(weights[i]);
  return sum;
}

/**
 * The element to extrapolate an outside point from. The closest one may be a sliver, which would throw the point
 * about, so the others at its nearest corner compete with it. They touch it, so the point never jumps to another limb.
 */
export function steadiestElement(mesh: VolumeMesh, around: NodeElements, closest: number, point: Float64Array): number {
  const corners = mesh.elements.length / mesh.elementCount;
  let hub = 0;
  let hubDistance = Infinity;
  for (let i = 0; i < corners; i++) {
    const node = mesh.elements[corners * closest + i];
    let distance = 0;
    for (let axis = 0; axis < 3; axis++) distance += (mesh.positions[3 * node + axis] - point[axis]) ** 2;
    if (distance >= hubDistance) continue;
    hub = node;
    hubDistance = distance;
  }
  let best = closest;
  let least = magnification(mesh, closest, point, corners);
  for (let i = around.starts[hub]; i < around.starts[hub + 1]; i++) {
    const value = magnification(mesh, around.elements[i], point, corners);
    // Rounding must not decide between equals, or neighbouring vertices would scatter among them.
    if (value >= least * (1 - 1e-6)) continue;
    best = around.elements[i];
    least = value;
  }
  return best;
}
