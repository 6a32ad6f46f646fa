import type { Material, Region, VolumeMesh } from "@pliant/core-mesh";
import { limits } from "../input/limits.ts";
import { listFor, type NumberList } from "../input/number-list.ts";
import { numberedName } from "./cell-types.ts";
import type { MeshDraft } from "./draft.ts";
import type { Elements } from "./elements.ts";

/** Cells or nodes of a draft under one name. */
export interface Group {
  readonly name: string;
  readonly members: Iterable<number>;
  readonly material?: Material;
}

/** In `regions` and `cellSets`, faces, lines and points become a node set of the group's name. */
export interface DraftGroups {
  /** Where these overlap the smallest wins, and one that loses cells stays whole as an element set. */
  readonly regions?: readonly Group[];
  readonly cellSets?: readonly Group[];
  readonly nodeSets?: readonly Group[];
}

export type MeshGroups = Pick<VolumeMesh, "regions" | "nodeSets" | "elementSets">;

export function checkGroupCount(draft: MeshDraft, count: number): void {
  if (count > limits.groups) draft.fail(`it has more regions and sets than the limit of ${limits.groups}.`);
}

/** Groups the cells by a number that each has. Below three dimensions, 0 and less mean no group. */
export function groupsByLabel(draft: MeshDraft, labels: ArrayLike<number>): Group[] {
  const byDimension = [0, 1, 2, 3].map(() => new Map<number, NumberList>());
  for (let cell = 0; cell < draft.cellCount; cell++) {
    const dimension = draft.dimensionOf(cell);
    if (dimension === 3 || labels[cell] > 0) listFor(byDimension[dimension], labels[cell]).push(cell);
    checkGroupCount(draft, byDimension[dimension].size);
  }
  return byDimension.flatMap((lists, dimension) =>
    [...lists]
      .sort(([a], [b]) => a - b)
      .map(([label, cells]) => ({ name: numberedName(dimension, label), members: cells.view() })),
  );
}

function sortedSet(indices: ArrayLike<number>): Uint32Array {
  const sorted = new Uint32Array(indices).sort();
  let size = 0;
  for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] !== sorted[size - 1]) sorted[size++] = sorted[i];
  return size === sorted.length ? sorted : sorted.slice(0, size);
}

/** Carries groups over from a draft to its mesh, in which no element then has more than one region. */
export function meshGroups(draft: MeshDraft, elements: Elements, groups: DraftGroups): MeshGroups {
  const { regions = [], cellSets = [], nodeSets = [] } = groups;
  checkGroupCount(draft, regions.length + cellSets.length + nodeSets.length);
  const { mesh, nodeOf, firsts, sizes } = elements;
  const nodeLists = new Map<string, NumberList>();
  const elementLists = new Map<string, NumberList>();

  const addNodes = (name: string, nodes: Iterable<number>): void => {
    for (const node of nodes) if (nodeOf[node] >= 0) listFor(nodeLists, name).push(nodeOf[node]);
  };
  const gather = ({ name, members }: Group, lists: Map<string, NumberList>): void => {
    for (const cell of members) {
      if (draft.dimensionOf(cell) < 3) addNodes(name, draft.cornersOf(cell));
      for (let i = 0; i < sizes[cell]; i++) listFor(lists, name).push(firsts[cell] + i);
    }
  };
  const sorted = (lists: Map<string, NumberList>): Map<string, Uint32Array> =>
    new Map([...lists].map(([name, list]) => [name, sortedSet(list.view())]));

  const regionLists = new Map<string, NumberList>();
  for (const { name, members } of nodeSets) addNodes(name, members);
  for (const group of cellSets) gather(group, elementLists);
  for (const group of regions) gather(group, regionLists);

  const claims = [...sorted(regionLists)];
  const owners = new Int32Array(mesh.elementCount).fill(-1);
  for (const claim of [...claims.keys()].sort((a, b) => claims[a][1].length - claims[b][1].length)) {
    for (const element of claims[claim][1]) if (owners[element] < 0) owners[element] = claim;
  }
  const materials = new Map(regions.map(({ name, material }) => [name, material]));
  const elementSets = sorted(elementLists);
  const won = claims.map(([name, claimed], claim): Region => {
    const kept = claimed.filter((element) => owners[element] === claim);
    if (kept.length < claimed.length) elementSets.set(name, claimed);
    const material = materials.get(name);
    return material ? { name, elements: kept, material } : { name, elements: kept };
  });
  return { regions: won.filter((region) => region.elements.length > 0), nodeSets: sorted(nodeLists), elementSets };
}
