import { checkMaterial, type ElasticMaterial, type Material } from "@pliant/core-mesh";
import { messageOf, quote } from "../input/read-error.ts";
import type { Scanner } from "../input/scanner.ts";

type Triple = [number, number, number];

/** What Vega gives the elements of a file that has no material. */
export const VEGA_DEFAULT: ElasticMaterial = { density: 1000, young: 1e9, poisson: 0.45 };

function readTriple(scanner: Scanner, what: string): Triple {
  return [scanner.number(what), scanner.number(what), scanner.number(what)];
}

/** In `ORTHOTROPIC_N3G3R9`, each letter says how many Poisson's ratios, shear moduli and rotation entries follow. */
function readOrthotropic(scanner: Scanner, density: number, variant: string): Material {
  const youngs = readTriple(scanner, "three Young's moduli");
  let poissons: Triple;
  let shears: Triple;
  if (variant.startsWith("n3")) {
    poissons = readTriple(scanner, "three Poisson's ratios");
    shears = readTriple(scanner, "three shear moduli");
  } else {
    // Li and Barbič 2014: νᵢⱼ = ν √(Eᵢ / Eⱼ) and Gᵢⱼ = g √(Eᵢ Eⱼ) / (2 (1 + ν)).
    const poisson = scanner.number("Poisson's ratio");
    const scale = variant.includes("g1") ? scanner.number("the scale of the shear moduli") : 1;
    poissons = youngs.map((young, i) => poisson * Math.sqrt(young / youngs[(i + 1) % 3])) as Triple;
    shears = youngs.map((young, i) => (scale * Math.sqrt(young * youngs[(i + 1) % 3])) / (2 * (1 + poisson))) as Triple;
  }
  const material = { law: "orthotropic", density, youngs, poissons, shears } as const;
  if (!variant.endsWith("r9")) return material;
  return { ...material, axes: Array.from({ length: 9 }, () => scanner.number("nine entries of a rotation")) };
}

/** Reads the line below `*MATERIAL`. */
export function readMaterial(scanner: Scanner, name: string): Material {
  scanner.more();
  const types = "ENU, MOONEYRIVLIN or an ORTHOTROPIC type";
  const type = scanner.keyword(types);
  const orthotropic = /^orthotropic(?:_((?:n3g3|n1g1|n1)(?:r9)?))?$/.exec(type);
  if (type !== "enu" && type !== "mooneyrivlin" && !orthotropic) scanner.expected(types);
  const density = scanner.number("the density");
  let material: Material;
  if (orthotropic) {
    material = readOrthotropic(scanner, density, orthotropic[1] ?? "n3g3r9");
  } else if (type === "enu") {
    material = { density, young: scanner.number("Young's modulus"), poisson: scanner.number("Poisson's ratio") };
  } else {
    const [mu01, mu10, v1] = readTriple(scanner, "mu01, mu10 and v1");
    material = { law: "mooney-rivlin", density, mu01, mu10, v1 };
  }
  scanner.endLine();
  try {
    checkMaterial(material, `Material ${quote(name)}`);
  } catch (error) {
    scanner.fail(messageOf(error));
  }
  return { ...material, name };
}

/** The line below `*MATERIAL`. */
export function formatMaterial(material: Material): string {
  if (material.law === "orthotropic") {
    const { density, youngs, poissons, shears, axes } = material;
    return [
      axes ? "ORTHOTROPIC" : "ORTHOTROPIC_N3G3",
      density,
      ...youngs,
      ...poissons,
      ...shears,
      ...(axes ?? []),
    ].join(", ");
  }
  if (material.law === "mooney-rivlin") {
    return ["MOONEYRIVLIN", material.density, material.mu01, material.mu10, material.v1].join(", ");
  }
  return ["ENU", material.density, material.young, material.poisson].join(", ");
}
