import type { VolumeMesh } from "@pliant/core-mesh";
import { encodeBase64 } from "../input/base64.ts";
import { allSetNotes, labelElements, labelNotes, xmlComment } from "../output/labels.ts";
import { VTK_TYPES } from "./cells.ts";

/**
 * Values by name. An array's length tells how many components each node or element has. ParaView reads three as a
 * vector and six as a symmetric tensor: xx, yy, zz, xy, yz, xz.
 */
export type VtuFields = Readonly<Record<string, ArrayLike<number>>>;

export interface VtuOptions {
  /** Where the nodes are, in place of the mesh's rest positions. */
  readonly positions?: ArrayLike<number>;
  readonly nodeFields?: VtuFields;
  readonly elementFields?: VtuFields;
}

/** XML has no way to write most control characters, so they become U+FFFD. */
function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[<>&"'@\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

type Values = Float64Array | Float32Array | Int32Array | Uint8Array;

function dataArray(name: string, values: Values, components = 1): string {
  const bytes = new Uint8Array(4 + values.byteLength);
  new DataView(bytes.buffer).setUint32(0, values.byteLength, true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  const kind = values instanceof Int32Array ? "Int" : values instanceof Uint8Array ? "UInt" : "Float";
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : "";
  const attributes = `type="${kind}${8 * values.BYTES_PER_ELEMENT}" Name="${escapeXml(name)}"${shape} format="binary"`;
  return `<DataArray ${attributes}>${encodeBase64(bytes)}</DataArray>\n`;
}

function fieldArrays(fields: VtuFields, count: number, item: string): string {
  return Object.entries(fields)
    .map(([name, values]) => {
      const components = values.length / count;
      if (!Number.isInteger(components) || components < 1) {
        throw new RangeError(
          `The field "${name}" has ${values.length} values. Give the same number for each of the ${count} ${item}s.`,
        );
      }
      return dataArray(name, values instanceof Float32Array ? values : new Float64Array(values), components);
    })
    .join("");
}

/** Writes a VTU file for ParaView, with the regions in the cell array `region`. */
export function writeVtu(mesh: VolumeMesh, options: VtuOptions = {}): string {
  const { nodeCount, elementCount } = mesh;
  const { positions = mesh.positions, nodeFields = {}, elementFields = {} } = options;
  if (positions.length !== 3 * nodeCount) {
    throw new RangeError(`positions has ${positions.length} numbers, but ${nodeCount} nodes need ${3 * nodeCount}.`);
  }
  const { numbers, labels } = labelElements(mesh);
  const hasRegions = labels.some(({ region }) => region);
  if (hasRegions && "region" in elementFields)
    throw new RangeError('The field "region" holds the mesh\'s regions. Rename yours.');
  const corners = mesh.kind === "tet" ? 4 : 8;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">\n',
    xmlComment([...(hasRegions ? labelNotes(labels) : []), ...allSetNotes(mesh)]),
    `<UnstructuredGrid>\n<Piece NumberOfPoints="${nodeCount}" NumberOfCells="${elementCount}">\n`,
    `<Points>\n${dataArray("Points", new Float64Array(positions), 3)}</Points>\n<Cells>\n`,
    dataArray("connectivity", new Int32Array(mesh.elements)),
    dataArray(
      "offsets",
      numbers.map((_, element) => corners * (element + 1)),
    ),
    dataArray("types", new Uint8Array(elementCount).fill(VTK_TYPES[mesh.kind])),
    `</Cells>\n<PointData>\n${fieldArrays(nodeFields, nodeCount, "node")}</PointData>\n<CellData>\n`,
    hasRegions ? dataArray("region", numbers) : "",
    `${fieldArrays(elementFields, elementCount, "element")}</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n`,
  ].join("");
}

/** One file of a series. Files with the same `time` (in s) and different names are shown together. */
export interface PvdEntry {
  readonly time: number;
  readonly name: string;
  /** The path from the `.pvd` file's folder. */
  readonly file: string;
}

/** Writes the `.pvd` file with which ParaView plays VTU files in time. */
export function writePvd(entries: readonly PvdEntry[]): string {
  const parts = [...new Set(entries.map(({ name }) => name))];
  const lines = entries.map(
    ({ time, name, file }) =>
      `<DataSet timestep="${Number(time)}" part="${parts.indexOf(name)}" name="${escapeXml(name)}" file="${escapeXml(file)}"/>\n`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n${lines.join("")}</Collection>\n</VTKFile>\n`;
}
