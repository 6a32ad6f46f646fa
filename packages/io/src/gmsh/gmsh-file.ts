import { type Fields, type Scalar, textFields } from "../input/binary.ts";
import { expansionBudget } from "../input/limits.ts";
import { listFor, type NumberList } from "../input/number-list.ts";
import { Scanner } from "../input/scanner.ts";
import type { Source } from "../input/source.ts";
import { TagIndex } from "../input/tag-index.ts";
import { type CellType, numberedName } from "../volume/cell-types.ts";
import { MeshDraft } from "../volume/draft.ts";
import { checkGroupCount, type Group } from "../volume/groups.ts";
import { gmshTypes } from "./element-types.ts";

/** One number for a dimension and a tag, which sorts by the tag. */
export function keyOf(dimension: number, tag: number): number {
  return 4 * tag + dimension;
}

/** What the sections of an MSH file share, in every version. */
export class GmshFile {
  readonly scanner: Scanner;
  readonly draft: MeshDraft;
  readonly nodes = new TagIndex("node");
  /** By `keyOf`: the names of physical groups, and the physical tags of entities. */
  readonly names = new Map<number, string>();
  readonly physicalTags = new Map<number, number[]>();
  fields: Fields;
  version = 0;
  isBinary = false;
  /** The type of a count. */
  size: Scalar = "i32";
  private readonly types = gmshTypes();
  private readonly cell = new Float64Array(216);
  private readonly physicalCells = new Map<number, NumberList>();
  private readonly entityCells = new Map<number, NumberList>();
  private readonly spend: (bytes: number) => void;

  constructor(source: Source) {
    this.scanner = new Scanner(source, { comment: "#" });
    this.draft = new MeshDraft(source);
    this.fields = textFields(this.scanner);
    this.spend = expansionBudget(source.bytes.length, (problem) => this.scanner.fail(problem));
  }

  /** Reads a count of `things` that have at least `numbers` numbers each. */
  count(things: string, numbers: number, type = this.size): number {
    const count = this.fields.read(type, `the number of ${things}`);
    return this.scanner.checkCount(count, things, numbers * this.fields.bytes("i32"));
  }

  readType(): CellType {
    const number = this.fields.read("i32", "an element type");
    const usable = "Tets, hexes, prisms and pyramids up to the fifth order are.";
    return this.types.get(number) ?? this.scanner.fail(`Gmsh's element type ${number} is not supported. ${usable}`);
  }

  readPosition(): void {
    const { fields } = this;
    this.draft.addNode(fields.read("f64", "x"), fields.read("f64", "y"), fields.read("f64", "z"), this.scanner.mark);
  }

  /** Reads the nodes of an element, and puts it in its groups. */
  readElement(type: CellType, tagType: Scalar, entity: number, physicals: readonly number[]): void {
    const { scanner, draft, cell } = this;
    for (let i = 0; i < type[1]; i++)
      cell[i] = this.nodes.indexOf(this.fields.read(tagType, "a node of the element"), scanner);
    const index = draft.addCell(type, cell, scanner.mark);
    const dimension = draft.dimensionOf(index);
    // A negative physical tag means the same group with its orientation reversed.
    for (const tag of physicals)
      if (tag !== 0) listFor(this.physicalCells, keyOf(dimension, Math.abs(tag))).push(index);
    if (dimension === 3 && !physicals.some(Boolean) && !Number.isNaN(entity))
      listFor(this.entityCells, entity).push(index);
    this.spend(8 * physicals.length);
    checkGroupCount(draft, this.physicalCells.size + this.entityCells.size);
  }

  /** The physical groups. Where no volume has one, the elementary volumes are the regions. */
  groups(): Group[] {
    const sorted = (lists: Map<number, NumberList>): [number, NumberList][] => [...lists].sort(([a], [b]) => a - b);
    const groups = sorted(this.physicalCells).map(([key, cells]) => ({
      name: this.names.get(key) || numberedName(key % 4, Math.floor(key / 4)),
      members: cells.view(),
    }));
    if ([...this.physicalCells.keys()].some((key) => key % 4 === 3)) return groups;
    return [...groups, ...sorted(this.entityCells).map(([tag, cells]) => ({ name: `${tag}`, members: cells.view() }))];
  }
}
