/**
 * Movers that push one another, and the pairs between them and to what does not yield.
 * @shared
 */
@unmanaged
export class Island {
  bodies: usize;
  bodyCount: i32;
  movers: usize;
  moverCount: i32;
  pairs: usize;
  pairCount: i32;
  /** The distance in metres by which a force that is out of balance may move a contact. */
  tolerance: f32;
  /** How far in metres its own weight moves a body in a step. */
  fall: f32;
  /** With `final`, a body that has not settled within the rounds is stopped where it is. */
  mostRounds: i32;
  final: i32;
  /** Multiplies the bodies' tolerances. */
  leniency: f32;

  // The arguments of the present tasks.
  last: i32;
  softening: f32;
  share: f32;
  following: f32;

  // The report.
  settled: i32;
}
