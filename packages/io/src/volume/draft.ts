import { limits } from "../input/limits.ts";
import { NumberList } from "../input/number-list.ts";
import { ReadError } from "../input/read-error.ts";
import type { Source } from "../input/source.ts";
import { type CellType, CORNERS, DIMENSIONS, SHAPES, type Shape } from "./cell-types.ts";

/** Nodes and cells as a file lists them: of any shape, order and winding, and perhaps repeated. */
export class MeshDraft {
  source: Source;
  readonly positions = new NumberList();
  /** The corners of all cells, one cell after another. */
  readonly corners = new NumberList();
  /** Nodes that cells have beside their corners. */
  readonly midNodes = new NumberList();
  readonly warnings: string[] = [];
  /** How many volume cells are of a higher order. */
  curvedCells = 0;
  private readonly starts = new NumberList();
  private readonly shapes = new NumberList();
  private readonly offsets = new NumberList();

  constructor(source: Source) {
    this.source = source;
  }

  get nodeCount(): number {
    return this.positions.length / 3;
  }

  get cellCount(): number {
    return this.shapes.length;
  }

  /** `at` is the offset in the source, for errors. */
  addNode(x: number, y: number, z: number, at: number): void {
    if (!Number.isFinite(x + y + z)) this.fail(`expected finite coordinates, found ${x}, ${y}, ${z}.`, at);
    if (this.nodeCount >= limits.nodes) this.fail(`there are more nodes than the limit of ${limits.nodes}.`, at);
    this.positions.push(x);
    this.positions.push(y);
    this.positions.push(z);
  }

  /** Adds a cell on nodes that are numbered from `base`, and returns its index. */
  addCell([shape, count]: CellType, nodes: ArrayLike<number>, at: number, base = 0): number {
    if (this.cellCount >= limits.cells) this.fail(`there are more cells than the limit of ${limits.cells}.`, at);
    const corners = CORNERS[shape];
    const { nodeCount } = this;
    this.starts.push(this.corners.length);
    for (let i = 0; i < count; i++) {
      const node = nodes[i] - base;
      if (!(node >= 0 && node < nodeCount && Number.isInteger(node))) {
        const range = `${base} to ${nodeCount - 1 + base}`;
        this.fail(`cell ${this.cellCount + 1} has node ${nodes[i]}, but the nodes run from ${range}.`, at);
      }
      (i < corners ? this.corners : this.midNodes).push(node);
    }
    if (count > corners && DIMENSIONS[shape] === 3) this.curvedCells++;
    this.shapes.push(SHAPES.indexOf(shape));
    this.offsets.push(at);
    return this.cellCount - 1;
  }

  shapeOf(cell: number): Shape {
    return SHAPES[this.shapes.values[cell]];
  }

  dimensionOf(cell: number): number {
    return DIMENSIONS[this.shapeOf(cell)];
  }

  /** Where the cell's corners start in `corners`. */
  startOf(cell: number): number {
    return this.starts.values[cell];
  }

  cornersOf(cell: number): Float64Array {
    const start = this.startOf(cell);
    return this.corners.values.subarray(start, start + CORNERS[this.shapeOf(cell)]);
  }

  failOnCell(cell: number, problem: string): never {
    this.fail(problem, this.offsets.values[cell]);
  }

  fail(problem: string, at?: number): never {
    throw new ReadError(at === undefined ? { file: this.source.name } : this.source.place(at), problem);
  }
}
