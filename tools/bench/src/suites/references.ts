// Finds each beam's static sag again, in float64 and without the real-time solver.
import { createTetMesh } from "@pliant/core-mesh";
import { createForceModel, gravityLoad } from "@pliant/fem-materials";
import { addScaledVector, clearFixed, conjugateGradient, dot } from "@pliant/linalg";
import { BEAMS, type Beam, beamBody } from "../scenes/beam.ts";
import { meanAlong } from "../scenes/geometry.ts";
import type { Suite } from "../suite.ts";

/** Newton's method. Its steps come from conjugate gradients, since the factor of the largest beam takes gigabytes. */
function staticSag(beam: Beam): number {
  const { mesh: arrays, material, pinned, tip } = beamBody(beam);
  const mesh = createTetMesh(arrays.positions, arrays.tets);
  const model = createForceModel(mesh, material);
  const weight = gravityLoad(mesh, material);
  const fixed = new Uint8Array(weight.length);
  for (const node of pinned) fixed.fill(1, 3 * node, 3 * node + 3);

  const stiffness = model.createMatrix();
  const [displacements, excess, change] = [0, 1, 2].map(() => new Float64Array(weight.length));
  for (let iteration = 0; iteration < 30; iteration++) {
    model.evaluate(displacements, excess, stiffness);
    addScaledVector(excess, weight, -1);
    clearFixed(excess, fixed);
    conjugateGradient(stiffness, excess, change.fill(0), { fixed, tolerance: 1e-4 });
    addScaledVector(displacements, change, -1);
    if (dot(change, change) < 1e-10 * dot(displacements, displacements)) return -meanAlong(1, displacements, tip);
  }
  throw new Error(`Newton's method did not converge for the beam of ${mesh.elementCount} tets.`);
}

export const run: Suite = async function* () {
  for (const [name, beam] of Object.entries(BEAMS)) {
    const sag = staticSag(beam);
    const value = Math.abs(beam.sag / sag - 1);
    yield { name: `${name} beam: error in the listed sag`, value, atMost: 1e-4, detail: `${sag.toPrecision(6)} m` };
  }
};
