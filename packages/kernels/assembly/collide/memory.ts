// The contacts that a pair had before, by their features: they warm the solve and tell which side a point was on.
import { add, dot, lengthOf, most, recordAt, zero } from "../math/vector";
import { contactAt, Pair } from "../resolve/contact";

/** @shared */
@unmanaged
export class Remembered {
  normal: v128;
  force: v128;
  key: i32;
  otherKey: i32;
  used: i32;
}

/** @inline */
function firstPlace(pair: Pair, key: i32, otherKey: i32): i32 {
  return (((key + otherKey * 0x3c6ef) * 0x2c1b3c6d) >>> 12) & pair.memoryMask;
}

/** Moves the pair's contacts into its memory. */
export function rememberContacts(pair: Pair): void {
  let total = zero();
  pair.depth = pair.suspect ? pair.firstSurface.margin : 0;
  let size = 2;
  while (size < 2 * pair.count) size *= 2;
  pair.memoryMask = size - 1;
  for (let place = 0; place < size; place++) recordAt<Remembered>(pair.memory, place).used = 0;
  for (let index = 0; index < pair.count; index++) {
    const contact = contactAt(pair, index);
    let place = firstPlace(pair, contact.key, contact.otherKey);
    while (recordAt<Remembered>(pair.memory, place).used) place = (place + 1) & pair.memoryMask;
    const entry = recordAt<Remembered>(pair.memory, place);
    entry.normal = contact.normal;
    entry.force = contact.force;
    entry.key = contact.key;
    entry.otherKey = contact.otherKey;
    entry.used = 1;
    pair.depth = most(pair.depth, contact.depth);
    total = add(total, contact.force);
  }
  if (!pair.overlapping) pair.borne = lengthOf(total);
}

/** The address of the contact that these features had along about this normal, or 0. */
export function recall(pair: Pair, key: i32, otherKey: i32, normal: v128): usize {
  for (let place = firstPlace(pair, key, otherKey); ; place = (place + 1) & pair.memoryMask) {
    const entry = recordAt<Remembered>(pair.memory, place);
    if (!entry.used) return 0;
    if (entry.key === key && entry.otherKey === otherKey && dot(entry.normal, normal) > 0.8)
      return changetype<usize>(entry);
  }
  return unreachable();
}

/** @inline */
export function recallForce(pair: Pair, key: i32, otherKey: i32, normal: v128): v128 {
  const entry = recall(pair, key, otherKey, normal);
  return entry ? changetype<Remembered>(entry).force : zero();
}
