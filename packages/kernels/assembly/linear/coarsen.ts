// Builds the links and the coarse matrix Qᵀ A Q that two-level.ts describes.
import { Doubles, Indices } from "./arrays";
import { BLOCK, DIAGONAL, entryOffset } from "./diagonals";
import { blockAt, UpperMatrix } from "./matrix";
import { MODES, TwoLevel } from "./two-level";

/** The numbers in one block for each mode. */
const STRIP: u32 = 9 * MODES;

/**
 * A coarsening under way.
 * @shared
 */
@unmanaged
export class Coarsening {
  level: TwoLevel;
  fine: UpperMatrix;
  coarse: UpperMatrix;
  aggregateOf: Indices;
  /** For each aggregate, its first link that is still to be written. */
  nextLinks: Indices;
  /** Room for one strip more than there are modes. */
  strips: Doubles;
}

function weight(level: TwoLevel, node: u32, mode: u32): f64 {
  return load<f32>(level.basis + 4 * (MODES * node + mode));
}

function addScaled(target: Doubles, source: Doubles, scale: f64, count: u32): void {
  for (let i: u32 = 0; i + 1 < count; i += 2) target.addPair(i, f64x2.mul(f64x2.splat(scale), source.pair(i)));
  if (count & 1) target[count - 1] += scale * source[count - 1];
}

/** Adds the transpose of an upper block to the links of its column's aggregate. */
function addLink(job: Coarsening, row: u32, column: u32, block: Doubles): void {
  const link = job.nextLinks[job.aggregateOf[column]];
  job.nextLinks[job.aggregateOf[column]] = link + 1;
  for (let i: u32 = 0; i < 9; i++)
    store<f32>(job.level.links + BLOCK * link + entryOffset(i % 3, i / 3, DIAGONAL), <f32>-block[i]);
  job.level.linkEnds[2 * link] = 16 * column;
  job.level.linkEnds[2 * link + 1] = 16 * row;
}

/** Writes the links that lead to an aggregate, and its rows of the coarse matrix. */
export function coarsenAggregate(job: Coarsening, aggregate: u32): void {
  const level = job.level;
  const fine = job.fine;
  const firstMode = MODES * aggregate;
  // The aggregate's own square of the coarse matrix is H + Hᵀ, where H comes from the upper half of A.
  const half = job.strips;
  const strip = half.from(MODES * STRIP);
  half.clear((MODES + 1) * STRIP);
  for (let node = level.nodeStarts[aggregate]; node < level.nodeStarts[aggregate + 1]; node++) {
    const end = fine.rowStarts[node + 1];
    for (let at = fine.rowStarts[node]; at < end; at++) {
      const column = fine.columns[at];
      const other = job.aggregateOf[column];
      const block = fine.values.from(9 * at);
      if (other !== aggregate) addLink(job, node, column, block);
      const share = column === node ? 0.5 : 1.0;
      for (let mode: u32 = 0; mode < MODES; mode++)
        addScaled(strip.from(9 * mode), block, share * weight(level, column, mode), 9);
      if (at + 1 < end && job.aggregateOf[fine.columns[at + 1]] === other) continue;
      // The strip now holds this node's row of A Q, as far as it lies in the other aggregate.
      for (let mode: u32 = 0; mode < MODES; mode++) {
        const target =
          other === aggregate ? half.from(STRIP * mode) : blockAt(job.coarse, firstMode + mode, MODES * other);
        addScaled(target, strip, weight(level, node, mode), STRIP);
      }
      strip.clear(STRIP);
    }
  }
  for (let row: u32 = 0; row < MODES; row++) {
    for (let column = row; column < MODES; column++) {
      const block = blockAt(job.coarse, firstMode + row, firstMode + column);
      for (let i: u32 = 0; i < 9; i++)
        block[i] = half[STRIP * row + 9 * column + i] + half[STRIP * column + 9 * row + 3 * (i % 3) + i / 3];
    }
  }
}
