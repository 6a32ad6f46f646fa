import { checkMaterial, type Material } from "@pliant/core-mesh";
import { materials } from "@pliant/fem-materials";
import { InvalidArgumentError } from "commander";

export function parsePositive(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError("Give a number above 0.");
}

export function parseCount(text: string): number {
  const value = Number(text);
  if (Number.isInteger(value) && value > 0) return value;
  throw new InvalidArgumentError("Give a whole number above 0, such as 3000.");
}

/** A material's name, or `young,poisson,density`. */
export function parseMaterial(text: string): Material {
  const named = Object.entries(materials).find(([name]) => name.toLowerCase() === text.toLowerCase());
  if (named) return named[1];
  const numbers = text.split(",").map((word) => (word.trim() ? Number(word) : Number.NaN));
  if (numbers.length !== 3 || numbers.some(Number.isNaN)) {
    throw new InvalidArgumentError(
      `Give young,poisson,density such as 1e5,0.45,1000, or one of: ${Object.keys(materials).join(", ")}.`,
    );
  }
  const [young, poisson, density] = numbers;
  try {
    checkMaterial({ young, poisson, density });
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
  return { young, poisson, density };
}
