import type { ElasticMaterial, Material, MooneyRivlinMaterial } from "@pliant/core-mesh";

export function wrongMaterial(law: string, needs: string, material: Material): TypeError {
  const name = material.name ? ` "${material.name}"` : "";
  return new TypeError(`The ${law} law needs ${needs}, but the material${name} is ${material.law ?? "isotropic"}.`);
}

export function requireIsotropic(law: string, material: Material): ElasticMaterial {
  if (material.law !== "mooney-rivlin" && material.law !== "orthotropic") return material;
  throw wrongMaterial(law, "young and poisson", material);
}

export function requireModuli(law: string, material: Material): Exclude<Material, MooneyRivlinMaterial> {
  if (material.law !== "mooney-rivlin") return material;
  throw wrongMaterial(law, "young and poisson, or an orthotropic material", material);
}

/** Runs `work`, and names the element in any error that it throws. */
export function atElement<Result>(element: number, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    const Kind = cause instanceof RangeError ? RangeError : TypeError;
    throw new Kind(`Element ${element}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}
