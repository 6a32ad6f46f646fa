import type { Surface } from "@pliant/core-mesh";
import { limits } from "../input/limits.ts";
import { NumberList } from "../input/number-list.ts";
import { parseNumber } from "../input/parse-number.ts";
import { ReadError } from "../input/read-error.ts";
import { Scanner } from "../input/scanner.ts";
import { type FileData, type ReadOptions, textSource } from "../input/source.ts";
import { formatItem, rows } from "../output/rows.ts";
import { splitSeams } from "./split-seams.ts";
import { checkSurface, type RenderSurface, type SurfaceFile } from "./surface-file.ts";
import { triangulate } from "./triangulate.ts";

const SLASH = 47;

/** The `v`, `vt` or `vn` lines of a file, and the use that faces make of them. */
class Column {
  readonly values = new NumberList();
  /** One for each corner of each face. */
  readonly indices = new NumberList();
  /** A face may come before its vertices, so the highest index is checked at the end. */
  highest = { index: -1, at: 0 };
  missing = 0;
  readonly name: string;
  readonly size: number;

  constructor(name: string, size: number) {
    this.name = name;
    this.size = size;
  }

  get count(): number {
    return this.values.length / this.size;
  }

  refer(scanner: Scanner, start: number, end: number): void {
    if (start >= end) {
      this.missing++;
      this.indices.push(-1);
      return;
    }
    const number = parseNumber(scanner.bytes, start, end);
    const index = number < 0 ? this.count + number : number - 1;
    if (!Number.isInteger(index) || index < 0) scanner.expected(`the number of a ${this.name}, from 1 or back from -1`);
    if (index > this.highest.index) this.highest = { index, at: start };
    this.indices.push(index);
  }
}

/** Whether the statement has another word, perhaps on a line that a backslash joins to this one. */
function continues(scanner: Scanner): boolean {
  while (scanner.moreOnLine() && scanner.sees("\\")) scanner.nextLine();
  return scanner.moreOnLine();
}

function readValues(scanner: Scanner, column: Column, required: number): void {
  if (column.count >= limits.nodes) scanner.fail(`there are more vertices than the limit of ${limits.nodes}.`);
  for (let i = 0; i < column.size; i++) {
    column.values.push(continues(scanner) || i < required ? scanner.number("a coordinate") : 0);
  }
}

/** Some exporters write `nan` for the normal of a face with no area. */
function readNormal(scanner: Scanner, column: Column): void {
  for (let i = 0; i < 3; i++) {
    continues(scanner);
    scanner.skip("a coordinate");
    const value = parseNumber(scanner.bytes, scanner.mark, scanner.at);
    if (Number.isNaN(value)) {
      scanner.at = scanner.mark;
      if (!/nan|inf/.test(scanner.keyword("a coordinate"))) scanner.expected("a coordinate");
    }
    column.values.push(Number.isFinite(Math.fround(value)) ? value : 0);
  }
}

/** Reads the corners `v/vt/vn` of a face, and returns how many there are. */
function readFace(scanner: Scanner, columns: readonly Column[]): number {
  let corners = 0;
  for (; continues(scanner) || corners < 3; corners++) {
    scanner.skip("three or more corners of a face");
    let start = scanner.mark;
    for (const column of columns) {
      let end = start;
      while (end < scanner.at && scanner.bytes[end] !== SLASH) end++;
      column.refer(scanner, start, end);
      start = end + 1;
    }
    if (columns[0].missing > 0 || start < scanner.at) scanner.expected("a corner such as 1, 1/2, 1//3 or 1/2/3");
  }
  return corners;
}

/** Reads all faces of a Wavefront OBJ file as one surface of triangles. Groups and materials are not kept. */
export function readObj(data: FileData, options: ReadOptions = {}): SurfaceFile {
  const source = textSource(data, options.name ?? "The OBJ file");
  const scanner = new Scanner(source, { comment: "#", byLine: true });
  const columns = [new Column("vertex", 3), new Column("texture coordinate", 2), new Column("normal", 3)];
  const [vertices, uvs, normals] = columns;
  const faceSizes = new NumberList();
  let others = 0;
  const strays = { count: 0, first: 0 };
  for (; scanner.more(); scanner.nextLine()) {
    const keyword = scanner.keyword("a statement");
    if (keyword === "v") readValues(scanner, vertices, 3);
    else if (keyword === "vt") readValues(scanner, uvs, 1);
    else if (keyword === "vn") readNormal(scanner, normals);
    else if (keyword === "f" || keyword === "fo") faceSizes.push(readFace(scanner, columns));
    else if (["p", "l", "curv", "curv2", "surf"].includes(keyword)) others++;
    else if (/^(v[nt]?|f)[^a-z_]/.test(keyword)) scanner.expected("v, vt, vn or f with a space after it");
    else if (!/^(\0|[a-z]\w*$)/.test(keyword) && strays.count++ === 0) strays.first = scanner.mark;
    if (vertices.indices.length - 2 * faceSizes.length > limits.cells) {
      scanner.fail(`there are more triangles than the limit of ${limits.cells}.`);
    }
  }
  if (faceSizes.length === 0)
    throw new ReadError({ file: source.name }, "expected faces (lines that start with f), found none.");

  const warnings = others > 0 ? [`Left out ${others} points, lines, curves and free-form surfaces.`] : [];
  if (strays.count > 0) {
    warnings.push(
      `Left out ${strays.count} lines that are no statement, the first on line ${source.place(strays.first).line}.`,
    );
  }
  for (const { name, count, highest } of columns) {
    if (highest.index < count) continue;
    if (count === 0 && name !== vertices.name) warnings.push(`Faces refer to a ${name}, but the file has none.`);
    else scanner.fail(`a face has ${name} ${highest.index + 1}, but the file has only ${count}.`, highest.at);
  }
  const positions = vertices.values.view().slice();
  const corners = triangulate(positions, vertices.indices.view(), faceSizes.view());
  const attribute = ({ values, indices }: Column) => ({
    values: values.view(),
    indices: corners.map((corner) => indices.values[corner]),
  });
  const surface = { positions, triangles: new Uint32Array(attribute(vertices).indices) };
  const render = splitSeams(
    surface,
    normals.count > 0 && normals.missing === 0 ? attribute(normals) : undefined,
    uvs.count > 0 && uvs.highest.index >= 0 ? attribute(uvs) : undefined,
  );
  return { surface, render, warnings };
}

/** Writes a surface as a Wavefront OBJ file, with its normals and texture coordinates if it has them. */
export function writeObj(surface: Surface & Pick<RenderSurface, "normals" | "uvs">): string {
  checkSurface(surface);
  const { positions, triangles, normals, uvs } = surface;
  const vertices = positions.length / 3;
  const corner = (index: number): string => {
    const vertex = triangles[index] + 1;
    return normals ? `${vertex}/${uvs ? vertex : ""}/${vertex}` : uvs ? `${vertex}/${vertex}` : `${vertex}`;
  };
  return [
    rows(vertices, (vertex) => `v ${formatItem(positions, 3, vertex)}`),
    uvs ? rows(vertices, (vertex) => `vt ${formatItem(uvs, 2, vertex)}`) : "",
    normals ? rows(vertices, (vertex) => `vn ${formatItem(normals, 3, vertex)}`) : "",
    rows(triangles.length / 3, (i) => `f ${corner(3 * i)} ${corner(3 * i + 1)} ${corner(3 * i + 2)}`),
  ].join("");
}
