// Surfaces that lie inside one another. Their nearest faces disagree about the way out, so one way is chosen for all.
import { rotate } from "../math/rotation";
import {
  add,
  add3,
  addScaled,
  at,
  combine,
  cross,
  dot,
  floatAt,
  intAt,
  largestOfFour,
  least,
  lengthOf,
  lerp,
  lower,
  most,
  neg,
  normalize,
  putInt,
  scale,
  sub,
  upper,
  vector,
  xOf,
  yOf,
  zero,
  zOf,
} from "../math/vector";
import { Contact, contactAt, Pair } from "../resolve/contact";
import { footWeights, nearestWeights } from "./closest";
import { addSlot, coastingSlip, GENTLE_SPEED, newContact } from "./emit";
import { contains } from "./inside";
import { aim, findInReach, findNear, Search, separation, startOf } from "./search";
import { cornerOf, Form, Surface, triangleAt } from "./surface";

/** About this many contacts push a pair apart, and together they give it no more than this acceleration in m/s². */
const PUSHES = 32;
const FIRMEST: f32 = 300;

/** Whether the segment passes through a face of the target, with both ends further from it than `depth`. */
function pierces(search: Search, p: v128, q: v128, depth: f32): bool {
  const target = search.target;
  const found = findInReach(search, lower(p, q), upper(p, q));
  for (let n = 0; n < found; n++) {
    const triangle = triangleAt(target, intAt(search.found, n));
    const a = at(target.start, triangle.a);
    const b = at(target.start, triangle.b);
    const c = at(target.start, triangle.c);
    const area = cross(sub(b, a), sub(c, a));
    const from = dot(normalize(area), sub(p, a));
    const to = dot(normalize(area), sub(q, a));
    if (!(least(from, to) < -depth && most(from, to) > depth)) continue;
    const weights = footWeights(lerp(p, q, from / (from - to)), a, b, c, area);
    if (least(xOf(weights), least(yOf(weights), zOf(weights))) > -1e-4) return true;
  }
  return false;
}

/** Whether the target contains the point `share` of the way from a soft triangle to the far corner of its tet. */
function probes(search: Search, index: i32, share: f32): bool {
  const triangle = triangleAt(search.source, index);
  const a = startOf(search, triangle.a);
  const b = startOf(search, triangle.b);
  const c = startOf(search, triangle.c);
  const middle = scale(add3(a, b, c), 1 / <f32>3);
  const inward = scale(sub(startOf(search, triangle.apex), middle), share);
  // The far corner of a crushed tet tells nothing.
  if (!(dot(normalize(cross(sub(b, a), sub(c, a))), inward) < -0.3 * search.margin)) return false;
  return contains(search, add(middle, inward));
}

/** A vertex of the source, taken `depth` into its own shape. */
function sunkVertex(search: Search, vertex: i32, depth: f32): v128 {
  if (search.source.form === Form.Sheet) return startOf(search, vertex);
  const outward = normalize(rotate(search.startRotation, at(search.source.normals, vertex)));
  return addScaled(startOf(search, vertex), outward, -depth);
}

/** Whether a triangle of the source is inside the target or through it, by more than about `depth`. */
function isBuried(search: Search, index: i32, depth: f32): bool {
  const source = search.source;
  const triangle = triangleAt(source, index);
  for (let corner = 0; corner < 3; corner++) {
    const vertex = cornerOf(triangle, corner);
    const sunk = sunkVertex(search, vertex, depth);
    if (contains(search, startOf(search, vertex)) && contains(search, sunk)) return true;
    const next = sunkVertex(search, cornerOf(triangle, (corner + 1) % 3), depth);
    if (search.target.form !== Form.Plane && pierces(search, sunk, next, depth)) return true;
  }
  return source.form === Form.Soft && probes(search, index, 0.25);
}

/** Lists in `near` the source's buried triangles. */
function findBuried(search: Search, depth: f32): i32 {
  const near = findNear(search);
  let count = 0;
  for (let n = 0; n < near; n++) {
    const index = intAt(search.near, n);
    if (isBuried(search, index, depth)) putInt(search.near, count++, index);
  }
  return count;
}

/** Tries one tet a step, so that bodies which have been forced together are found in the end at little cost. */
export function probesInside(search: Search, pair: Pair, near: i32): bool {
  if (!near || search.source.form !== Form.Soft) return false;
  pair.probe = (pair.probe + 7) % 0x10000;
  return probes(search, intAt(search.near, pair.probe % near), 0.4);
}

/** The direction in which the first surface's centre is soonest clear of the second surface. */
function wayOutOfRigid(search: Search): v128 {
  const target = search.target;
  const centre = search.startOffset;
  let way = vector(0, 1, 0);
  let nearest: f32 = Infinity;
  for (let index = 0; index < target.triangleCount; index++) {
    const triangle = triangleAt(target, index);
    const a = at(target.start, triangle.a);
    const b = at(target.start, triangle.b);
    const c = at(target.start, triangle.c);
    const apart = sub(centre, combine(a, b, c, nearestWeights(centre, a, b, c)));
    if (!(lengthOf(apart) < nearest)) continue;
    nearest = lengthOf(apart);
    if (nearest > search.skin) way = apart;
    else if (triangle.b !== triangle.c) way = cross(sub(b, a), sub(c, a));
  }
  if (nearest > search.skin && target.form === Form.Solid && contains(search, centre)) way = neg(way);
  return rotate(target.rotation, normalize(way));
}

/** The sum of the outward areas of the listed triangles: the gradient of the volume that the two share. */
function buriedArea(search: Search, count: i32): v128 {
  const source = search.source;
  let sum = zero();
  for (let n = 0; n < count; n++) {
    const triangle = triangleAt(source, intAt(search.near, n));
    const a = at(source.start, triangle.a);
    sum = add(sum, cross(sub(at(source.start, triangle.b), a), sub(at(source.start, triangle.c), a)));
  }
  return rotate(source.rotation, sum);
}

/** Whether the two overlap by more than `depth`. If they do, chooses the pair's way out. */
export function findOverlap(search: Search, pair: Pair, depth: f32): bool {
  const first = pair.firstSurface;
  const second = pair.secondSurface;
  // The nearest way out of a small solid is seldom the way that it came in.
  const small =
    second.form === Form.Solid && lengthOf(sub(second.high, second.low)) < lengthOf(sub(first.high, first.low));
  const byArea = small || second.form === Form.Soft;
  let way = zero();
  let buried = 0;
  for (let side = 1; side >= 0; side--) {
    aim(search, pair, side);
    const count = findBuried(search, depth);
    buried += count;
    if (byArea) way = addScaled(way, buriedArea(search, count), side ? 1 : -1);
  }
  if (!buried || pair.sensor) return buried > 0;
  if (byArea && lengthOf(way) < search.margin * search.margin) {
    way = addScaled(separation(second, first), vector(0, 1, 0), search.margin);
  }
  pair.exit = byArea ? normalize(way) : wayOutOfRigid(search);
  return true;
}

function nearestNode(surface: Surface, point: v128): i32 {
  let best = 0;
  let nearest: f32 = Infinity;
  for (let node = 0; node < surface.vertexCount; node++) {
    const apart = sub(at(surface.start, node), point);
    if (!(dot(apart, apart) < nearest)) continue;
    nearest = dot(apart, apart);
    best = node;
  }
  return best;
}

function massOf(surface: Surface, dt: f32): f32 {
  const mover = surface.mover;
  const mobility = largestOfFour(mover.mobility);
  if (surface.form !== Form.Soft) return mobility > 0 ? (dt * dt) / mobility : 0;
  let mass: f32 = 0;
  for (let node = 0; node < mover.nodeCount; node++) mass += floatAt(mover.masses, node);
  return mass;
}

function pushAt(search: Search, vertex: i32): void {
  const pair = search.pair;
  const first = pair.firstSurface;
  const second = pair.secondSurface;
  const contact = changetype<Contact>(newContact(pair, ~(2 * vertex + search.side), 0, pair.exit));
  if (!changetype<usize>(contact)) return;
  const node = search.side ? nearestNode(first, startOf(search, vertex)) : vertex;
  const point = add(at(first.start, node), separation(second, first));
  addSlot(contact, node, 1);
  contact.split = 1;
  contact.firstArm = at(first.start, node);
  contact.secondArm = add(point, second.endArm);
  if (second.form === Form.Soft) addSlot(contact, search.side ? vertex : nearestNode(second, point), -1);
  contact.friction = 0;
  contact.gap = -search.margin;
  contact.depth = search.margin;
  contact.offset = addScaled(coastingSlip(pair, contact), pair.exit, -GENTLE_SPEED * search.dt);
}

/** Makes the contacts that ease an overlapping pair apart. Makes none once it is clear. */
export function easeApart(search: Search, pair: Pair): void {
  for (let side = 0; side < 2; side++) {
    aim(search, pair, side);
    const count = findBuried(search, search.skin);
    for (let n = 0; n < count; n += 1 + (2 * count) / PUSHES) {
      pushAt(search, cornerOf(triangleAt(search.source, intAt(search.near, n)), n % 3));
    }
  }
  const mass = most(massOf(pair.firstSurface, search.dt), massOf(pair.secondSurface, search.dt));
  const limit = (FIRMEST * mass + 2 * pair.borne) / <f32>pair.count;
  for (let index = 0; index < min(pair.count, pair.capacity); index++) contactAt(pair, index).limit = limit;
}
