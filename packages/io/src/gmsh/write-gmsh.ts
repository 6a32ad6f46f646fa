import { pointBounds, type VolumeMesh } from "@pliant/core-mesh";
import { keyMaker, labelElements, labelNotes, noteLines } from "../output/labels.ts";
import { formatItem, rows } from "../output/rows.ts";
import { type Note, setNotes } from "../volume/notes.ts";

const POINT_TYPE = 15;

/** A name stands in double quotes on one line, and Gmsh keeps 128 bytes of it. */
function gmshName(name: string): string {
  const characters = Array.from(name.slice(0, 120).replace(/["$@\p{C}]/gu, "_"));
  while (new TextEncoder().encode(characters.join("")).length > 120) characters.pop();
  return characters.join("");
}

function section(name: string, body: string): string {
  return `$${name}\n${body}$End${name}\n`;
}

function boundingBox(positions: Float64Array): string {
  const { min, max } = pointBounds(positions);
  return [...min, ...max].join(" ");
}

/** Writes Gmsh's MSH 4.1 as text. Regions become physical volumes and node sets physical points. */
export function writeGmsh(mesh: VolumeMesh): string {
  const { nodeCount, elementCount, positions, elements } = mesh;
  if (elementCount === 0) throw new RangeError("A Gmsh file needs at least one element.");
  const { numbers, labels } = labelElements(mesh);
  const regionKey = keyMaker();
  const keys = new Map(labels.map((label) => [label, regionKey(gmshName(label.region?.name ?? "unassigned"))]));
  const names = labels.map((label) => `3 ${label.number} "${keys.get(label)}"\n`);
  const notes: Note[] = labelNotes(labels, (label) => keys.get(label) ?? "");

  // Each node of a set is a point entity, with the physical tags of all sets that hold it.
  const tagsOfNodes = new Map<number, number[]>();
  const setKey = keyMaker([...keys.values()]);
  let tag = labels.reduce((highest, { number }) => Math.max(highest, number), 0);
  for (const [name, set] of mesh.nodeSets) {
    if (set.length === 0) {
      notes.push({ of: "nodeSet", key: name, add: [] });
      continue;
    }
    const key = setKey(gmshName(name));
    names.push(`0 ${++tag} "${key}"\n`);
    if (key !== name) notes.push({ of: "nodeSet", key, name });
    for (const node of new Set(set)) tagsOfNodes.set(node, [...(tagsOfNodes.get(node) ?? []), tag]);
  }
  const points = [...tagsOfNodes];

  // One block for each run of elements in a region keeps them in the mesh's order.
  const [type, corners] = mesh.kind === "tet" ? [4, 4] : [5, 8];
  const blocks: string[] = [];
  for (let start = 0, end = 0; start < elementCount; start = end) {
    while (end < elementCount && numbers[end] === numbers[start]) end++;
    const run = rows(end - start, (i) => `${start + i + 1} ${formatItem(elements, corners, start + i, 1)}`);
    blocks.push(`3 ${numbers[start]} ${type} ${end - start}\n${run}`);
  }
  points.forEach(([node], i) => {
    blocks.push(`0 ${i + 1} ${POINT_TYPE} 1\n${elementCount + i + 1} ${node + 1}\n`);
  });

  const box = boundingBox(positions);
  const entities = [
    `${points.length} 0 0 ${labels.length}\n`,
    ...points.map(([node, tags], i) => `${i + 1} ${formatItem(positions, 3, node)} ${tags.length} ${tags.join(" ")}\n`),
    ...labels.map(({ number }) => `${number} ${box} 1 ${number} 0\n`),
  ];
  const nodes = [
    `1 ${nodeCount} 1 ${nodeCount}\n3 ${labels[0].number} 0 ${nodeCount}\n`,
    rows(nodeCount, (node) => `${node + 1}`),
    rows(nodeCount, (node) => formatItem(positions, 3, node)),
  ];
  const total = elementCount + points.length;
  const noted = noteLines([...notes, ...setNotes("elementSet", mesh.elementSets)]);
  return [
    section("MeshFormat", "4.1 0 8\n"),
    section("PhysicalNames", `${names.length}\n${names.join("")}`),
    section("Entities", entities.join("")),
    section("Nodes", nodes.join("")),
    section("Elements", `${blocks.length} ${total} 1 ${total}\n${blocks.join("")}`),
    noted && section("Comments", noted),
  ].join("");
}
