import { limits } from "../input/limits.ts";
import type { Scanner } from "../input/scanner.ts";
import { TagIndex } from "../input/tag-index.ts";
import type { CellType } from "./cell-types.ts";
import type { MeshDraft } from "./draft.ts";

// TetGen's tables of nodes and elements, which Vega's format took over: a header line, then one row for each item.

/** The numbers that the file gives its items, and one more column of the table where it has that. */
export interface Table {
  readonly tags: TagIndex;
  readonly labels?: Float64Array;
}

/** A number of a header that may be left out. */
function optional(scanner: Scanner, what: string, fallback: number): number {
  const value = scanner.moreOnLine() ? scanner.integer(what) : fallback;
  return value >= 0 ? value : scanner.expected(what);
}

function startRow(scanner: Scanner, item: string, row: number, count: number): number {
  if (!scanner.more() || scanner.sees("*")) scanner.expected(`${item} ${row + 1} of ${count}`);
  return scanner.integer(`the number of the ${item}`);
}

/** Reads up to `count` more columns, and returns the one at `wanted`. A row that is too long is a sign of decimal commas. */
function extraColumns(scanner: Scanner, count: number, wanted: number): number {
  let value = 0;
  for (let i = 0; i < count && scanner.moreOnLine(); i++) {
    if (i === wanted) value = scanner.number("an attribute or a marker");
    else scanner.skip("an attribute");
  }
  scanner.endLine();
  return value;
}

/** The labels are the boundary markers. */
export function readNodeTable(scanner: Scanner, draft: MeshDraft): Table {
  scanner.more();
  const count = scanner.count("nodes", 4, limits.nodes);
  if (optional(scanner, "the dimension", 3) !== 3) scanner.expected("the dimension 3");
  const attributes = optional(scanner, "the number of attributes", 0);
  const markers = optional(scanner, "the number of boundary markers", 0);
  scanner.endLine();
  const tags = new TagIndex("node");
  const labels = markers > 0 ? new Float64Array(count) : undefined;
  for (let row = 0; row < count; row++) {
    tags.add(startRow(scanner, "node", row, count), scanner);
    draft.addNode(scanner.number("x"), scanner.number("y"), scanner.number("z"), scanner.mark);
    const marker = extraColumns(scanner, attributes + markers, attributes);
    if (labels) labels[row] = marker;
  }
  return { tags, labels };
}

/** The labels are the first attribute. `sizes` are the numbers of nodes that an element may have, the usual first. */
export function readElementTable(
  scanner: Scanner,
  draft: MeshDraft,
  nodes: TagIndex,
  shape: "tet" | "hex",
  sizes: readonly number[],
): Table {
  scanner.more();
  const count = scanner.count("elements", 1 + sizes[0], limits.cells);
  const size = optional(scanner, "the number of nodes in an element", sizes[0]);
  if (!sizes.includes(size)) scanner.expected(`${sizes.join(" or ")} nodes in an element`);
  const attributes = optional(scanner, "the number of attributes", 0);
  scanner.endLine();
  const type: CellType = [shape, size];
  const cell = new Float64Array(size);
  const tags = new TagIndex("element");
  const labels = attributes > 0 ? new Float64Array(count) : undefined;
  for (let row = 0; row < count; row++) {
    tags.add(startRow(scanner, "element", row, count), scanner);
    for (let i = 0; i < size; i++) cell[i] = nodes.indexOf(scanner.integer("a node of the element"), scanner);
    draft.addCell(type, cell, scanner.mark);
    if (labels) labels[row] = scanner.number("the element's attribute");
    extraColumns(scanner, attributes - 1, -1);
  }
  return { tags, labels };
}
