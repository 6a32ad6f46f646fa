import { Surface } from "../collide/surface";
import { from, zero } from "../math/vector";
import { Mover } from "./mover";

/** @shared */
export enum Kind {
  /** Pushes along its normal, with Coulomb friction. */
  Touch = 0,
  /** Holds in all directions, rigidly or as a spring. */
  Tie = 1,
  /** Holds both ways along its normal, and leaves the rest free. */
  Guide = 2,
}

/**
 * One node's part in a contact. Weights are positive on the first mover and negative on the second.
 * @shared
 */
@unmanaged
export class Slot {
  node: i32;
  weight: f32;
}

/**
 * A point of one mover against a point of another. Their relative move is `offset` plus what the movers' responses
 * add; it must not be negative along `normal`.
 * @shared
 */
@unmanaged
export class Contact {
  /** Towards the first mover. */
  normal: v128;
  /** On the first mover, in newtons. */
  force: v128;
  offset: v128;
  firstArm: v128;
  secondArm: v128;
  kind: i32;
  /** How many slots are the first mover's, and how many there are. */
  split: i32;
  slotCount: i32;
  /** The features that meet, by which the next step finds this force again. */
  key: i32;
  otherKey: i32;
  friction: f32;
  /** The greatest force, or 0 for any. */
  limit: f32;
  /** A tie's own stretch for each newton. */
  slack: f32;
  /** The least distance that detection saw. */
  gap: f32;
  /** How deep it lay as the step began. */
  depth: f32;

  // For the solve. Vectors are along the normal, the tangent and the third axis.
  /** In N/m. */
  stiffness: f32;
  /** The part of its compliance that no node has. */
  allowance: f32;
  leastPressure: f32;
  mostPressure: f32;
  /** The greatest friction, or a tie's greatest force. */
  grip: f32;
  /** The next in the pair's chain of contacts that have a stiffness. */
  next: Contact;
  /** In world axes. */
  tangent: v128;
  /** The force as the solve began, and now. */
  base: v128;
  own: v128;
  /** The relative move under the base force, and what the present step adds to it. */
  separation: v128;
  change: v128;
  /** The force's derivative: along the normal, and then yy, yz and zz. Also as the pair's stiffness has it. */
  slopes: v128;
  summedSlopes: v128;
}

/** The bytes that follow each contact: its slots, and then its rows. @shared */
export enum ContactTail {
  Slots = 64,
  Bytes = 448,
}

/** The size of a pair's `terms`. @shared */
export enum PairTerms {
  Bytes = 4352,
}

/**
 * The contacts between two movers. The first is soft, except where a rigid engine's own contacts are mirrored.
 * @shared
 */
@unmanaged
export class Pair {
  first: Mover;
  second: Mover;
  contacts: usize;
  /** Detection counts on past the capacity, and must then run again with more room. */
  count: i32;
  capacity: i32;
  /** Set where the forces only stand in for those of the rigid engine, which must not get them twice. */
  mirrored: i32;

  // For the solve.
  terms: usize;
  /** The vectors of coarse coordinates: the first mover's, and all. */
  firstWidth: i32;
  width: i32;
  /** The largest compliance that each mover's coordinates give a contact. */
  firstGive: f32;
  secondGive: f32;
  /** Whether the stiffness term is behind the contacts, and whether it is other than zero. */
  stale: i32;
  stiff: i32;
  /** Its part in the energy's first and second derivatives along the step. */
  derivatives: v128;

  // For detection.
  firstSurface: Surface;
  secondSurface: Surface;
  friction: f32;
  /** A hash table of the contacts before, with room for twice the capacity, and its present size less one. */
  memory: usize;
  memoryMask: i32;
  /** Set for a sensor, and for a pair that has not been seen to be apart. */
  sensor: i32;
  suspect: i32;
  /** Set where a rigid attachment joins the two, so that contact must not push them apart. */
  joined: i32;
  /** Set while the two lie inside one another and are eased apart along `exit`. */
  overlapping: i32;
  probe: i32;
  /** The force in newtons that the pair bore when it was last apart. */
  borne: f32;
  /** How deep its deepest contact lay. */
  depth: f32;
  /** Whether any contact bears a force, or a sensor is entered. */
  touching: i32;
  exit: v128;
}

/** @inline */
export function contactAt(pair: Pair, index: i32): Contact {
  return changetype<Contact>(pair.contacts + <usize>index * (offsetof<Contact>() + ContactTail.Bytes));
}

/** @inline */
export function slotAt(contact: Contact, index: i32): Slot {
  return changetype<Slot>(changetype<usize>(contact) + offsetof<Contact>() + <usize>index * offsetof<Slot>());
}

/** The three rows of J, one for each of the contact's axes, for one vector of the pair's coordinates. @inline */
export function rowsOf(contact: Contact, vector: i32): usize {
  return from(changetype<usize>(contact) + offsetof<Contact>() + ContactTail.Slots, 3 * vector);
}

/** Whether the contact bears a force or is about to, so that it has a share in its nodes. @inline */
export function isCounted(contact: Contact): bool {
  return v128.any_true(f32x4.ne(contact.force, zero())) || contact.gap < 0;
}

/** @inline */
export function pairAt(pairs: usize, index: i32): Pair {
  return load<Pair>(pairs + 4 * <usize>index);
}
