// The triangular solves. A panel is a run of up to four nodes that share their rows. With A₁₁ = L Lᵀ the panel's
// pivot and A₂₁ the rows below it, the panel stores S = [L⁻¹; −A₂₁ A₁₁⁻¹]. Going forward it adds S b₁ to the rows,
// and going back it sets x₁ = Sᵀ x. Neither step waits for a division or for another node of the panel, and the
// two together are positive definite however S is rounded.
import { Indices } from "./arrays";

/** A block is three columns of three floats. A column is loaded with one stray float, whose lane is never used. */
const BLOCK: usize = 36;
const COLUMN: usize = 12;

/**
 * A factor in float32. The layout is that of `CholeskyAnalysis` in `linalg`.
 * @shared
 */
@unmanaged
export class Panels {
  count: u32;
  nodeStarts!: Indices;
  rowStarts!: Indices;
  rows!: Indices;
  /** For each panel and each of its rows, one block for each of its nodes. */
  blocks: usize;
  blocksEnd: usize;
}

/** One number of a vector, in every lane. */
function spread(nodes: usize, node: usize, axis: usize): v128 {
  return v128.load32_splat(nodes + 16 * node + 4 * axis);
}

/** The sums of the first three lanes of x, y and z, as one node. */
function sumLanes(x: v128, y: v128, z: v128): v128 {
  const zero = f32x4.splat(0);
  const low = v128.shuffle<f32>(x, y, 0, 4, 1, 5);
  const high = v128.shuffle<f32>(x, y, 2, 6, 3, 7);
  const zLow = v128.shuffle<f32>(z, zero, 0, 4, 1, 5);
  const zHigh = v128.shuffle<f32>(z, zero, 2, 6, 3, 7);
  const firstTwo = f32x4.add(v128.shuffle<f64>(low, zLow, 0, 2), v128.shuffle<f64>(low, zLow, 1, 3));
  return f32x4.add(firstTwo, v128.shuffle<f64>(high, zHigh, 0, 2));
}

/** Inlined with a constant width, each step keeps the panel's nodes in registers and loses its tests of the width. */
// biome-ignore lint/complexity/noStaticOnlyClass: only methods can be marked for inlining
class Step {
  @inline static addColumn(sum: v128, blocks: usize, column: usize, factor: v128): v128 {
    return f32x4.add(sum, f32x4.mul(v128.load(blocks + column * COLUMN), factor));
  }

  @inline static addBlock(sum: v128, blocks: usize, block: usize, x: v128, y: v128, z: v128): v128 {
    const withX = Step.addColumn(sum, blocks, 3 * block, x);
    return Step.addColumn(Step.addColumn(withX, blocks, 3 * block + 1, y), blocks, 3 * block + 2, z);
  }

  @inline static forward(width: usize, own: usize, rows: usize, end: usize, blocks: usize, vector: usize): usize {
    const x0 = spread(own, 0, 0);
    const y0 = spread(own, 0, 1);
    const z0 = spread(own, 0, 2);
    const x1 = width > 1 ? spread(own, 1, 0) : x0;
    const y1 = width > 1 ? spread(own, 1, 1) : y0;
    const z1 = width > 1 ? spread(own, 1, 2) : z0;
    const x2 = width > 2 ? spread(own, 2, 0) : x0;
    const y2 = width > 2 ? spread(own, 2, 1) : y0;
    const z2 = width > 2 ? spread(own, 2, 2) : z0;
    const x3 = width > 3 ? spread(own, 3, 0) : x0;
    const y3 = width > 3 ? spread(own, 3, 1) : y0;
    const z3 = width > 3 ? spread(own, 3, 2) : z0;
    for (let node: usize = 0; node < width; node++) v128.store(own + 16 * node, f32x4.splat(0));
    do {
      const target = vector + (load<u32>(rows) << 4);
      let sum = Step.addBlock(v128.load(target), blocks, 0, x0, y0, z0);
      if (width > 1) sum = Step.addBlock(sum, blocks, 1, x1, y1, z1);
      if (width > 2) sum = Step.addBlock(sum, blocks, 2, x2, y2, z2);
      if (width > 3) sum = Step.addBlock(sum, blocks, 3, x3, y3, z3);
      v128.store(target, sum);
      blocks += width * BLOCK;
      rows += 4;
    } while (rows < end);
    return blocks;
  }

  @inline static backward(width: usize, own: usize, first: usize, rows: usize, blocks: usize, vector: usize): usize {
    let x0 = f32x4.splat(0),
      y0 = x0,
      z0 = x0,
      x1 = x0,
      y1 = x0,
      z1 = x0,
      x2 = x0,
      y2 = x0,
      z2 = x0,
      x3 = x0,
      y3 = x0,
      z3 = x0;
    do {
      rows -= 4;
      blocks -= width * BLOCK;
      const source = v128.load(vector + (load<u32>(rows) << 4));
      x0 = Step.addColumn(x0, blocks, 0, source);
      y0 = Step.addColumn(y0, blocks, 1, source);
      z0 = Step.addColumn(z0, blocks, 2, source);
      if (width > 1) {
        x1 = Step.addColumn(x1, blocks, 3, source);
        y1 = Step.addColumn(y1, blocks, 4, source);
        z1 = Step.addColumn(z1, blocks, 5, source);
      }
      if (width > 2) {
        x2 = Step.addColumn(x2, blocks, 6, source);
        y2 = Step.addColumn(y2, blocks, 7, source);
        z2 = Step.addColumn(z2, blocks, 8, source);
      }
      if (width > 3) {
        x3 = Step.addColumn(x3, blocks, 9, source);
        y3 = Step.addColumn(y3, blocks, 10, source);
        z3 = Step.addColumn(z3, blocks, 11, source);
      }
    } while (rows > first);
    v128.store(own, sumLanes(x0, y0, z0));
    if (width > 1) v128.store(own, sumLanes(x1, y1, z1), 16);
    if (width > 2) v128.store(own, sumLanes(x2, y2, z2), 32);
    if (width > 3) v128.store(own, sumLanes(x3, y3, z3), 48);
    return blocks;
  }
}

export function sweepForward(panels: Panels, vector: usize): void {
  let blocks = panels.blocks;
  for (let panel: u32 = 0; panel < panels.count; panel++) {
    const width = panels.nodeStarts[panel + 1] - panels.nodeStarts[panel];
    const own = vector + 16 * panels.nodeStarts[panel];
    const first = changetype<usize>(panels.rows) + 4 * panels.rowStarts[panel];
    const end = changetype<usize>(panels.rows) + 4 * panels.rowStarts[panel + 1];
    if (width === 1) blocks = Step.forward(1, own, first, end, blocks, vector);
    else if (width === 2) blocks = Step.forward(2, own, first, end, blocks, vector);
    else if (width === 3) blocks = Step.forward(3, own, first, end, blocks, vector);
    else blocks = Step.forward(4, own, first, end, blocks, vector);
  }
}

export function sweepBackward(panels: Panels, vector: usize): void {
  let blocks = panels.blocksEnd;
  for (let panel = panels.count; panel-- > 0; ) {
    const width = panels.nodeStarts[panel + 1] - panels.nodeStarts[panel];
    const own = vector + 16 * panels.nodeStarts[panel];
    const first = changetype<usize>(panels.rows) + 4 * panels.rowStarts[panel];
    const end = changetype<usize>(panels.rows) + 4 * panels.rowStarts[panel + 1];
    if (width === 1) blocks = Step.backward(1, own, first, end, blocks, vector);
    else if (width === 2) blocks = Step.backward(2, own, first, end, blocks, vector);
    else if (width === 3) blocks = Step.backward(3, own, first, end, blocks, vector);
    else blocks = Step.backward(4, own, first, end, blocks, vector);
  }
}
