import type { TetMesh } from "@pliant/core-mesh";
import { listFor, type NumberList } from "../input/number-list.ts";
import { Scanner } from "../input/scanner.ts";
import { type FileData, textSource } from "../input/source.ts";
import type { TagIndex } from "../input/tag-index.ts";
import { allSetNotes, labelElements, labelNotes, noteLines, requireTets } from "../output/labels.ts";
import { formatItem, rows } from "../output/rows.ts";
import { numberedName } from "../volume/cell-types.ts";
import { MeshDraft } from "../volume/draft.ts";
import { finishVolume, type VolumeFile, type VolumeOptions } from "../volume/finish.ts";
import { checkGroupCount, groupsByLabel } from "../volume/groups.ts";
import { readElementTable, readNodeTable } from "../volume/tables.ts";

/** The files of one TetGen mesh, by their extension. */
export interface TetGenFiles {
  readonly node: FileData;
  readonly ele: FileData;
  readonly face?: FileData;
}

/** In a mesh of second order, the three nodes on a face's edges stand between its corners and its marker. */
function readFaceMarkers(scanner: Scanner, draft: MeshDraft, nodes: TagIndex, sets: Map<string, NumberList>): void {
  scanner.more();
  const count = scanner.count("faces", 4);
  if (!scanner.moreOnLine() || scanner.integer("the number of boundary markers") === 0) return;
  scanner.nextLine();
  for (let face = 0; face < count; face++, scanner.nextLine()) {
    scanner.more();
    scanner.integer(`face ${face + 1} of ${count}`);
    const corners = [0, 1, 2].map(() => nodes.indexOf(scanner.integer("a node of the face"), scanner));
    for (let i = 0; draft.curvedCells > 0 && i < 3; i++) scanner.skip("a node on an edge of the face");
    const marker = scanner.integer("a boundary marker");
    if (marker !== 0) for (const node of corners) listFor(sets, numberedName(2, marker)).push(node);
    checkGroupCount(draft, sets.size);
  }
}

/**
 * Reads a TetGen mesh that counts from 0 or 1. The first attribute of the tets gives the regions. Boundary markers give
 * the node sets `marker-N` (from `.node`) and `surface-N` (from `.face`).
 */
export function readTetGen(files: TetGenFiles, options: VolumeOptions = {}): VolumeFile {
  const stem = options.name?.replace(/\.(node|ele|face)$/i, "") ?? "The ";
  const open = (data: FileData, extension: string): Scanner => {
    const source = textSource(data, `${stem}.${extension}${options.name ? "" : " file"}`);
    return new Scanner(source, { comment: "#", separators: ",", byLine: true });
  };
  const nodeScanner = open(files?.node, "node");
  const scanner = open(files.ele, "ele");
  const draft = new MeshDraft(scanner.source);
  const nodes = readNodeTable(nodeScanner, draft);
  if (nodeScanner.more()) nodeScanner.expected(`the end of the file after ${draft.nodeCount} nodes`);
  const { labels } = readElementTable(scanner, draft, nodes.tags, "tet", [4, 10]);
  if (scanner.more()) scanner.expected(`the end of the file after ${draft.cellCount} elements`);

  const sets = new Map<string, NumberList>();
  nodes.labels?.forEach((marker, node) => {
    if (marker !== 0) listFor(sets, `marker-${marker}`).push(node);
    checkGroupCount(draft, sets.size);
  });
  if (files.face !== undefined) readFaceMarkers(open(files.face, "face"), draft, nodes.tags, sets);
  const nodeSets = [...sets].map(([name, set]) => ({ name, members: set.view() }));
  return finishVolume(
    draft,
    { regions: labels && groupsByLabel(draft, labels), nodeSets, notes: scanner.source },
    options,
  );
}

/** Writes the text of a TetGen `.node` and `.ele` file, counting from 1, with regions as the tets' attribute. */
export function writeTetGen(mesh: TetMesh): { node: string; ele: string } {
  requireTets(mesh, "TetGen");
  const { nodeCount, elementCount, positions, elements } = mesh;
  const { numbers, labels } = labelElements(mesh);
  const hasRegions = labels.some(({ region }) => region);
  const tet = (i: number): string => `${i + 1} ${formatItem(elements, 4, i, 1)}${hasRegions ? ` ${numbers[i]}` : ""}`;
  const notes = [...(hasRegions ? labelNotes(labels) : []), ...allSetNotes(mesh)];
  return {
    node: `${nodeCount} 3 0 0\n${rows(nodeCount, (node) => `${node + 1} ${formatItem(positions, 3, node)}`)}`,
    ele: `${elementCount} 4 ${Number(hasRegions)}\n${rows(elementCount, tet)}${noteLines(notes, "# ")}`,
  };
}
