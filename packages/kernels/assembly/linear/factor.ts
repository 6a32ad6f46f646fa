// Right-looking Cholesky in float64. A panel is rounded to float32 as soon as it is eliminated, so only its
// ancestors in the elimination tree are ever open in float64, and they fit on a stack.
import { Doubles, Indices } from "./arrays";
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
  /** Room for two squares and a line. */
  squares: Doubles;
  /** No pivot falls below this part of its diagonal entry. */
  pivotFloor: f64;
  /** The next panel to eliminate. */
  next: u32;
}

/** target += Σ source[k] × line k of `square`, for k below `depth`. */
function addProduct(target: Doubles, source: Doubles, square: Doubles, depth: u32): void {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a,
    e = a,
    f = a;
  const end = source.from(depth);
  do {
    const factor = v128.load64_splat(changetype<usize>(source));
    a = f64x2.add(a, f64x2.mul(factor, square.pair(0)));
    b = f64x2.add(b, f64x2.mul(factor, square.pair(2)));
    c = f64x2.add(c, f64x2.mul(factor, square.pair(4)));
    d = f64x2.add(d, f64x2.mul(factor, square.pair(6)));
    e = f64x2.add(e, f64x2.mul(factor, square.pair(8)));
    f = f64x2.add(f, f64x2.mul(factor, square.pair(10)));
    square = square.from(LINE);
    source = source.from(1);
  } while (source !== end);
  target.addPair(0, a);
  target.addPair(2, b);
  target.addPair(4, c);
  target.addPair(6, d);
  target.addPair(8, e);
  target.addPair(10, f);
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

/** Turns A₂₁ into L₂₁ = A₂₁ L⁻ᵀ, and stores L⁻¹ and −L₂₁ L⁻¹ in float32. */
function eliminate(job: Factoring, panel: u32, lines: Doubles, size: u32, height: u32): void {
  const inverse = job.squares;
  const transpose = inverse.from(SQUARE);
  const result = transpose.from(SQUARE);
  inverse.clear(2 * SQUARE);
  invertPivot(job, job.panels.nodeStarts[panel], size, lines, inverse, transpose);
  const blocks = job.panels.blocks + 36 * job.panels.blockStarts[panel];
  for (let i: u32 = 0; i < 3 * height; i++) {
    const line = lines.from(LINE * i);
    for (let k: u32 = 0; k < LINE; k++) result[k] = 0;
    if (i >= size) {
      addProduct(result, line, transpose, size);
      for (let k: u32 = 0; k < size; k++) {
        line[k] = result[k];
        result[k] = 0;
      }
      addProduct(result, line, inverse, size);
    }
    const target = blocks + 12 * size * (i / 3);
    for (let k: u32 = 0; k < size; k++) {
      const entry = i < size ? inverse[LINE * i + k] : -result[k];
      store<f32>(target + offsetInRow(size / 3, k / 3, i % 3, k % 3), abs(entry) < NEGLIGIBLE ? 0 : <f32>entry);
    }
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
    let target = open(job, ancestor);
    for (let source = top, at = panels.rowStarts[ancestor]; source < height; source++) {
      for (; rows[at] !== rows[firstRow + source]; at++) target = target.from(ROW);
      for (let i: u32 = 0; i < ROW; i += LINE) addProduct(target.from(i), lines.from(ROW * source + i), square, size);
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
