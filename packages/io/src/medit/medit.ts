import { binaryFields, type Fields, type Scalar, textFields } from "../input/binary.ts";
import { limits } from "../input/limits.ts";
import { listFor, NumberList } from "../input/number-list.ts";
import { Scanner } from "../input/scanner.ts";
import { binarySource, type FileData, textSource } from "../input/source.ts";
import { SECOND_ORDER_NODES, type Shape } from "../volume/cell-types.ts";
import { MeshDraft } from "../volume/draft.ts";
import { finishVolume, type VolumeFile, type VolumeOptions } from "../volume/finish.ts";
import { checkGroupCount, groupsByLabel } from "../volume/groups.ts";

/** The keywords of cells, with their codes in a binary file. */
const CELLS: readonly (readonly [keyword: string, code: number, shape: Shape, nodes: number])[] = [
  ["edges", 5, "line", 2],
  ["edgesp2", 25, "line", 3],
  ["edgesp3", 92, "line", 4],
  ["edgesp4", 93, "line", 5],
  ["triangles", 6, "triangle", 3],
  ["trianglesp2", 24, "triangle", 6],
  ["trianglesp3", 90, "triangle", 10],
  ["trianglesp4", 91, "triangle", 15],
  ["quadrilaterals", 7, "quad", 4],
  ["quadrilateralsq2", 27, "quad", 9],
  ["tetrahedra", 8, "tet", 4],
  ["tetrahedrap2", 30, "tet", 10],
  ["tetrahedrap3", 96, "tet", 20],
  ["tetrahedrap4", 97, "tet", 35],
  ["pyramids", 49, "pyramid", 5],
  ["pyramidsp2", 87, "pyramid", 14],
  ["prisms", 9, "prism", 6],
  ["pentahedra", 9, "prism", 6],
  ["prismsp2", 86, "prism", 18],
  ["hexahedra", 10, "hex", 8],
  ["hexaedra", 10, "hex", 8],
  ["hexahedraq2", 33, "hex", 27],
];

const OTHER_CODES: Readonly<Record<number, string>> = {
  3: "dimension",
  4: "vertices",
  46: "polyhedra",
  54: "end",
  98: "hexahedraq3",
  99: "hexahedraq4",
  100: "pyramidsp3",
  101: "pyramidsp4",
  102: "prismsp3",
  103: "prismsp4",
};

/** How a file writes its numbers, and its keywords in turn. Each leaves the scanner at its data. */
interface Encoding {
  readonly fields: Fields;
  readonly integer: Scalar;
  readonly real: Scalar;
  readonly keywords: Iterable<string>;
}

function textEncoding(scanner: Scanner): Encoding {
  if (scanner.keyword("MeshVersionFormatted") !== "meshversionformatted") scanner.expected("MeshVersionFormatted");
  const seesLetter = (): boolean => ((scanner.bytes[scanner.at] | 32) - 97) >>> 0 < 26;
  function* keywords(): Generator<string> {
    for (let mayHaveData = true; scanner.more(); ) {
      if (seesLetter()) {
        const keyword = scanner.keyword("a keyword");
        const { at } = scanner;
        yield keyword;
        mayHaveData = scanner.at === at;
      } else if (mayHaveData) scanner.skip("a number");
      else scanner.expected("a keyword after the rows that were declared");
    }
  }
  return { fields: textFields(scanner), integer: "i64", real: "f64", keywords: keywords() };
}

/** Version 2 widens reals to 64 bits, version 3 also places in the file, and version 4 also integers. */
function binaryEncoding(scanner: Scanner): Encoding {
  const fields = binaryFields(scanner, scanner.bytes[0] === 1);
  fields.read("i32", "the integer 1");
  const version = fields.read("i32", "the version");
  if (version < 1 || version > 4) scanner.fail(`expected a version from 1 to 4, found ${version}.`);
  function* keywords(): Generator<string> {
    for (;;) {
      const code = fields.read("i32", "the code of a keyword");
      if (OTHER_CODES[code] === "end") return;
      const next = fields.read(version >= 3 ? "i64" : "i32", "the place of the next keyword");
      if (next !== 0 && (next < scanner.at || next > scanner.bytes.length)) {
        scanner.fail(`expected the next keyword further on in the file, but it is said to be at byte ${next}.`);
      }
      const { at } = scanner;
      yield OTHER_CODES[code] ?? CELLS.find((cell) => cell[1] === code)?.[0] ?? "";
      if (next === 0) return;
      // Data that was read tells its own end, and some writers get the stated place wrong.
      if (scanner.at === at) scanner.at = next;
    }
  }
  return { fields, integer: version >= 4 ? "i64" : "i32", real: version >= 2 ? "f64" : "f32", keywords: keywords() };
}

function wordsInNextRow(scanner: Scanner): number {
  scanner.more();
  const { at } = scanner;
  let words = 0;
  for (; words < 64 && scanner.moreOnLine(); words++) scanner.skip("a number");
  scanner.at = at;
  return words;
}

export function isBinaryMedit([a, b, c, d]: Uint8Array): boolean {
  return b === 0 && c === 0 && a + d === 1;
}

/**
 * Reads MEDIT's `.mesh` or `.meshb`. References give the regions, and the node sets `surface-N`, `curve-N` and
 * `marker-N` (of vertices).
 */
export function readMedit(data: FileData, options: VolumeOptions = {}): VolumeFile {
  const raw = binarySource(data, options.name ?? "The MEDIT file");
  const isBinary = isBinaryMedit(raw.bytes);
  const scanner = new Scanner(isBinary ? raw : textSource(raw.bytes, raw.name), { comment: "#" });
  const { fields, integer, real, keywords } = (isBinary ? binaryEncoding : textEncoding)(scanner);
  const draft = new MeshDraft(scanner.source);
  const labels = new NumberList();
  const markers = new Map<number, NumberList>();
  const readCount = (things: string, numbers: number, limit: number): number =>
    scanner.checkCount(fields.read(integer, `the number of ${things}`), things, numbers * fields.bytes("i32"), limit);

  let dimension = 3;
  for (const keyword of keywords) {
    const cells = CELLS.find(([name]) => name === keyword);
    if (keyword === "end") break;
    if (keyword === "dimension") {
      dimension = fields.read("i32", "the dimension");
      if (dimension !== 2 && dimension !== 3) scanner.fail(`expected the dimension 2 or 3, found ${dimension}.`);
    } else if (keyword === "vertices") {
      if (draft.nodeCount > 0) scanner.fail("expected only one list of vertices.");
      for (let node = 0, count = readCount("vertices", dimension + 1, limits.nodes); node < count; node++) {
        draft.addNode(
          fields.read(real, "x"),
          fields.read(real, "y"),
          dimension === 3 ? fields.read(real, "z") : 0,
          scanner.mark,
        );
        const reference = fields.read(integer, "the reference of a vertex");
        if (reference > 0) listFor(markers, reference).push(node);
        checkGroupCount(draft, markers.size);
      }
    } else if (cells) {
      const [, , shape, declared] = cells;
      const count = readCount(keyword, declared + 1, limits.cells);
      const found = isBinary || count === 0 ? declared : wordsInNextRow(scanner) - 1;
      const size = found > declared && SECOND_ORDER_NODES[shape].includes(found) ? found : declared;
      const nodes = new Float64Array(size);
      for (let left = count; left > 0; left--) {
        for (let i = 0; i < size; i++) nodes[i] = fields.read(integer, "a vertex of the cell");
        draft.addCell([shape, size], nodes, scanner.mark, 1);
        labels.push(fields.read(integer, "the reference of a cell"));
      }
    } else if (/^((tetra|hexa|poly)hedra|prisms|pyramids)([pq]\d+)?$/.test(keyword)) {
      scanner.fail(
        `cells of the type ${keyword} are not supported. Save the mesh with cells of first or second order.`,
      );
    }
  }
  if (draft.nodeCount === 0) scanner.fail("expected Vertices, found the end of the file.");
  const nodeSets = [...markers]
    .filter(([, nodes]) => nodes.length < draft.nodeCount)
    .map(([marker, nodes]) => ({ name: `marker-${marker}`, members: nodes.view() }));
  return finishVolume(draft, { regions: groupsByLabel(draft, labels.view()), nodeSets }, options);
}
