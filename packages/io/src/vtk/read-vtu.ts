import { limits } from "../input/limits.ts";
import { NumberList } from "../input/number-list.ts";
import { quote } from "../input/read-error.ts";
import { type FileData, textSource } from "../input/source.ts";
import { attributeOf, childrenOf, failAt, indexAttribute, type XmlElement } from "../input/xml.ts";
import { MeshDraft } from "../volume/draft.ts";
import { finishVolume, type VolumeFile } from "../volume/finish.ts";
import type { Group } from "../volume/groups.ts";
import { addVtkCells } from "./cells.ts";
import { regionCandidates, regionsFromField, type VtkOptions } from "./region-field.ts";
import { scalarOf, XmlArrays } from "./xml-arrays.ts";

function arraysIn(piece: XmlElement, part: string): XmlElement[] {
  return childrenOf(childrenOf(piece, part)[0], "DataArray");
}

function findArray({ xml }: XmlArrays, piece: XmlElement, part: string, name?: string): XmlElement {
  const wanted = name?.toLowerCase();
  const array = arraysIn(piece, part).find((one) => !wanted || attributeOf(one, "Name")?.toLowerCase() === wanted);
  return array ?? failAt(xml, piece, `expected <${part}> with a <DataArray>${name ? ` named ${quote(name)}` : ""}.`);
}

function readCount({ xml }: XmlArrays, piece: XmlElement, name: string, limit: number): number {
  const count = indexAttribute(xml, piece, name);
  return count <= limit ? count : failAt(xml, piece, `${name} is ${count}, which is more than the limit of ${limit}.`);
}

/** Adds a piece's points, and returns their indices in the draft. Pieces are joined where they share a position. */
async function readPoints(
  file: XmlArrays,
  piece: XmlElement,
  draft: MeshDraft,
  shared?: Map<string, number>,
): Promise<Uint32Array> {
  const count = readCount(file, piece, "NumberOfPoints", limits.nodes);
  if (count === 0) return new Uint32Array(0);
  const array = findArray(file, piece, "Points");
  const values = await file.read(array, 3 * count);
  const earlier = draft.nodeCount;
  return new Uint32Array(count).map((_, point) => {
    const key = shared ? values.subarray(3 * point, 3 * point + 3).join() : "";
    const known = shared?.get(key);
    if (known !== undefined && known < earlier) return known;
    draft.addNode(values[3 * point], values[3 * point + 1], values[3 * point + 2], array.start);
    shared?.set(key, draft.nodeCount - 1);
    return draft.nodeCount - 1;
  });
}

/** Reads a VTU file: text, base64 or appended, plain or compressed with zlib, LZ4 or LZMA, in either byte order. */
export async function readVtu(data: FileData, options: VtkOptions = {}): Promise<VolumeFile> {
  const file = new XmlArrays(textSource(data, options.name ?? "The VTU file"));
  const { xml } = file;
  const pieces = childrenOf(childrenOf(xml.root, "UnstructuredGrid")[0], "Piece");
  if (pieces.length === 0) failAt(xml, xml.root, "expected <VTKFile> with an <UnstructuredGrid> that has a <Piece>.");
  const draft = new MeshDraft(xml.source);
  const origins = new NumberList();
  const shared = pieces.length > 1 ? new Map<string, number>() : undefined;
  const filled: { piece: XmlElement; first: number; count: number }[] = [];
  let cellCount = 0;
  for (const piece of pieces) {
    const nodes = await readPoints(file, piece, draft, shared);
    const count = readCount(file, piece, "NumberOfCells", limits.cells - cellCount);
    if (count === 0) continue;
    const array = findArray(file, piece, "Cells", "connectivity");
    const ends = await file.read(findArray(file, piece, "Cells", "offsets"), count);
    const types = await file.read(findArray(file, piece, "Cells", "types"), count);
    const size = ends[count - 1];
    if (!Number.isInteger(size) || size < 0) failAt(xml, array, `expected a count as the last offset, found ${size}.`);
    const connectivity = (await file.read(array, size)).map(
      (point) => nodes[point] ?? failAt(xml, array, `a cell has point ${point}, but there are ${nodes.length} points.`),
    );
    addVtkCells(draft, { connectivity, ends, types, at: array.start }, origins, cellCount);
    filled.push({ piece, first: cellCount, count });
    cellCount += count;
  }
  if (shared) draft.warnings.push(`Joined ${pieces.length} pieces at the points that they share.`);

  const fields = arraysIn(filled[0]?.piece ?? pieces[0], "CellData").flatMap((array) => {
    const type = scalarOf(attributeOf(array, "type"));
    const isScalar = type && Number(attributeOf(array, "NumberOfComponents") || 1) === 1;
    return isScalar ? [{ name: attributeOf(array, "Name") ?? "", isInteger: type[0] !== "f" }] : [];
  });
  let regions: Group[] | undefined;
  for (const { name } of regionCandidates(draft, fields, options)) {
    const values = new Float64Array(cellCount);
    for (const { piece, first, count } of filled)
      values.set(await file.read(findArray(file, piece, "CellData", name), count), first);
    regions = regionsFromField(draft, origins, name, values, options);
    if (regions) break;
  }
  return finishVolume(draft, { regions, notes: file.markup }, options);
}
