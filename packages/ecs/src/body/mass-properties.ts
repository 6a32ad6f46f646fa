import { cofactor3x3, polarRotation, quaternionOf } from "@pliant/linalg";
import type { Vector } from "../components.ts";
import type { Body } from "./body.ts";

export type Triple = [number, number, number];

export const cross = (a: Vector, b: Vector): Triple => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const minus = (a: Vector, b: Vector): Triple => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const tripleAt = (values: ArrayLike<number>, node: number): Triple => [
  values[3 * node],
  values[3 * node + 1],
  values[3 * node + 2],
];

/** Calls `visit` for each node that an element uses, with its mass in kg. */
export function forEachNode({ solid, driver }: Body, visit: (node: number, mass: number) => void): void {
  const { userNodes } = solid.shape;
  const own = driver?.integrator.masses;
  for (let n = 0; n < userNodes.length; n++)
    visit(userNodes[n], own ? own[userNodes[n]] : solid.keeper.model.masses[n]);
}

export function massOf(body: Body): number {
  let total = 0;
  forEachNode(body, (_, mass) => {
    total += mass;
  });
  return total;
}

/** The mean of a nodal vector, by mass. */
export function meanOf(body: Body, values: Float64Array): Triple {
  const sum: Triple = [0, 0, 0];
  forEachNode(body, (node, mass) => {
    for (let axis = 0; axis < 3; axis++) sum[axis] += mass * values[3 * node + axis];
  });
  const total = massOf(body);
  return [sum[0] / total, sum[1] / total, sum[2] / total];
}

/** Σ m (a - mean a) (b - mean b)ᵀ, row by row. */
function moments(body: Body, a: Float64Array, b: Float64Array): Float64Array {
  const [meanA, meanB] = [meanOf(body, a), meanOf(body, b)];
  const sum = new Float64Array(9);
  forEachNode(body, (node, mass) => {
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) sum[3 * i + j] += mass * (a[3 * node + i] - meanA[i]) * (b[3 * node + j] - meanB[j]);
    }
  });
  return sum;
}

/** The inverse of the present inertia about the centre of mass, times a vector. */
export function overInertia(body: Body, vector: Vector): Triple {
  const second = moments(body, body.solid.positions, body.solid.positions);
  const trace = (second[0] + second[4] + second[8]) * (1 + 1e-12);
  const inverse = new Float64Array(9);
  const determinant = cofactor3x3(
    second.map((value, i) => (i % 4 ? 0 : trace) - value),
    inverse,
  );
  return [0, 1, 2].map((row) => (determinant > 0 ? dot(tripleAt(inverse, row), vector) / determinant : 0)) as Triple;
}

export function angularMomentumOf(body: Body): Triple {
  const m = moments(body, body.solid.positions, body.solid.velocities);
  return [m[5] - m[7], m[6] - m[2], m[1] - m[3]];
}

/** The rotation that best takes the rest shape to the present one. */
export function rotationOf(body: Body): Float64Array {
  const rotation = new Float64Array(9);
  polarRotation(moments(body, body.solid.positions, body.mesh.positions), rotation);
  return quaternionOf(rotation, new Float64Array(4));
}
