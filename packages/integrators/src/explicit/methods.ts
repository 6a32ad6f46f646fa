import { addScaledMatrix, conjugateGradient, dot } from "@pliant/linalg";
import type { Dynamics } from "../body/dynamics.ts";
import { type ExplicitIntegratorFactory, type ExplicitOptions, explicitMethod } from "./substepping.ts";

/** v += h a, then u += h v. It is of first order. Stiffness damping shortens its substeps greatly. */
export function symplecticEuler(options: ExplicitOptions = {}): ExplicitIntegratorFactory {
  return explicitMethod({ opening: 1 }, options);
}

/** Velocity Verlet. Without damping it is of second order. Stiffness damping shortens its substeps greatly. */
export function verlet(options: ExplicitOptions = {}): ExplicitIntegratorFactory {
  return explicitMethod({ opening: 0.5 }, options);
}

/** Solves (M + h D / 2) a = net force, which centres the damping between two half steps. */
function centredDamping(dynamics: Dynamics): (substep: number, force: Float64Array) => void {
  const { mass, damping, displacements, fixed } = dynamics;
  const matrix = dynamics.createMatrix();
  const acceleration = displacements.slice();
  return (substep, force) => {
    matrix.values.fill(0);
    damping.addMatrix(displacements, matrix, substep / 2);
    // A force that is not finite passes through, for the step to notice.
    if (dot(matrix.values, matrix.values) === 0 || !Number.isFinite(dot(force, force))) {
      dynamics.solveMass(force, force);
      return;
    }
    addScaledMatrix(matrix, mass);
    conjugateGradient(matrix, force, acceleration.fill(0), { fixed, tolerance: 1e-11 });
    force.set(acceleration);
  };
}

/**
 * Central differences, of second order. Damping costs a linear solve in each substep and does not shorten it.
 * `velocities` are those at the end of the step, not half a step before it.
 */
export function centralDifferences(options: ExplicitOptions = {}): ExplicitIntegratorFactory {
  return explicitMethod({ opening: 0.5, implicitDamping: centredDamping }, options);
}
