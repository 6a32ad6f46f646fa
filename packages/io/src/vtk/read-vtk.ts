import { binaryFields, textFields } from "../input/binary.ts";
import { limits } from "../input/limits.ts";
import { NumberList } from "../input/number-list.ts";
import { Scanner } from "../input/scanner.ts";
import { type FileData, textSource } from "../input/source.ts";
import { MeshDraft } from "../volume/draft.ts";
import { finishVolume, type VolumeFile } from "../volume/finish.ts";
import type { Group } from "../volume/groups.ts";
import { addVtkCells, VTK_TYPES, type VtkCells } from "./cells.ts";
import { LegacyArrays } from "./legacy-arrays.ts";
import { type CellField, regionCandidates, regionsFromField, type VtkOptions } from "./region-field.ts";

interface LegacyField extends CellField {
  readonly read: () => Float64Array;
}

const POLYDATA_TYPES: Readonly<Record<string, keyof typeof VTK_TYPES>> = {
  vertices: "polyVertex",
  lines: "polyLine",
  polygons: "polygon",
  triangle_strips: "strip",
};
const COMPONENTS: Readonly<Record<string, number>> = {
  vectors: 3,
  normals: 3,
  tensors: 9,
  tensors6: 6,
  global_ids: 1,
  pedigree_ids: 1,
  edge_flags: 1,
};

/** Up to version 4.2 each cell starts with its number of nodes. Version 5.1 lists offsets and nodes apart. */
function readCells(scanner: Scanner, arrays: LegacyArrays): Omit<VtkCells, "types"> {
  const at = scanner.mark;
  const count = scanner.checkCount(scanner.integer("the number of cells"), "cells", 2, limits.cells);
  const size = scanner.integer("the size of the list of cells");
  if (arrays.accept("offsets")) {
    const ends = arrays.read(scanner.keyword("a type"), count, "offsets").subarray(1);
    arrays.passMetadata();
    if (!arrays.accept("connectivity") && scanner.word("CONNECTIVITY")) scanner.expected("CONNECTIVITY");
    return { ends, connectivity: arrays.read(scanner.keyword("a type"), size, "nodes of cells"), at };
  }
  const list = arrays.read("int", size, "numbers in the list of cells");
  const ends = new Float64Array(count);
  for (let cell = 0, filled = 0; cell < count; cell++) {
    const nodes = list[filled + cell];
    if (!(nodes >= 0 && filled + cell + nodes < size))
      scanner.fail(`cell ${cell + 1} runs past the ${size} numbers declared.`, at);
    list.copyWithin(filled, filled + cell + 1, filled + cell + 1 + nodes);
    filled += nodes;
    ends[cell] = filled;
  }
  return { ends, connectivity: list, at };
}

/** Passes one attribute of `count` points or cells, and returns those of its arrays that could hold regions. */
function passAttribute(scanner: Scanner, arrays: LegacyArrays, keyword: string, count: number): LegacyField[] {
  const fields: LegacyField[] = [];
  const pass = (name: string, type: string, components: number, tuples = count): void => {
    const read = arrays.pass(type, components * tuples);
    if (read && components === 1 && tuples === count) {
      fields.push({ name: name.replaceAll("%20", " "), isInteger: !/float|double/.test(type), read });
    }
    arrays.passMetadata(components);
  };
  const known = ["field", "scalars", "color_scalars", "lookup_table", "texture_coordinates"];
  if (!known.includes(keyword) && !Object.hasOwn(COMPONENTS, keyword))
    scanner.expected("a keyword such as POINTS, CELLS or SCALARS");
  const name = scanner.word("a name");
  if (keyword === "field") {
    for (let left = scanner.count("arrays", 4); left > 0; left--) {
      const array = scanner.word("the name of an array");
      if (array === "NULL_ARRAY") continue;
      const [components, tuples] = [
        scanner.integer("the number of components"),
        scanner.integer("the number of tuples"),
      ];
      pass(array, scanner.keyword("a type"), components, tuples);
    }
  } else if (keyword === "scalars") {
    const type = scanner.keyword("a type");
    const components = scanner.moreOnLine() ? scanner.integer("the number of components") : 1;
    if (arrays.accept("lookup_table")) scanner.skip("the name of a lookup table");
    pass(name, type, components);
  } else if (keyword === "color_scalars" || keyword === "lookup_table") {
    arrays.pass("unsigned_char", scanner.integer("a size") * (keyword === "lookup_table" ? 4 : count));
  } else {
    const components = COMPONENTS[keyword] ?? scanner.integer("the number of components");
    arrays.pass(scanner.keyword("a type"), components * count);
    arrays.passMetadata(components);
  }
  return fields;
}

function readHeader(scanner: Scanner): LegacyArrays {
  scanner.more();
  if (!/^#\s*vtk\s+datafile/i.test(scanner.restOfLine())) scanner.expected('"# vtk DataFile Version"');
  // The title comes next, and may be empty.
  let encoding = "";
  while (!/^(ascii|binary)$/.test(encoding)) {
    if (!scanner.more()) scanner.expected("ASCII or BINARY");
    encoding = scanner.restOfLine().toLowerCase();
  }
  if (scanner.keyword("DATASET") !== "dataset") scanner.expected("DATASET");
  if (!/^(unstructured_grid|polydata)$/.test(scanner.keyword("UNSTRUCTURED_GRID"))) {
    scanner.expected("UNSTRUCTURED_GRID (ParaView's Append Datasets filter makes one)");
  }
  const isBinary = encoding === "binary";
  return new LegacyArrays(scanner, isBinary ? binaryFields(scanner, false) : textFields(scanner), isBinary);
}

/** Reads an unstructured grid in VTK's legacy format, up to version 5.1, as text or binary. */
export function readVtk(data: FileData, options: VtkOptions = {}): VolumeFile {
  const scanner: Scanner = new Scanner(textSource(data, options.name ?? "The VTK file"));
  const arrays = readHeader(scanner);
  const draft = new MeshDraft(scanner.source);
  const origins = new NumberList();
  const fields: LegacyField[] = [];
  let cells: Omit<VtkCells, "types"> | undefined;
  let cellCount = 0;
  let attributes = { count: 0, areOfCells: false };
  const add = (added: VtkCells): void => {
    addVtkCells(draft, added, origins, cellCount);
    cellCount += added.ends.length;
  };

  for (; scanner.more(); arrays.passMetadata()) {
    if (scanner.sees("#")) {
      scanner.nextLine();
      continue;
    }
    const keyword = scanner.keyword("a keyword");
    const at = scanner.mark;
    if (keyword === "points") {
      const count = scanner.count("points", 1.5, limits.nodes);
      const values = arrays.read(scanner.keyword("a type"), 3 * count, "coordinates");
      for (let i = 0; i < values.length; i += 3) draft.addNode(values[i], values[i + 1], values[i + 2], at);
    } else if (keyword === "cells") {
      cells = readCells(scanner, arrays);
    } else if (keyword === "cell_types" && cells) {
      add({ ...cells, types: arrays.read("int", scanner.integer("the number of cells"), "cell types") });
      cells = undefined;
    } else if (Object.hasOwn(POLYDATA_TYPES, keyword)) {
      const listed = readCells(scanner, arrays);
      add({ ...listed, types: listed.ends.map(() => VTK_TYPES[POLYDATA_TYPES[keyword]]) });
    } else if (keyword === "point_data" || keyword === "cell_data") {
      attributes = { count: scanner.integer("the number of values"), areOfCells: keyword === "cell_data" };
      if (attributes.areOfCells && attributes.count !== cellCount) scanner.expected(`data for ${cellCount} cells`);
    } else {
      for (const field of passAttribute(scanner, arrays, keyword, attributes.count))
        if (attributes.areOfCells) fields.push(field);
    }
  }
  if (cells || draft.nodeCount === 0) scanner.expected(cells ? "CELL_TYPES" : "POINTS");

  let regions: Group[] | undefined;
  for (const { name, read } of regionCandidates(draft, fields, options)) {
    regions ??= regionsFromField(draft, origins, name, read(), options);
  }
  return finishVolume(draft, { regions }, options);
}
