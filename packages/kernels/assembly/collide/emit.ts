// Turns a hit into a contact of the pair.
import { inverse, rotate, swing, turnBy } from "../math/rotation";
import {
  across,
  add,
  addScaled,
  at,
  clamp,
  cross,
  dot,
  floatAt,
  intAt,
  least,
  lengthOf,
  neg,
  sub,
  zero,
} from "../math/vector";
import { Contact, contactAt, Kind, Pair, slotAt } from "../resolve/contact";
import { recallForce } from "./memory";
import { Hit, Search } from "./search";
import { Form, Surface } from "./surface";

/** A step takes back this share of a penetration, but no faster than the speed below in m/s. */
const RECOVERY: f32 = 0.3;
export const GENTLE_SPEED: f32 = 0.4;
/** A gap within this share of the skin of the wanted one is only held, so that rounding does not shake stiff bodies. */
const PLAY: f32 = 0.01;

/** A new contact with no slots, or 0 where the pair is full. */
export function newContact(pair: Pair, key: i32, otherKey: i32, normal: v128): usize {
  if (pair.count++ >= pair.capacity) return 0;
  const contact = contactAt(pair, pair.count - 1);
  contact.kind = Kind.Touch;
  contact.key = key;
  contact.otherKey = otherKey;
  contact.normal = normal;
  contact.force = recallForce(pair, key, otherKey, normal);
  contact.friction = pair.friction;
  contact.limit = 0;
  contact.slack = 0;
  contact.slotCount = 0;
  return changetype<usize>(contact);
}

/** @inline */
export function addSlot(contact: Contact, node: i32, weight: f32): void {
  const slot = slotAt(contact, contact.slotCount++);
  slot.node = node;
  slot.weight = weight;
}

/** @inline */
function pointOf(vertices: usize, corners: usize, weights: usize, count: i32): v128 {
  let point = zero();
  for (let n = 0; n < count; n++) point = addScaled(point, at(vertices, intAt(corners, n)), floatAt(weights, n));
  return point;
}

/** The normal of a hit in world axes, towards the pair's first mover. @inline */
export function pairNormal(search: Search, normal: v128): v128 {
  const turned = rotate(search.target.endRotation, normal);
  return search.side ? neg(turned) : turned;
}

/**
 * Whether other contacts press the hit's node from the far side, as in the crack under something that stands on the
 * floor. There is no room for it, so the two forces would grow without end, and their friction would glue it there.
 * @inline
 */
function isPinched(search: Search, hit: Hit, contact: Contact): bool {
  const mover = search.source.mover;
  if (hit.gap >= 0 || hit.sourceCount > 1 || search.source.form !== Form.Soft || mover.tied) return false;
  const net = dot(at(mover.force, i32x4.extract_lane(hit.sourceCorners, 0)), contact.normal);
  const pressure = dot(contact.force, contact.normal);
  return pressure > 0 && (search.side ? -net : net) < 0.5 * pressure;
}

export function emit(search: Search, hit: Hit): void {
  const pair = search.pair;
  const source = search.source;
  const target = search.target;
  const normal = pairNormal(search, hit.normal);
  const contact = changetype<Contact>(newContact(pair, hit.key, hit.otherKey, normal));
  if (!changetype<usize>(contact)) return;

  const sourceCorners = changetype<usize>(hit) + offsetof<Hit>("sourceCorners");
  const sourceWeights = changetype<usize>(hit) + offsetof<Hit>("sourceWeights");
  const targetCorners = changetype<usize>(hit) + offsetof<Hit>("targetCorners");
  const targetWeights = changetype<usize>(hit) + offsetof<Hit>("targetWeights");
  const sourcePoint = pointOf(source.end, sourceCorners, sourceWeights, hit.sourceCount);
  const seen = add(rotate(search.endRotation, sourcePoint), search.endOffset);
  const targetPoint =
    target.form === Form.Plane
      ? across(seen, hit.normal)
      : pointOf(target.end, targetCorners, targetWeights, hit.targetCount);
  const endGap = dot(hit.normal, sub(seen, targetPoint)) - search.radius;

  // The relative move that the solver's movers add up to in the state that was searched.
  let searched = zero();
  for (let side = 0; side < 2; side++) {
    const fromSource = side === search.side;
    const surface: Surface = fromSource ? source : target;
    const point = fromSource ? sourcePoint : targetPoint;
    const sign: f32 = side ? -1 : 1;
    let arm = point;
    let move = surface.seenShift;
    if (surface.form === Form.Soft) {
      const corners = fromSource ? sourceCorners : targetCorners;
      const weights = fromSource ? sourceWeights : targetWeights;
      const count = fromSource ? hit.sourceCount : hit.targetCount;
      for (let n = 0; n < count; n++) addSlot(contact, intAt(corners, n), sign * floatAt(weights, n));
      move = add(move, sub(point, pointOf(surface.start, corners, weights, count)));
    } else {
      arm = addScaled(add(surface.endArm, rotate(surface.endRotation, point)), normal, surface.radius);
      move = add(move, cross(surface.seenTurn, arm));
    }
    searched = addScaled(searched, move, sign);
    if (side) contact.secondArm = arm;
    else contact.firstArm = arm;
    if (!side) contact.split = contact.slotCount;
  }

  const shortfall = search.skin - hit.gap;
  let wanted = shortfall > 0 ? hit.gap + least(RECOVERY * shortfall, GENTLE_SPEED * search.dt) : search.skin;
  // Surfaces that are tied together need room to meet, or contact would hold the ties open.
  if (pair.joined) wanted = least(hit.gap, -search.skin);
  if (isPinched(search, hit, contact)) {
    wanted = hit.gap - 0.5 * search.skin;
    contact.friction = 0;
  }
  const slip = coastingSlip(pair, contact);
  const room = endGap - wanted - dot(normal, add(searched, slip));
  const play: f32 = PLAY * search.skin + 2e-7 * lengthOf(seen);
  contact.offset = addScaled(slip, normal, room - clamp(room, -play, play));
  contact.gap = least(hit.gap, endGap);
  contact.depth = -hit.gap;
}

/** The relative move of a contact's points that the movers' responses leave out. @inline */
export function coastingSlip(pair: Pair, contact: Contact): v128 {
  return add(sub(pair.first.travel, pair.second.travel), swing(inverse(turnBy(pair.second.spin)), contact.secondArm));
}
