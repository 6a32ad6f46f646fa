import { checkExternalPositions } from "../create/check-arrays.ts";
import { HEX } from "../element-shape.ts";
import type { VolumeMesh } from "../mesh.ts";
import { tetDeterminant } from "./orientation.ts";

/** The signed volume of one element, exact also for a hex with warped faces. */
export function signedVolume(mesh: VolumeMesh, element: number, positions: ArrayLike<number>): number {
  const nodes = mesh.elements;
  if (mesh.kind === "tet") {
    const at = 4 * element;
    return tetDeterminant(positions, nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3]) / 6;
  }
  // The cone under a bilinear face is the mean of the cones under its two triangulations.
  const at = 8 * element;
  let sum = 0;
  for (let face = 0; face < 24; face += 4) {
    for (let turn = 0; turn < 4; turn++) {
      const a = nodes[at + HEX.faces[face + turn]];
      const b = nodes[at + HEX.faces[face + ((turn + 1) & 3)]];
      const c = nodes[at + HEX.faces[face + ((turn + 2) & 3)]];
      sum += tetDeterminant(positions, nodes[at], a, b, c);
    }
  }
  return sum / 12;
}

/** The volume of every element in m³, negative where `positions` (default: rest) turn it inside out. */
export function elementVolumes(mesh: VolumeMesh, positions: ArrayLike<number> = mesh.positions): Float64Array {
  checkExternalPositions(mesh, positions);
  const volumes = new Float64Array(mesh.elementCount);
  for (let element = 0; element < volumes.length; element++) volumes[element] = signedVolume(mesh, element, positions);
  return volumes;
}
