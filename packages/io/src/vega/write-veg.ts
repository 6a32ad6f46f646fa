import type { VolumeMesh } from "@pliant/core-mesh";
import { listFor, type NumberList } from "../input/number-list.ts";
import { keyMaker, labelElements, noteLines } from "../output/labels.ts";
import { formatItem, rows } from "../output/rows.ts";
import { type Note, setNotes } from "../volume/notes.ts";
import { formatList } from "./bou.ts";
import { formatMaterial, VEGA_DEFAULT } from "./materials.ts";
import { ALL_ELEMENTS } from "./read-veg.ts";

/** Vega drops the spaces in a name and ends it at a comma. */
function vegaName(name: string): string {
  return name
    .normalize()
    .slice(0, 100)
    .replace(/[^\p{L}\p{N}_.-]/gu, "_");
}

/** Writes a Vega mesh. A region with no material gets Vega's default, and reads back with none. */
export function writeVeg(mesh: VolumeMesh): string {
  const { nodeCount, elementCount, positions, elements } = mesh;
  const corners = mesh.kind === "tet" ? 4 : 8;
  const parts = [
    `*VERTICES\n${nodeCount} 3 0 0\n`,
    rows(nodeCount, (node) => `${node + 1} ${formatItem(positions, 3, node)}`),
    `\n*ELEMENTS\n${mesh.kind === "tet" ? "TET" : "CUBIC"}\n${elementCount} ${corners} 0\n`,
    rows(elementCount, (element) => `${element + 1} ${formatItem(elements, corners, element, 1)}`),
  ];
  const notes: Note[] = [];
  const setKey = keyMaker([ALL_ELEMENTS]);
  const materialKey = keyMaker();
  const setsByList = new Map<string, string>();
  const addSet = (wanted: string, list: string, name: string | null): string => {
    const key = setKey(vegaName(wanted));
    parts.push(`\n*SET ${key}\n${list}`);
    setsByList.set(list, key);
    if (key !== name) notes.push({ of: "elementSet", key, name });
    return key;
  };
  for (const [name, set] of mesh.elementSets) {
    if (set.length > 0) addSet(name, formatList(set), name);
    else notes.push({ of: "elementSet", key: name, add: [] });
  }

  const { numbers, labels } = labelElements(mesh);
  const members = new Map<number, NumberList>();
  for (let element = 0; element < elementCount; element++) listFor(members, numbers[element]).push(element);
  for (const { number, region } of labels) {
    const key = materialKey(vegaName(region?.name ?? "defaultMaterial"));
    const list = labels.length > 1 ? formatList(listFor(members, number).view()) : undefined;
    const set = list === undefined ? ALL_ELEMENTS : (setsByList.get(list) ?? addSet(key, list, null));
    const material = region?.material;
    parts.push(`\n*MATERIAL ${key}\n${formatMaterial(material ?? VEGA_DEFAULT)}\n\n*REGION\n${set}, ${key}\n`);
    if (!material) {
      notes.push({ of: "region", key, name: region?.name ?? null, standIn: VEGA_DEFAULT });
      continue;
    }
    const { name, damping } = material;
    const law = "young" in material ? material.law : undefined;
    if (region.name !== key || name !== key || law !== undefined || damping !== undefined) {
      notes.push({ of: "region", key, name: region.name, material: { name, law, damping } });
    }
  }
  return `${parts.join("")}\n${noteLines([...notes, ...setNotes("nodeSet", mesh.nodeSets)], "# ")}`;
}
