/**
 * Movers that push one another, and the pairs between them and to what does not yield.
 * @shared
 */
@unmanaged
export class Island {
  movers: usize;
  moverCount: i32;
  pairs: usize;
  pairCount: i32;
  /** The distance in metres by which a force that is out of balance may move a contact. */
  tolerance: f32;
  /** How far in metres its own weight moves a body in a step. */
  fall: f32;
  /** Counts Newton iterations, for profiling. */
  iterations: i32;
}
