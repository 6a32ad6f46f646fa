import { Surface } from "../collide/surface";
import { recordAt } from "../math/vector";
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
  /** The address of the node's `reach`, and how far a newton on the contact moves it. */
  reach: usize;
  give: f32;
}

/**
 * A point of one mover against a point of another. Their relative move is `offset` plus what the movers' responses
 * add; it must not be negative along `normal`. Eight slots and both sides' modes follow the record in memory.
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
  /** Newtons for each metre, along the normal and across it. */
  normalStiffness: f32;
  tangentStiffness: f32;
  /** The last sweep's change of force, and the search direction that such changes add up to. */
  lastChange: v128;
  heading: v128;
  /** A tie's stiffness matrix. */
  stiffnessX: v128;
  stiffnessY: v128;
  stiffnessZ: v128;
}

/** The bytes that follow each contact. @shared */
export enum ContactTail {
  Slots = 128,
  Bytes = 320,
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
  /** Set while the two lie inside one another and are eased apart along `exit`. */
  overlapping: i32;
  probe: i32;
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
  return recordAt<Slot>(changetype<usize>(contact) + offsetof<Contact>(), index);
}

/** The modes of the contact's point on the first (0) or second (1) mover, in world axes. @inline */
export function modeRows(contact: Contact, side: usize): usize {
  return changetype<usize>(contact) + offsetof<Contact>() + ContactTail.Slots + 96 * side;
}

/** @inline */
export function pairAt(pairs: usize, index: i32): Pair {
  return load<Pair>(pairs + 4 * <usize>index);
}
