import { Indices } from "./arrays";
import { Panels, sweepBackward, sweepForward } from "./panels";

/**
 * The inverse of a rest matrix. It is only ever read, so bodies and threads can share it.
 * @shared
 */
@unmanaged
export class RestInverse {
  factor!: Panels;
  pinnedCount: u32;
  pinned!: Indices;
}

/** Replaces `vector`, which holds x, y, z, 0 for each node, by A⁻¹ times it. Pinned nodes come out as 0. */
export function applyInverse(system: usize, vector: usize, _scratch: usize): void {
  const inverse = changetype<RestInverse>(system);
  for (let pin: u32 = 0; pin < inverse.pinnedCount; pin++)
    v128.store(vector + 16 * inverse.pinned[pin], f32x4.splat(0));
  sweepForward(inverse.factor, vector);
  sweepBackward(inverse.factor, vector);
}
