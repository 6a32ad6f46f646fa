import type { Material } from "@pliant/core-mesh";
import type { CompanionOptions } from "../input/companions.ts";
import { expandIncludes } from "../input/includes.ts";
import { expansionBudget } from "../input/limits.ts";
import { quote } from "../input/read-error.ts";
import { Scanner } from "../input/scanner.ts";
import { type FileData, textSource } from "../input/source.ts";
import { MeshDraft } from "../volume/draft.ts";
import { finishVolume, type VolumeFile, type VolumeOptions } from "../volume/finish.ts";
import { checkGroupCount, type Group } from "../volume/groups.ts";
import { abaqusIncludes, type Block, moreData, readBlocks, readField, requireParameter } from "./blocks.ts";
import { abaqusType } from "./element-types.ts";
import { findInstances, type Placement } from "./instances.ts";
import { readMaterials } from "./materials.ts";
import { type NamedSet, readSet, resolveName, Scope, type SetContext } from "./scope.ts";

/** Keywords that make or move nodes and elements. To pass over one would give a wrong mesh. */
const GENERATORS = ["ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy"];

function readNodes(scanner: Scanner, draft: MeshDraft, block: Block, nodes: Scope, place?: Placement): void {
  if (!/^r?$/i.test(block.parameters.get("system") ?? "")) scanner.fail("expected rectangular coordinates.", block.at);
  const name = block.parameters.get("nset");
  const set = name ? nodes.set(name) : undefined;
  for (scanner.at = block.start; moreData(scanner); scanner.nextLine()) {
    nodes.add(scanner.integer("the number of a node"), draft.nodeCount, scanner);
    set?.members.push(draft.nodeCount);
    const point = [readField(scanner, "x"), readField(scanner, "y"), readField(scanner, "z")];
    const [x, y, z] = place?.(point) ?? point;
    draft.addNode(x, y, z, scanner.mark);
  }
}

function readElements(scanner: Scanner, draft: MeshDraft, block: Block, nodes: Scope, elements: Scope): void {
  const typeName = requireParameter(scanner, block, "type").toUpperCase();
  const type = abaqusType(typeName);
  if (!type && /^(C3D|CCL)/.test(typeName))
    scanner.fail(`solid elements of the type ${quote(typeName)} are not supported.`, block.at);
  const name = block.parameters.get("elset");
  const set = name ? elements.set(name) : undefined;
  const cell = new Float64Array(type?.[1] ?? 0);
  let leftOut = 0;
  for (scanner.at = block.start; moreData(scanner); ) {
    elements.add(scanner.integer("the number of an element"), type ? draft.cellCount : -1, scanner);
    if (!type) {
      // Only a full line of 16 fields goes on to the next.
      while (/^([^,]*,){15,}$/.test(scanner.restOfLine()) && moreData(scanner));
      leftOut++;
      continue;
    }
    for (let i = 0; i < cell.length; i++) {
      if (!moreData(scanner)) scanner.expected(`${cell.length} nodes of a ${typeName}`);
      cell[i] = nodes.indexOf(scanner.integer("a node of the element"), scanner);
    }
    // A line of three nodes has its middle one second.
    if (cell.length === 3 && type[0] === "line") cell.subarray(1).reverse();
    const index = draft.addCell(type, cell, scanner.mark);
    set?.members.push(index);
    // A beam may name one more node, which only gives it an orientation.
    if (type[0] === "line") scanner.nextLine();
    else scanner.endLine();
  }
  if (leftOut > 0)
    draft.warnings.push(`Left out ${leftOut} elements of the type ${quote(typeName)}, which is not a plain solid.`);
}

/** `*NSET, ELSET=…` takes the nodes of elements. */
function addNodesOfElements(context: SetContext, draft: MeshDraft, block: Block, nodes: Scope, elements: Scope): void {
  const { members } = nodes.set(requireParameter(context.scanner, block, "nset"));
  for (const cell of findElementSet(context, block, elements).members.view()) {
    context.spend(64);
    for (const node of draft.cornersOf(cell)) members.push(node);
  }
}

function findElementSet(context: SetContext, block: Block, elements: Scope): NamedSet {
  const wanted = requireParameter(context.scanner, block, "elset");
  const [scope, name] = resolveName(context, elements, wanted);
  return (
    scope.sets.get(name.toLowerCase()) ?? context.scanner.fail(`there is no element set ${quote(wanted)}.`, block.at)
  );
}

/** The sets that have a section, or else the listed sets that hold volume cells, or else those of `*ELEMENT` lines. */
function chooseRegions(
  draft: MeshDraft,
  sets: readonly NamedSet[],
  sections: ReadonlyMap<NamedSet, unknown>,
): Set<NamedSet> {
  if (sections.size > 0) return new Set(sections.keys());
  const solid = sets.filter(({ members }) => members.view().some((cell) => draft.dimensionOf(cell) === 3));
  // Abaqus/CAE names its own sets, such as those behind a surface, with an underscore first.
  const listed = solid.filter(({ isListed, name }) => isListed && !/(^|\.)_/.test(name));
  return new Set(listed.length > 0 ? listed : solid.filter(({ isListed }) => !isListed));
}

/**
 * Reads an Abaqus or CalculiX input file, with its parts and instances as one mesh. Solid sections become regions with
 * their materials, or element sets do where there are none. Pass what it includes in `files`.
 */
export function readAbaqus(data: FileData, options: VolumeOptions & CompanionOptions = {}): VolumeFile {
  const source = expandIncludes(textSource(data, options.name ?? "The Abaqus file"), abaqusIncludes, options);
  const scanner: Scanner = new Scanner(source, { separators: ",", byLine: true });
  const draft = new MeshDraft(source);
  const spend = expansionBudget(source.bytes.length, (problem) => scanner.fail(problem));
  const blocks = readBlocks(scanner);
  if (!blocks.some(({ keyword }) => keyword === "node")) scanner.expected("*NODE");
  for (const { keyword, at, start } of blocks) {
    scanner.at = start;
    if (GENERATORS.includes(keyword) || (keyword === "system" && moreData(scanner))) {
      scanner.fail(
        `*${keyword.toUpperCase()} is not supported. Export the mesh with every node and element listed.`,
        at,
      );
    }
  }
  const materials = readMaterials(scanner, blocks, draft.warnings);
  const sections = new Map<NamedSet, Material | undefined>();
  const nodeContext = { scanner, spend, instances: new Map<string, Scope>() };
  const elementContext = { scanner, spend, instances: new Map<string, Scope>() };
  let undefinedCount = 0;
  let setCount = 0;

  for (const instance of findInstances(scanner, blocks)) {
    const [nodes, elements] = [new Scope("node", instance.name), new Scope("element", instance.name)];
    if (nodeContext.instances.has(instance.name.toLowerCase()))
      draft.fail(`the instance ${quote(instance.name)} is defined twice.`);
    nodeContext.instances.set(instance.name.toLowerCase(), nodes);
    elementContext.instances.set(instance.name.toLowerCase(), elements);
    const own = instance.blocks.flat();
    for (const { at, end } of own) spend(4 * (end - at));
    const each = (keyword: string): Block[] => own.filter((block) => block.keyword === keyword);
    for (const block of each("node")) readNodes(scanner, draft, block, nodes, instance.place);
    for (const block of each("element")) readElements(scanner, draft, block, nodes, elements);
    for (const block of each("elset")) undefinedCount += readSet(elementContext, block, elements);
    for (const block of each("nset")) {
      if (block.parameters.has("elset")) addNodesOfElements(elementContext, draft, block, nodes, elements);
      else undefinedCount += readSet(nodeContext, block, nodes);
    }
    for (const block of each("solidsection")) {
      const name = block.parameters.get("material") ?? "";
      const material = materials.get(name.toLowerCase());
      if (!materials.has(name.toLowerCase()))
        draft.warnings.push(`A section has the material ${quote(name)}, which is not in the file.`);
      if (material?.law === "orthotropic" && (block.parameters.has("orientation") || instance.place)) {
        draft.warnings.push(`The axes of the material ${quote(name)} are x, y and z: orientations are not read.`);
      }
      sections.set(findElementSet(elementContext, block, elements), material);
    }
    setCount += nodes.sets.size + elements.sets.size;
    checkGroupCount(draft, setCount);
  }
  if (undefinedCount > 0)
    draft.warnings.push(`Left out ${undefinedCount} members of sets, which the file does not define.`);

  const setsOf = ({ instances }: SetContext): NamedSet[] =>
    [...instances.values()].flatMap(({ sets }) => [...sets.values()]);
  const toGroup = (set: NamedSet): Group => ({
    name: set.name,
    members: set.members.view(),
    material: sections.get(set),
  });
  const elementSets = setsOf(elementContext);
  const regions = chooseRegions(draft, elementSets, sections);
  const groups = {
    regions: [...regions].map(toGroup),
    cellSets: elementSets.filter((set) => !regions.has(set)).map(toGroup),
    nodeSets: setsOf(nodeContext).map(toGroup),
  };
  return finishVolume(draft, groups, options);
}
