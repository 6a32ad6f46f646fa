// Strain and stress, element by element.
import { measureElements } from "@pliant/integrators/internal";
import { cofactor3x3, multiply3x3, multiplyTranspose3x3, rotateVector } from "@pliant/linalg";
import type { Body } from "../body/body.ts";
import type { Entity } from "../components.ts";
import { bodyOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";

/** The entries xx, yy, zz, xy, yz and zx of a row-major tensor. */
const VOIGT = [0, 4, 8, 1, 5, 6];

/** The mean over each element of the symmetric tensor that `measure` writes for each tet. */
function tensors(
  body: Body,
  measure: (gradient: Float64Array, stress: Float64Array, out: Float64Array) => void,
): Float64Array {
  body.takeWrites();
  // The tets of a hex follow one another.
  const tetsPerElement = body.solid.mesh.elementCount / body.mesh.elementCount;
  const sums = new Float64Array(6 * body.mesh.elementCount);
  const volumes = new Float64Array(body.mesh.elementCount);
  const tensor = new Float64Array(9);
  measureElements(body.solid, (tet, gradient, stress) => {
    const volume = body.solid.shape.volumes[tet];
    const element = Math.floor(tet / tetsPerElement);
    measure(gradient, stress, tensor);
    volumes[element] += volume;
    for (let i = 0; i < 6; i++) sums[6 * element + i] += volume * tensor[VOIGT[i]];
  });
  return sums.map((sum, i) => sum / volumes[Math.floor(i / 6)]);
}

/** Green's strain in the axes of the rest shape: `xx, yy, zz, xy, yz, zx` for each element. */
export function getStrain(world: SoftWorld, body: Entity): Float64Array {
  return tensors(bodyOf(world, body), (h, _, out) => {
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++)
        out[3 * i + j] = (h[3 * i + j] + h[3 * j + i] + h[i] * h[j] + h[3 + i] * h[3 + j] + h[6 + i] * h[6 + j]) / 2;
    }
  });
}

/** Cauchy's elastic stress in Pa, in world axes: `xx, yy, zz, xy, yz, zx` for each element. */
export function getStress(world: SoftWorld, body: Entity): Float64Array {
  const state = bodyOf(world, body);
  state.takeWrites();
  const { heap, rotation } = state.solid.record;
  const quaternion = heap.f32.slice(rotation, rotation + 4).map((value, i) => (i < 3 ? -value : value));
  const frame = Float64Array.from(
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].flatMap((axis) => [...rotateVector(quaternion, axis, new Float64Array(3))]),
  );
  const [deformation, first, second] = [0, 1, 2].map(() => new Float64Array(9));
  return tensors(state, (gradient, stress, out) => {
    for (let i = 0; i < 9; i++) deformation[i] = gradient[i] + (i % 4 ? 0 : 1);
    const volume = Math.max(Math.abs(cofactor3x3(deformation, first)), 1e-3);
    multiply3x3(frame, stress, first);
    multiply3x3(frame, deformation, second);
    multiplyTranspose3x3(first, second, out);
    for (let i = 0; i < 9; i++) out[i] /= volume;
  });
}

/** Von Mises's equivalent stress in Pa, for each element. */
export function getVonMisesStress(world: SoftWorld, body: Entity): Float64Array {
  const stress = getStress(world, body);
  return new Float64Array(stress.length / 6).map((_, element) => {
    const [xx, yy, zz, xy, yz, zx] = stress.subarray(6 * element, 6 * element + 6);
    return Math.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * (xy * xy + yz * yz + zx * zx));
  });
}
