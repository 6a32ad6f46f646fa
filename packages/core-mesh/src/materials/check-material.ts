import type { Material, OrthotropicMaterial } from "../material.ts";

const LAWS = ["stable-neo-hookean", "corotational", "stvk", "neo-hookean", "linear", "mooney-rivlin", "orthotropic"];

type Demand = (holds: boolean, field: string, rule: string, got: unknown, cure?: string) => void;

function isPositive(value: number): boolean {
  return Number.isFinite(value) && value > 0;
}

function areNumbers(values: readonly number[], count: number, test: (value: number) => boolean): boolean {
  return values?.length === count && Array.from(values).every(test);
}

function isOrthonormal(m: readonly number[]): boolean {
  const dot = (i: number, j: number): number => m[i] * m[j] + m[i + 1] * m[j + 1] + m[i + 2] * m[j + 2];
  // Files give rotations to a few digits.
  return [0, 3, 6].every((i) => Math.abs(dot(i, i) - 1) + Math.abs(dot(i, (i + 3) % 9)) < 5e-3);
}

function checkOrthotropic({ youngs, poissons, shears, axes }: OrthotropicMaterial, demand: Demand): void {
  demand(areNumbers(youngs, 3, isPositive), "youngs", "three positive numbers of Pa", youngs);
  demand(areNumbers(shears, 3, isPositive), "shears", "three positive numbers of Pa", shears);
  demand(areNumbers(poissons, 3, Number.isFinite), "poissons", "three finite numbers", poissons);
  // The compliance is positive definite when its leading minors are positive. Each term is νᵢⱼ νⱼᵢ = νᵢⱼ² Eⱼ / Eᵢ.
  const [a, b, c] = poissons.map((poisson, i) => (poisson * poisson * youngs[(i + 1) % 3]) / youngs[i]);
  const stable = a < 1 && a + b + c + 2 * poissons[0] * poissons[1] * poissons[2] < 1;
  demand(stable, "poissons", "small enough that every strain costs energy", poissons, "Bring them nearer to 0.");
  if (axes !== undefined) {
    const valid = areNumbers(axes, 9, Number.isFinite) && isOrthonormal(axes);
    demand(valid, "axes", "nine numbers: three perpendicular rows of length 1", axes);
  }
}

/**
 * Throws if no real solid could have this material's numbers.
 *
 * @param where What the material belongs to, such as `Region "shell"`. It opens the error's message.
 */
export function checkMaterial(material: Material, where?: string): void {
  const prefix = where ? `${where}: ` : "";
  if (typeof material !== "object" || material === null) {
    throw new TypeError(
      `${prefix}a material must be an object such as { young: 1e5, poisson: 0.4, density: 1000 }, got ${material}.`,
    );
  }
  const demand: Demand = (holds, field, rule, got, cure) => {
    if (holds) return;
    const shown = typeof got === "string" ? `"${got}"` : got;
    throw new RangeError(`${prefix}${field} must be ${rule}, got ${shown}.${cure ? ` ${cure}` : ""}`);
  };
  const { law, density, damping = 0 } = material;
  demand(law === undefined || LAWS.includes(law), "law", `one of ${LAWS.join(", ")}`, law);
  if (material.law === "orthotropic") {
    checkOrthotropic(material, demand);
  } else if (material.law === "mooney-rivlin") {
    const { mu01, mu10, v1 } = material;
    demand(Number.isFinite(mu01), "mu01", "a finite number of Pa", mu01);
    demand(Number.isFinite(mu10), "mu10", "a finite number of Pa", mu10);
    demand(mu01 + mu10 > 0, "mu01 + mu10", "positive", mu01 + mu10, "It is half the shear modulus.");
    demand(isPositive(v1), "v1", "a positive number of Pa", v1, "It is half the bulk modulus.");
  } else {
    const { young, poisson } = material;
    demand(isPositive(young), "young", "a positive number of Pa", young, "Jelly is about 1e5 and rubber 1e7.");
    demand(
      Number.isFinite(poisson) && poisson > -1,
      "poisson",
      "a number above -1",
      poisson,
      "Most solids are near 0.3.",
    );
    demand(poisson < 0.5, "poisson", "below 0.5", poisson, "Use 0.49 for an incompressible solid.");
  }
  demand(isPositive(density), "density", "a positive number of kg/m³", density, "Water is 1000.");
  demand(damping === 0 || isPositive(damping), "damping", "a time in s of 0 or more", damping, "Use 0 for none.");
}
