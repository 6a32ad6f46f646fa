// Right-looking Cholesky in float64. A panel is rounded to float32 as soon as it is eliminated, so only its
// ancestors in the elimination tree are ever open in float64, and they fit on a stack.
import { Doubles, Indices } from "./arrays";
import { BLOCK } from "./diagonals";
import { UpperMatrix } from "./matrix";
import { offsetInRow, Panels } from "./panels";

/** Numbers in a line of an open panel, whatever its width. A row of blocks is three lines. */
const LINE: u32 = 12;
const ROW: u32 = 3 * LINE;
const SQUARE: u32 = LINE * LINE;

/** Smaller entries are stored as 0, since many processors crawl through subnormal floats. */
const NEGLIGIBLE = 1e-18;

/**
 * A factorisation under way.
 * @shared
 */
@unmanaged
export class Factoring {
  matrix: UpperMatrix;
  panels: Panels;
  panelOf: Indices;
  /** The rows on the stack below each panel. */
  stackStarts: Indices;
  stack: Doubles;
  /** One byte a panel: whether it has been put on the stack. */
  opened: usize;
  /** Room for two squares and a row. */
  squares: Doubles;
  /** No pivot falls below this part of its diagonal entry. */
  pivotFloor: f64;
  /** The next panel to eliminate. */
  next: u32;
}

/**
 * Adds `source` × `square` to `target`, each of which is three lines, in the columns from `first` up to `end` or a few
 * more. The source has `depth` columns. A tile of three lines by four columns stays in registers.
 */
function addProduct(target: Doubles, source: Doubles, square: Doubles, depth: u32, first: u32, end: u32): void {
  for (let column = first & ~3; column < end; column += 4) {
    let x0 = f64x2.splat(0),
      x1 = x0,
      y0 = x0,
      y1 = x0,
      z0 = x0,
      z1 = x0;
    let left = source;
    let right = square.from(column);
    do {
      const low = right.pair(0);
      const high = right.pair(2);
      const x = left.twice(0);
      const y = left.twice(LINE);
      const z = left.twice(2 * LINE);
      x0 = f64x2.add(x0, f64x2.mul(x, low));
      x1 = f64x2.add(x1, f64x2.mul(x, high));
      y0 = f64x2.add(y0, f64x2.mul(y, low));
      y1 = f64x2.add(y1, f64x2.mul(y, high));
      z0 = f64x2.add(z0, f64x2.mul(z, low));
      z1 = f64x2.add(z1, f64x2.mul(z, high));
      left = left.from(1);
      right = right.from(LINE);
    } while (left !== source.from(depth));
    const tile = target.from(column);
    tile.addPair(0, x0);
    tile.addPair(2, x1);
    tile.addPair(LINE, y0);
    tile.addPair(LINE + 2, y1);
    tile.addPair(2 * LINE, z0);
    tile.addPair(2 * LINE + 2, z1);
  }
}

/** A panel's lines on the stack, which start as the matrix's columns without what couples two aggregates. */
function open(job: Factoring, panel: u32): Doubles {
  const lines = job.stack.from(ROW * job.stackStarts[panel]);
  if (load<u8>(job.opened + panel)) return lines;
  store<u8>(job.opened + panel, 1);
  const panels = job.panels;
  const matrix = job.matrix;
  const firstRow = panels.rowStarts[panel];
  const firstNode = panels.nodeStarts[panel];
  const lastRow = panels.rows[panels.rowStarts[panel + 1] - 1];
  lines.clear(ROW * (panels.rowStarts[panel + 1] - firstRow));
  for (let node = firstNode; node < panels.nodeStarts[panel + 1]; node++) {
    for (let at = matrix.rowStarts[node], row: u32 = 0; at < matrix.rowStarts[node + 1]; at++) {
      if (matrix.columns[at] > lastRow) break;
      while (panels.rows[firstRow + row] !== matrix.columns[at]) row++;
      const target = lines.from(ROW * row + 3 * (node - firstNode));
      for (let i: u32 = 0; i < 9; i++) target[LINE * (i % 3) + i / 3] = matrix.values[9 * at + i];
    }
  }
  return lines;
}

/** Factors the pivot A₁₁ = L Lᵀ in place, and writes L⁻¹ and its transpose. */
function invertPivot(
  job: Factoring,
  firstNode: u32,
  size: u32,
  pivot: Doubles,
  inverse: Doubles,
  transpose: Doubles,
): void {
  for (let i: u32 = 0; i < size; i++) {
    const line = pivot.from(LINE * i);
    const diagonal = job.matrix.values[9 * job.matrix.rowStarts[firstNode + i / 3] + 4 * (i % 3)];
    for (let j: u32 = 0; j <= i; j++) {
      let rest = line[j];
      for (let k: u32 = 0; k < j; k++) rest -= line[k] * pivot[LINE * j + k];
      if (j < i) line[j] = rest * inverse[LINE * j + j];
      else inverse[LINE * i + i] = diagonal > 0 ? 1 / sqrt(max(abs(rest), job.pivotFloor * diagonal)) : 0;
    }
    for (let j: u32 = 0; j <= i; j++) {
      let sum: f64 = i === j ? 1 : 0;
      for (let k = j; k < i; k++) sum -= line[k] * inverse[LINE * k + j];
      const entry = sum * inverse[LINE * i + i];
      inverse[LINE * i + j] = entry;
      transpose[LINE * j + i] = entry;
    }
  }
}

/** Rounds three lines to a row of the finished panel. */
function storeRow(target: usize, lines: Doubles, width: u32, sign: f64): void {
  for (let i: u32 = 0; i < 3; i++) {
    for (let j: u32 = 0; j < 3; j++) {
      for (let block: u32 = 0; block < width; block++) {
        const entry = lines[LINE * i + 3 * block + j];
        store<f32>(target + offsetInRow(width, block, i, j), abs(entry) < NEGLIGIBLE ? 0 : <f32>(sign * entry));
      }
    }
  }
}

/** Turns A₂₁ into L₂₁ = A₂₁ L⁻ᵀ, and stores L⁻¹ and −L₂₁ L⁻¹ in float32. */
function eliminate(job: Factoring, panel: u32, lines: Doubles, size: u32, height: u32): void {
  const inverse = job.squares;
  const transpose = inverse.from(SQUARE);
  const product = transpose.from(SQUARE);
  const width = size / 3;
  inverse.clear(2 * SQUARE);
  invertPivot(job, job.panels.nodeStarts[panel], size, lines, inverse, transpose);
  let target = job.panels.blocks + BLOCK * job.panels.blockStarts[panel];
  for (let row: u32 = 0; row < width; row++, target += BLOCK * width)
    storeRow(target, inverse.from(ROW * row), width, 1);
  for (let row = width; row < height; row++, target += BLOCK * width) {
    const own = lines.from(ROW * row);
    product.copy(own, ROW);
    own.clear(ROW);
    addProduct(own, product, transpose, size, 0, size);
    product.clear(ROW);
    addProduct(product, own, inverse, size, 0, size);
    storeRow(target, product, width, -1);
  }
}

/** Subtracts L₂₁ L₂₁ᵀ from the panels that hold its columns, and returns the number of line products. */
function updateAncestors(job: Factoring, panel: u32, lines: Doubles, size: u32, height: u32): u32 {
  const panels = job.panels;
  const rows = panels.rows;
  const firstRow = panels.rowStarts[panel];
  const square = job.squares;
  let products: u32 = 0;
  for (let row = size / 3; row < height; ) {
    const top = row;
    const ancestor = job.panelOf[rows[firstRow + top]];
    square.clear(LINE * size);
    for (; row < height && rows[firstRow + row] < panels.nodeStarts[ancestor + 1]; row++) {
      const columns = square.from(3 * (rows[firstRow + row] - panels.nodeStarts[ancestor]));
      for (let i: u32 = 0; i < 3; i++) {
        for (let k: u32 = 0; k < size; k++) columns[LINE * k + i] = -lines[ROW * row + LINE * i + k];
      }
    }
    const first = 3 * (rows[firstRow + top] - panels.nodeStarts[ancestor]);
    const end = 3 * (rows[firstRow + row - 1] + 1 - panels.nodeStarts[ancestor]);
    let target = open(job, ancestor);
    for (let source = top, at = panels.rowStarts[ancestor]; source < height; source++) {
      for (; rows[at] !== rows[firstRow + source]; at++) target = target.from(ROW);
      addProduct(target, lines.from(ROW * source), square, size, first, end);
    }
    products += 3 * (height - top);
  }
  return products;
}

/** Eliminates panels until about `budget` multiply-adds are spent. Returns whether any are left. */
export function factorPanels(job: Factoring, budget: u32): bool {
  const panels = job.panels;
  for (let work: u32 = 0; work < budget && job.next < panels.count; job.next++) {
    const panel = job.next;
    const size = 3 * (panels.nodeStarts[panel + 1] - panels.nodeStarts[panel]);
    const height = panels.rowStarts[panel + 1] - panels.rowStarts[panel];
    const lines = open(job, panel);
    eliminate(job, panel, lines, size, height);
    work += LINE * (size + 2) * (9 * height + updateAncestors(job, panel, lines, size, height));
  }
  return job.next < panels.count;
}
