import type { Material } from "@pliant/core-mesh";

/** A material's `damping` in s. Where it states none, 0.005 lets a body settle and still wobble. */
export function relaxationTime(material?: Material): number {
  return material?.damping ?? 0.005;
}
