import type { Material } from "@pliant/core-mesh";
import type { CompanionOptions } from "../input/companions.ts";
import { expandIncludes, type IncludeSyntax } from "../input/includes.ts";
import { listFor, type NumberList } from "../input/number-list.ts";
import { quote } from "../input/read-error.ts";
import { Scanner } from "../input/scanner.ts";
import { type FileData, textSource } from "../input/source.ts";
import type { TagIndex } from "../input/tag-index.ts";
import { MeshDraft } from "../volume/draft.ts";
import { finishVolume, type VolumeFile, type VolumeOptions } from "../volume/finish.ts";
import { checkGroupCount, type Group } from "../volume/groups.ts";
import { readElementTable, readNodeTable } from "../volume/tables.ts";
import { readMaterial, VEGA_DEFAULT } from "./materials.ts";

interface Assignment {
  readonly set: string;
  readonly material: string;
  readonly at: number;
}

export const ALL_ELEMENTS = "allElements";

function withoutComment(line: string): string {
  return line.split(/\s#/, 1)[0].trim();
}

export const vegIncludes: IncludeSyntax = (line) =>
  /^\*include\s/i.test(line) ? { reference: withoutComment(line.slice("*include".length)) } : undefined;

/** Vega takes no notice of spaces in a name. */
function keyOf(name: string): string {
  return name.replace(/\s/g, "").normalize();
}

function readAssignment(scanner: Scanner): Assignment {
  scanner.more();
  const line = withoutComment(scanner.restOfLine());
  const names = line.split(line.includes(",") ? "," : /\s+/).filter((name) => name.trim());
  if (names.length !== 2) scanner.expected("a set and a material with a comma between them");
  return { set: names[0].trim(), material: names[1].trim(), at: scanner.mark };
}

/** One region for each material that is left on some element once every `*REGION` has had its turn. */
function assignMaterials(
  scanner: Scanner,
  draft: MeshDraft,
  assignments: readonly Assignment[],
  sets: ReadonlyMap<string, NumberList>,
  materials: ReadonlyMap<string, Material>,
): Group[] {
  const setsByKey = new Map([...sets].map(([name, set]) => [keyOf(name), set]));
  const assigned = new Array<Material | undefined>(draft.cellCount);
  // From the last to the first, so that a set which is named again and again is walked only once.
  const walked = new Set<NumberList | undefined>();
  for (const { set, material: name, at } of assignments.toReversed()) {
    const members = setsByKey.get(keyOf(set));
    const material = materials.get(keyOf(name));
    if (!members && keyOf(set).toLowerCase() !== "allelements") scanner.fail(`there is no *SET ${quote(set)}.`, at);
    if (!material) scanner.fail(`there is no *MATERIAL ${quote(name)}.`, at);
    if (walked.has(members)) continue;
    walked.add(members);
    for (const cell of members?.view() ?? assigned.keys()) assigned[cell] ??= material;
  }

  const candidates = materials.size > 0 ? [...materials.values()] : [{ ...VEGA_DEFAULT, name: "defaultMaterial" }];
  const last = candidates[candidates.length - 1];
  const cells = new Map<Material, NumberList>();
  let unassigned = 0;
  for (let cell = 0; cell < assigned.length; cell++) {
    if (!assigned[cell]) unassigned++;
    listFor(cells, assigned[cell] ?? last).push(cell);
  }
  if (unassigned > 0) {
    const given = materials.size > 0 ? `the last material, ${quote(last.name ?? "")}` : "the default, with E = 1e9 Pa";
    draft.warnings.push(`${unassigned} elements are in no *REGION. As in Vega, they get ${given}.`);
  }
  return candidates.map((material) => ({
    name: material.name ?? "",
    members: cells.get(material)?.view() ?? [],
    material,
  }));
}

/**
 * Reads a Vega mesh of tets or cubes. Each material that some element ends up with becomes a region of the material's
 * name, and each `*SET` an element set. Pass what it includes in `files`.
 */
export function readVeg(data: FileData, options: VolumeOptions & CompanionOptions = {}): VolumeFile {
  const source = expandIncludes(textSource(data, options.name ?? "The .veg file"), vegIncludes, options);
  const scanner: Scanner = new Scanner(source, { comment: "#", separators: ",", byLine: true });
  const draft = new MeshDraft(source);
  const materials = new Map<string, Material>();
  const sets = new Map<string, NumberList>();
  const assignments: Assignment[] = [];
  let nodes: TagIndex | undefined;
  let elements: TagIndex | undefined;

  while (scanner.more()) {
    const wanted = !nodes ? "*VERTICES" : !elements ? "*ELEMENTS" : "*MATERIAL, *SET or *REGION";
    if (!scanner.sees("*")) scanner.expected(wanted);
    const [, command = "", rest = ""] =
      /^\*(vertices|elements|material|set|region)(.*)/is.exec(scanner.restOfLine()) ?? [];
    const keyword = command.toLowerCase();
    const name = withoutComment(rest);
    if (keyword === "vertices" && !nodes) {
      nodes = readNodeTable(scanner, draft).tags;
    } else if (keyword === "elements" && nodes && !elements) {
      scanner.more();
      const type = scanner.keyword("TET or CUBIC");
      if (!/^(tet|cubic)/.test(type)) scanner.expected("TET or CUBIC");
      const isTet = type.startsWith("tet");
      elements = readElementTable(scanner, draft, nodes, isTet ? "tet" : "hex", isTet ? [4, 10] : [8]).tags;
    } else if (keyword === "material") {
      if (materials.has(keyOf(name))) scanner.fail(`the material ${quote(name)} is defined twice.`);
      materials.set(keyOf(name), readMaterial(scanner, name));
    } else if (keyword === "set" && elements) {
      if (sets.has(name)) scanner.fail(`the set ${quote(name)} is defined twice.`);
      const set = listFor(sets, name);
      while (scanner.more() && !scanner.sees("*")) set.push(elements.indexOf(scanner.integer("an element"), scanner));
    } else if (keyword === "region") {
      assignments.push(readAssignment(scanner));
    } else {
      scanner.expected(wanted);
    }
    checkGroupCount(draft, materials.size + sets.size + assignments.length);
  }
  if (!elements) scanner.expected(nodes ? "*ELEMENTS" : "*VERTICES");

  const regions = assignMaterials(scanner, draft, assignments, sets, materials);
  const cellSets = [...sets].map(([name, set]) => ({ name, members: set.view() }));
  return finishVolume(draft, { regions, cellSets, notes: source }, options);
}
