import { checkMaterial, type Material } from "@pliant/core-mesh";
import { messageOf, quote } from "../input/read-error.ts";
import type { Scanner } from "../input/scanner.ts";
import { type Block, readRow, requireParameter } from "./blocks.ts";

const WATER = 1000;

/** The material that an `*ELASTIC` or `*HYPERELASTIC` block gives, if it is of a law that we have. */
function readLaw(scanner: Scanner, { keyword, parameters, start }: Block, density: number): Material | undefined {
  scanner.at = start;
  const type = (parameters.get("type") ?? "iso").toLowerCase().replace(/\s/g, "");
  const isMooney = parameters.has("mooney-rivlin");
  const isKnown =
    keyword === "elastic" ? /^(iso|engineeringconstants)/.test(type) : isMooney || parameters.has("neohooke");
  const row = isKnown && !parameters.has("testdatainput") ? readRow(scanner, 8, "a material constant") : undefined;
  if (!row) return undefined;
  if (keyword === "hyperelastic") {
    // Abaqus writes the volumetric energy as (J - 1)² / D1.
    return { law: "mooney-rivlin", density, mu10: row[0], mu01: isMooney ? row[1] : 0, v1: 1 / row[isMooney ? 2 : 1] };
  }
  if (type.startsWith("iso")) return { density, young: row[0], poisson: row[1] };
  const [e1, e2, e3, nu12, nu13, nu23, g12, g13] = row;
  const [g23] = readRow(scanner, 1, "G23") ?? [0];
  return {
    law: "orthotropic",
    density,
    youngs: [e1, e2, e3],
    poissons: [nu12, nu23, (nu13 * e3) / e1],
    shears: [g12, g23, g13],
  };
}

/** The materials by their names in lower case. One that cannot be used is there as `undefined`, with a warning. */
export function readMaterials(
  scanner: Scanner,
  blocks: readonly Block[],
  warnings: string[],
): Map<string, Material | undefined> {
  const cards: { name: string; law?: Block; density?: Block }[] = [];
  for (const block of blocks) {
    const card = cards.at(-1);
    if (block.keyword === "material") cards.push({ name: requireParameter(scanner, block, "name") });
    else if (card && block.keyword === "density") card.density = block;
    else if (card && (block.keyword === "elastic" || block.keyword === "hyperelastic")) card.law = block;
  }
  return new Map(
    cards.map(({ name, law, density }) => {
      if (density) scanner.at = density.start;
      const given = density && readRow(scanner, 1, "the density")?.[0];
      const material = law && readLaw(scanner, law, given ?? WATER);
      let flaw = "it is not isotropic, orthotropic by engineering constants, neo-Hookean or Mooney-Rivlin.";
      try {
        if (material) checkMaterial(material);
        if (material) flaw = "";
      } catch (error) {
        flaw = messageOf(error);
      }
      if (flaw) warnings.push(`Left out the material ${quote(name)}: ${flaw}`);
      else if (given === undefined) warnings.push(`The material ${quote(name)} has no *DENSITY, so it gets ${WATER}.`);
      return [name.toLowerCase(), material && !flaw ? { ...material, name } : undefined];
    }),
  );
}
