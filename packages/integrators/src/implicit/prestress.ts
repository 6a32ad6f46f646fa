import { multiplyVector } from "@pliant/linalg";
import type { Dynamics } from "../body/dynamics.ts";

/**
 * Makes a measure, in 1/s², of how hard some accelerations squeeze or stretch the body as a whole: the size of the
 * virial Σ m a rᵀ over Σ m |r|², with r from the centre of mass. For a spin it is about the squared rate.
 */
export function prestressMeasure({ mesh, mass, displacements }: Dynamics): (accelerations: Float64Array) => number {
  const { positions } = mesh;
  const masses = multiplyVector(mass, new Float64Array(positions.length).fill(1));
  const total = masses.reduce((sum, m) => sum + m, 0) / 3;
  const arms = positions.slice();
  return (accelerations) => {
    let virial = 0;
    let inertia = 0;
    for (let j = 0; j < 3; j++) {
      let centre = 0;
      for (let at = j; at < arms.length; at += 3) {
        arms[at] = positions[at] + displacements[at];
        centre += (masses[at] * arms[at]) / total;
      }
      for (let at = j; at < arms.length; at += 3) inertia += masses[at] * (arms[at] - centre) ** 2;
      for (let i = 0; i < 3; i++) {
        let sum = 0;
        for (let at = 0; at < arms.length; at += 3) sum += masses[at] * accelerations[at + i] * (arms[at + j] - centre);
        virial += sum * sum;
      }
    }
    return Math.sqrt(virial) / inertia;
  };
}
