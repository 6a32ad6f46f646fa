// The triangular solves. A panel is a run of up to four nodes that share their rows. With A₁₁ = L Lᵀ the panel's
// pivot and A₂₁ the rows below it, the panel stores S = [L⁻¹; −A₂₁ A₁₁⁻¹]. Going forward it adds S b₁ to the rows,
// and going back it sets x₁ = Sᵀ x. Neither step waits for a division or for another node of the panel, and the
// two together are positive definite however S is rounded.
import { Indices } from "./arrays";
import { BLOCK, DIAGONAL, Diagonals, entryOffset } from "./diagonals";

/**
 * A factor in float32. The layout is that of `CholeskyAnalysis` in `linalg`.
 * @shared
 */
@unmanaged
export class Panels {
  count: u32;
  nodeStarts: Indices;
  rowStarts: Indices;
  rows: Indices;
  blockStarts: Indices;
  /** For each panel and each of its rows, one block for each of its nodes. */
  blocks: usize;
}

/**
 * Where entry (i, j) of a block lies in its row. In a panel of four nodes, the fourth block rides in the last lanes
 * of the others, with entry (i, j) in diagonal i of block j. So no lane is idle, and a row is nine whole vectors.
 */
export function offsetInRow(width: u32, block: u32, i: u32, j: u32): usize {
  const stride: usize = width === 4 ? 16 : DIAGONAL;
  return block < 3 ? 3 * stride * block + entryOffset(i, j, stride) : stride * (3 * j + i) + 12;
}

/** Inlined with a constant width, each step keeps the panel's nodes in registers and loses its tests of the width. */
class Step {
  /** Takes a node out of the vector. In a full panel, its last lane brings one coordinate of the fourth node. */
  @inline static take(width: usize, own: usize, node: usize): v128 {
    if (node >= width) return f32x4.splat(0);
    const value = v128.load(own + 16 * node);
    v128.store(own + 16 * node, f32x4.splat(0));
    return width === 4 ? v128.load32_lane(own + 48 + 4 * node, value, 3) : Diagonals.withoutLastLane(value);
  }

  /** One diagonal of each block in a row times its node, summed. */
  @inline static across(width: usize, diagonal: usize, stride: usize, a: v128, b: v128, c: v128): v128 {
    let sum = Diagonals.times(diagonal, a);
    if (width > 1) sum = f32x4.add(sum, Diagonals.times(diagonal + 3 * stride, b));
    if (width > 2) sum = f32x4.add(sum, Diagonals.times(diagonal + 6 * stride, c));
    return sum;
  }

  @inline static forward(width: usize, own: usize, rows: usize, end: usize, blocks: usize, vector: usize): usize {
    const stride: usize = width === 4 ? 16 : DIAGONAL;
    const a = Step.take(width, own, 0);
    const b = Step.take(width, own, 1);
    const c = Step.take(width, own, 2);
    if (width === 4) v128.store(own + 48, f32x4.splat(0));
    do {
      const first = Step.across(width, blocks, stride, a, b, c);
      const second = Step.across(width, blocks + stride, stride, a, b, c);
      const third = Step.across(width, blocks + 2 * stride, stride, a, b, c);
      let sum = Diagonals.gather(first, second, third);
      if (width === 4) sum = f32x4.add(sum, Diagonals.lastLanes(first, second, third));
      const target = vector + (load<u32>(rows) << 4);
      v128.store(target, f32x4.add(v128.load(target), sum));
      blocks += width * BLOCK;
      rows += 4;
    } while (rows < end);
    return blocks;
  }

  @inline static backward(width: usize, own: usize, first: usize, rows: usize, blocks: usize, vector: usize): usize {
    const stride: usize = width === 4 ? 16 : DIAGONAL;
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    do {
      rows -= 4;
      blocks -= width * BLOCK;
      const source = v128.load(vector + (load<u32>(rows) << 4));
      a = f32x4.add(a, Diagonals.transposeProduct(blocks, stride, source));
      if (width > 1) b = f32x4.add(b, Diagonals.transposeProduct(blocks + 3 * stride, stride, source));
      if (width > 2) c = f32x4.add(c, Diagonals.transposeProduct(blocks + 6 * stride, stride, source));
    } while (rows > first);
    v128.store(own, Diagonals.withoutLastLane(a));
    if (width > 1) v128.store(own + 16, Diagonals.withoutLastLane(b));
    if (width > 2) v128.store(own + 32, Diagonals.withoutLastLane(c));
    if (width > 3) v128.store(own + 48, Diagonals.withoutLastLane(Diagonals.lastLanes(a, b, c)));
    return blocks;
  }
}

/** Solves in place with the panels from `firstPanel` up to `endPanel`, whose rows must all lie among their nodes. */
export function solvePanels(panels: Panels, firstPanel: u32, endPanel: u32, vector: usize): void {
  const nodeStarts = panels.nodeStarts;
  const rowStarts = panels.rowStarts;
  const rows = changetype<usize>(panels.rows);
  let blocks = panels.blocks + BLOCK * panels.blockStarts[firstPanel];
  for (let panel = firstPanel; panel < endPanel; panel++) {
    const width = nodeStarts[panel + 1] - nodeStarts[panel];
    const own = vector + 16 * nodeStarts[panel];
    const first = rows + 4 * rowStarts[panel];
    const end = rows + 4 * rowStarts[panel + 1];
    // With `else`, the compiler would fold the four steps back into one.
    if (width === 1) blocks = Step.forward(1, own, first, end, blocks, vector);
    if (width === 2) blocks = Step.forward(2, own, first, end, blocks, vector);
    if (width === 3) blocks = Step.forward(3, own, first, end, blocks, vector);
    if (width === 4) blocks = Step.forward(4, own, first, end, blocks, vector);
  }
  for (let panel = endPanel; panel-- > firstPanel; ) {
    const width = nodeStarts[panel + 1] - nodeStarts[panel];
    const own = vector + 16 * nodeStarts[panel];
    const first = rows + 4 * rowStarts[panel];
    const end = rows + 4 * rowStarts[panel + 1];
    if (width === 1) blocks = Step.backward(1, own, first, end, blocks, vector);
    if (width === 2) blocks = Step.backward(2, own, first, end, blocks, vector);
    if (width === 3) blocks = Step.backward(3, own, first, end, blocks, vector);
    if (width === 4) blocks = Step.backward(4, own, first, end, blocks, vector);
  }
}
