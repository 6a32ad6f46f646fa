// The inverse of a large body's matrix, approximately. The nodes are cut into aggregates, which splits the matrix into
// A = L + D + Lᵀ with D inside the aggregates. The columns of Q are the quadratic polynomials on each aggregate.
//
//   x = (D + L)⁻¹ b                      a Gauss-Seidel sweep, which leaves the residual −Lᵀ x
//   y = x − Q (Qᵀ A Q)⁻¹ Qᵀ Lᵀ x         the best correction that Q holds
//   z = (D + Lᵀ)⁻¹ (b − L y)             the same sweep backwards
//
// The error is multiplied by a product of projections that reads the same both ways, so the map from b to z is
// symmetric, positive definite and never greater than A⁻¹.
import { Indices } from "./arrays";
import { BLOCK, DIAGONAL, Diagonals } from "./diagonals";
import { Panels, solvePanels } from "./panels";

/** The quadratic polynomials in x, y and z. Each is one node of the coarse matrix. */
export const MODES: u32 = 10;

/**
 * Each aggregate is a run of nodes, of panels and of links, which are the blocks in its rows of −L.
 * @shared
 */
@unmanaged
export class TwoLevel {
  count: u32;
  nodeStarts: Indices;
  panelStarts: Indices;
  linkStarts: Indices;
  links: usize;
  /** For each link, the bytes from the start of a vector to the nodes of its row and of its column. */
  linkEnds: Indices;
  /** Q: for each node, the float32 value of each mode of its aggregate. */
  basis: usize;
  coarse: Panels;
}

/** target −= L source, with one aggregate's links. */
function subtractLower(level: TwoLevel, aggregate: u32, source: usize, target: usize): void {
  const ends = level.linkEnds;
  const last = level.linkStarts[aggregate + 1];
  for (
    let link = level.linkStarts[aggregate], block = level.links + BLOCK * link;
    link < last;
    link++, block += BLOCK
  ) {
    const to = target + ends[2 * link];
    v128.store(to, f32x4.add(v128.load(to), Diagonals.product(block, v128.load(source + ends[2 * link + 1]))));
  }
}

/** target −= Lᵀ source, with one aggregate's links. */
function subtractUpper(level: TwoLevel, aggregate: u32, source: usize, target: usize): void {
  const ends = level.linkEnds;
  const last = level.linkStarts[aggregate + 1];
  for (
    let link = level.linkStarts[aggregate], block = level.links + BLOCK * link;
    link < last;
    link++, block += BLOCK
  ) {
    const to = target + ends[2 * link + 1];
    const product = Diagonals.transposeProduct(block, DIAGONAL, v128.load(source + ends[2 * link]));
    v128.store(to, f32x4.add(v128.load(to), Diagonals.withoutLastLane(product)));
  }
}

/** One aggregate's turn in a sweep. Its links are used twice in a row, so they come from memory only once. */
function relax(level: TwoLevel, inner: Panels, aggregate: u32, earlier: usize, x: usize, residual: usize): void {
  subtractLower(level, aggregate, earlier, x);
  solvePanels(inner, level.panelStarts[aggregate], level.panelStarts[aggregate + 1], x);
  subtractUpper(level, aggregate, x, residual);
}

/** modes += Qᵀ fine, for one aggregate. */
function restrict(level: TwoLevel, aggregate: u32, fine: usize, modes: usize): void {
  const end = level.nodeStarts[aggregate + 1];
  for (let node = level.nodeStarts[aggregate]; node < end; node++) {
    const value = v128.load(fine + 16 * node);
    if (!v128.any_true(value)) continue;
    let weight = level.basis + 4 * MODES * node;
    for (let mode = modes; mode < modes + 16 * MODES; mode += 16, weight += 4) {
      v128.store(mode, f32x4.add(v128.load(mode), f32x4.mul(v128.load32_splat(weight), value)));
    }
  }
}

/** fine += Q modes, for one aggregate. */
function prolong(level: TwoLevel, aggregate: u32, modes: usize, fine: usize): void {
  const end = level.nodeStarts[aggregate + 1];
  for (let node = level.nodeStarts[aggregate]; node < end; node++) {
    let value = v128.load(fine + 16 * node);
    let weight = level.basis + 4 * MODES * node;
    for (let mode = modes; mode < modes + 16 * MODES; mode += 16, weight += 4) {
      value = f32x4.add(value, f32x4.mul(v128.load32_splat(weight), v128.load(mode)));
    }
    v128.store(fine + 16 * node, value);
  }
}

/** Replaces b in `vector` by z. `scratch` holds two fine vectors and a coarse one. */
export function cycle(level: TwoLevel, inner: Panels, vector: usize, scratch: usize): void {
  const count = level.count;
  const bytes = 16 * level.nodeStarts[count];
  const x = scratch;
  const residual = x + bytes;
  const coarse = residual + bytes;
  memory.copy(x, vector, bytes);
  memory.fill(residual, 0, bytes + 16 * MODES * count);
  for (let aggregate: u32 = 0; aggregate < count; aggregate++) relax(level, inner, aggregate, x, x, residual);
  for (let aggregate: u32 = 0; aggregate < count; aggregate++)
    restrict(level, aggregate, residual, coarse + 16 * MODES * aggregate);
  solvePanels(level.coarse, 0, level.coarse.count, coarse);
  for (let aggregate = count; aggregate-- > 0; ) prolong(level, aggregate, coarse + 16 * MODES * aggregate, x);
  for (let aggregate = count; aggregate-- > 0; ) relax(level, inner, aggregate, x, vector, vector);
}
