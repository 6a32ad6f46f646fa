import type { Material, OrthotropicMaterial } from "@pliant/core-mesh";
import { cofactor3x3, polarRotation } from "@pliant/linalg";
import { lameParameters } from "./lame-parameters.ts";
import { normalStiffness } from "./orthotropic.ts";

/** The moduli C of small strain. `tensor` holds an orthotropic C(i, j, k, l), and then overrides the other two. */
export interface Elasticity {
  readonly mu: number;
  readonly lambda: number;
  readonly tensor: Float64Array | undefined;
}

function orthotropicTensor(material: OrthotropicMaterial): Float64Array {
  const axes = new Float64Array(9);
  const given = Float64Array.from(material.axes ?? [1, 0, 0, 0, 1, 0, 0, 0, 1]);
  const handedness = cofactor3x3(given, axes);
  // Axes may be rounded or left-handed. Reversing all three changes nothing in the material.
  polarRotation(
    given.map((x) => x * handedness),
    axes,
  );
  const normal = normalStiffness(material);
  const dyad = (a: number, b: number, ij: number): number => axes[3 * a + Math.floor(ij / 3)] * axes[3 * b + (ij % 3)];
  return new Float64Array(81).map((_, entry) => {
    const [ij, kl] = [Math.floor(entry / 9), entry % 9];
    let sum = 0;
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) sum += normal[3 * a + b] * dyad(a, a, ij) * dyad(b, b, kl);
      const next = (a + 1) % 3;
      sum += material.shears[a] * (dyad(a, next, ij) + dyad(next, a, ij)) * (dyad(a, next, kl) + dyad(next, a, kl));
    }
    return sum;
  });
}

export function elasticityOf(material: Material): Elasticity {
  const { mu, lambda } = lameParameters(material);
  return { mu, lambda, tensor: material.law === "orthotropic" ? orthotropicTensor(material) : undefined };
}

/** Writes the stress C : H, which sees only the symmetric part of H, and returns the energy density H : C : H / 2. */
export function elasticStress({ mu, lambda, tensor }: Elasticity, h: Float64Array, out: Float64Array): number {
  if (tensor) {
    let energy = 0;
    for (let i = 0; i < 9; i++) {
      let sum = 0;
      for (let j = 0; j < 9; j++) sum += tensor[9 * i + j] * h[j];
      out[i] = sum;
      energy += sum * h[i];
    }
    return energy / 2;
  }
  const pressure = lambda * (h[0] + h[4] + h[8]);
  const xy = h[1] + h[3];
  const yz = h[5] + h[7];
  const zx = h[2] + h[6];
  out[0] = 2 * mu * h[0] + pressure;
  out[4] = 2 * mu * h[4] + pressure;
  out[8] = 2 * mu * h[8] + pressure;
  out[1] = out[3] = mu * xy;
  out[5] = out[7] = mu * yz;
  out[2] = out[6] = mu * zx;
  return (out[0] * h[0] + out[4] * h[4] + out[8] * h[8] + mu * (xy * xy + yz * yz + zx * zx)) / 2;
}
