import { Indices } from "./arrays";
import { Panels, solvePanels } from "./panels";
import { cycle, TwoLevel } from "./two-level";

/**
 * The inverse of a rest matrix. It is only ever read, so bodies and threads can share it.
 * @shared
 */
@unmanaged
export class RestInverse {
  /** The factor of the whole matrix, or with `twoLevel` that of each aggregate. */
  factor: Panels;
  /** Address 0 for a direct solve. */
  twoLevel: usize;
  pinnedCount: u32;
  pinned: Indices;
}

/**
 * Replaces `vector`, which holds x, y, z, 0 for each node, by A⁻¹ times it, or for a large body by an approximation.
 * Pinned nodes come out as 0. `scratch` may hold anything.
 */
export function applyInverse(system: usize, vector: usize, scratch: usize): void {
  const inverse = changetype<RestInverse>(system);
  for (let pin: u32 = 0; pin < inverse.pinnedCount; pin++)
    v128.store(vector + 16 * inverse.pinned[pin], f32x4.splat(0));
  if (inverse.twoLevel) cycle(changetype<TwoLevel>(inverse.twoLevel), inverse.factor, vector, scratch);
  else solvePanels(inverse.factor, 0, inverse.factor.count, vector);
}
