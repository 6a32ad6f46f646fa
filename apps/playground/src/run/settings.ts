import type { IntegratorName } from "@pliant/cli/scene";
import type { ElasticLaw, Material } from "@pliant/core-mesh";
import { materials } from "@pliant/fem-materials";

/** What the panel sets. Whatever is missing stays as the example or the file has it. */
export interface Settings {
  readonly material?: keyof typeof materials;
  /** Multiplies every modulus. */
  readonly stiffness: number;
  /** For isotropic materials. */
  readonly law?: ElasticLaw;
  /** Multiplies the number of tets. */
  readonly resolution: number;
  readonly integrator?: IntegratorName;
}

export const DEFAULTS: Settings = { stiffness: 1, resolution: 1 };

/** A grid's cells along each axis, at the panel's resolution. */
export function refineCells(cells: readonly number[], resolution: number): [number, number, number] {
  const [x, y, z] = cells.map((count) => Math.max(1, Math.round(count * Math.cbrt(resolution))));
  return [x, y, z];
}

/** A body's own material, as the panel changes it. */
export function chosenMaterial(own: Material, { material: name, stiffness, law }: Settings): Material {
  const material: Material = name ? materials[name] : own;
  const scaled = ([a, b, c]: readonly number[]) => [stiffness * a, stiffness * b, stiffness * c] as const;
  if (material.law === "orthotropic")
    return { ...material, youngs: scaled(material.youngs), shears: scaled(material.shears) };
  if (material.law === "mooney-rivlin") {
    const [mu01, mu10, v1] = scaled([material.mu01, material.mu10, material.v1]);
    return { ...material, mu01, mu10, v1 };
  }
  return { ...material, young: stiffness * material.young, law: law ?? material.law };
}
