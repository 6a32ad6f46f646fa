// From the user's float64 arrays in world space to a body's frame.
import { type BodyRecord, Freedom, type MoverRecord, setVector, vectorIndex } from "@pliant/kernels";
import { polarRotation, quaternionOf, rotateVector } from "@pliant/linalg";
import type { RestModel } from "./rest-model.ts";

const mean = new Float64Array(3);
const arm = new Float64Array(3);
const moments = new Float64Array(9);
const matrix = new Float64Array(9);
const quaternion = new Float64Array(4);

function findMean({ masses, shape }: RestModel, values: Float64Array): void {
  let total = 0;
  mean.fill(0);
  for (let node = 0; node < masses.length; node++) {
    total += masses[node];
    for (let axis = 0; axis < 3; axis++) mean[axis] += masses[node] * values[3 * shape.userNodes[node] + axis];
  }
  for (let axis = 0; axis < 3; axis++) mean[axis] /= total;
}

/** Fits the frame to the positions, and keeps the rest as displacements. */
export function loadPositions(body: BodyRecord, mover: MoverRecord, model: RestModel, positions: Float64Array): void {
  const { heap } = body;
  const { f32 } = heap;
  const { userNodes, mesh, radius } = model.shape;
  const { pivot, totalMass } = model.record;
  if (model.pivotNode < 0) findMean(model, positions);
  else for (let axis = 0; axis < 3; axis++) mean[axis] = positions[3 * userNodes[model.pivotNode] + axis];
  moments.fill(0);
  for (let node = 0; node < userNodes.length; node++) {
    // The pins decide the frame, so that a hinge's axis stays on them.
    const weight = model.settings.pinned[node] ? 1e4 : model.masses[node] / totalMass;
    for (let i = 0; i < 3; i++) {
      const offset = (weight * (positions[3 * userNodes[node] + i] - mean[i])) / (radius * radius);
      for (let j = 0; j < 3; j++) moments[3 * i + j] += offset * (mesh.positions[3 * node + j] - f32[pivot + j]);
    }
  }
  polarRotation(moments, matrix);
  quaternionOf(matrix, quaternion);
  setVector(heap, body.rotation, quaternion[0], quaternion[1], quaternion[2], quaternion[3]);
  for (let i = 0; i < 4; i++) quaternion[i] = f32[body.rotation + i] * (i < 3 ? -1 : 1);
  for (let node = 0; node < userNodes.length; node++) {
    for (let axis = 0; axis < 3; axis++) arm[axis] = positions[3 * userNodes[node] + axis] - mean[axis];
    rotateVector(quaternion, arm, arm);
    const at = vectorIndex(body.displacement, node);
    for (let axis = 0; axis < 3; axis++)
      f32[at + axis] = arm[axis] - (mesh.positions[3 * node + axis] - f32[pivot + axis]);
  }
  mover.originX = mean[0];
  mover.originY = mean[1];
  mover.originZ = mean[2];
}

/** Splits the velocities into the frame's, in float64, and each node's own. */
export function loadVelocities(body: BodyRecord, model: RestModel, velocities: Float64Array): void {
  const { f32 } = body.heap;
  const { userNodes } = model.shape;
  if (model.record.freedom === Freedom.Free) findMean(model, velocities);
  else mean.fill(0);
  for (let node = 0; node < userNodes.length; node++) {
    const at = vectorIndex(body.velocity, node);
    const moves = !model.settings.pinned[node];
    for (let axis = 0; axis < 3; axis++)
      f32[at + axis] = moves ? velocities[3 * userNodes[node] + axis] - mean[axis] : 0;
  }
  body.velocityX = mean[0];
  body.velocityY = mean[1];
  body.velocityZ = mean[2];
}
