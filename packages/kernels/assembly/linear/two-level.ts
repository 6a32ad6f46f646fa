// The inverse of a large body's matrix, approximately. The nodes are cut into aggregates, which splits the matrix into
// A = L + D + Lᵀ with D inside the aggregates. The columns of Q are the quadratic polynomials on each aggregate.
//
//   x = (D + L)⁻¹ b                      a Gauss-Seidel sweep, which leaves the residual −Lᵀ x
//   y = x − Q (Qᵀ A Q)⁻¹ Qᵀ Lᵀ x         the best correction that Q holds
//   z = (D + Lᵀ)⁻¹ (b − L y)             the same sweep backwards
//
// The error is multiplied by a product of projections that reads the same both ways, so the map from b to z is
// symmetric, positive definite and never greater than A⁻¹.

import { forEach } from "../threads/pool";
import { Task } from "../threads/tasks";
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
  /** The aggregates in waves. Those of one wave touch no aggregate in common, and follow their earlier neighbours. */
  waveCount: u32;
  waveStarts: Indices;
  waves: usize;
}

/** One application of the inverse. It lies at the start of the scratch. */
@unmanaged
export class Cycle {
  level: TwoLevel;
  inner: Panels;
  vector: usize;
  x: usize;
  residual: usize;
  coarse: usize;
}

/** @shared */
export enum CycleSize {
  Bytes = 32,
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

/** One aggregate's part in one stage of a cycle. */
export function cycleAggregate(task: Task, aggregate: u32, job: Cycle): void {
  const modes = job.coarse + 16 * MODES * aggregate;
  if (task === Task.SweepForward) relax(job.level, job.inner, aggregate, job.x, job.x, job.residual);
  else if (task === Task.Restrict) restrict(job.level, aggregate, job.residual, modes);
  else if (task === Task.Prolong) prolong(job.level, aggregate, modes, job.x);
  else relax(job.level, job.inner, aggregate, job.x, job.vector, job.vector);
}

function runWaves(task: Task, job: Cycle, first: u32, end: u32): void {
  const starts = job.level.waveStarts;
  forEach(task, job.level.waves + 4 * starts[first], starts[end] - starts[first], changetype<usize>(job), 2);
}

/** Replaces b in `vector` by z. `scratch` holds a `Cycle`, two fine vectors and a coarse one. */
export function cycle(level: TwoLevel, inner: Panels, vector: usize, scratch: usize): void {
  const bytes = 16 * level.nodeStarts[level.count];
  const job = changetype<Cycle>(scratch);
  job.level = level;
  job.inner = inner;
  job.vector = vector;
  job.x = scratch + CycleSize.Bytes;
  job.residual = job.x + bytes;
  job.coarse = job.residual + bytes;
  memory.copy(job.x, vector, bytes);
  memory.fill(job.residual, 0, bytes + 16 * MODES * level.count);
  for (let wave: u32 = 0; wave < level.waveCount; wave++) runWaves(Task.SweepForward, job, wave, wave + 1);
  runWaves(Task.Restrict, job, 0, level.waveCount);
  solvePanels(level.coarse, 0, level.coarse.count, job.coarse);
  runWaves(Task.Prolong, job, 0, level.waveCount);
  for (let wave = level.waveCount; wave-- > 0; ) runWaves(Task.SweepBack, job, wave, wave + 1);
}
