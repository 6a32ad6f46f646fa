// A vertex of the source against the target's faces, along its whole motion.
import { rotate } from "../math/rotation";
import {
  at,
  combine,
  cross,
  dot,
  intAt,
  least,
  lengthOf,
  lerp,
  lower,
  most,
  mul,
  normalize,
  recordAt,
  scale,
  splat,
  sub,
  upper,
  vector,
  xOf,
  yOf,
  zOf,
} from "../math/vector";
import { footWeights, nearestWeights } from "./closest";
import { emit, pairNormal } from "./emit";
import { contains } from "./inside";
import { recall } from "./memory";
import { endOf, findInReach, Hit, Search, startOf, timeOfHit } from "./search";
import { Form, Owns, Triangle, triangleAt } from "./surface";

/** A vertex in a corner rests on up to three faces. The two hits after these are the one on trial and the one behind. */
const KEPT = 3;

/** @inline */
function hitAt(search: Search, index: i32): Hit {
  return recordAt<Hit>(search.hits, index);
}

/** @inline */
function wasAlong(search: Search, hit: Hit, normal: v128): bool {
  return recall(search.pair, hit.key, hit.otherKey, pairNormal(search, normal)) !== 0;
}

/** How squarely the source's surface at the vertex faces `normal`: -1 head on, 1 back to back. @inline */
function facing(search: Search, vertex: i32, normal: v128): f32 {
  return dot(normalize(rotate(search.startRotation, at(search.source.normals, vertex))), normal);
}

/** The vertex over the face of a triangle, if it comes near. @inline */
function overFace(search: Search, hit: Hit, vertex: i32, p0: v128, p1: v128, triangle: Triangle): bool {
  const target = search.target;
  const a0 = at(target.start, triangle.a);
  const b0 = at(target.start, triangle.b);
  const c0 = at(target.start, triangle.c);
  const a1 = at(target.end, triangle.a);
  const b1 = at(target.end, triangle.b);
  const c1 = at(target.end, triangle.c);
  const startNormal = normalize(cross(sub(b0, a0), sub(c0, a0)));
  const height = dot(startNormal, sub(p0, a0));
  let side: f32 = 1;
  if (target.form === Form.Sheet) {
    // A sheet is on the side that the vertex came from, even if it has since been pressed a little through.
    side = height < 0 ? -1 : 1;
    const near = abs<f32>(height) < search.margin && search.radius === 0;
    if (near && !wasAlong(search, hit, scale(startNormal, side))) {
      if (wasAlong(search, hit, scale(startNormal, -side))) side = -side;
      else if (abs<f32>(height) < search.skin && side * facing(search, vertex, startNormal) > 0) side = -side;
    }
  }
  if (side * height < (search.source.radius > 0 ? 0 : -search.margin)) return false;
  const startGap = side * height - search.radius;
  const endGap = side * dot(normalize(cross(sub(b1, a1), sub(c1, a1))), sub(p1, a1)) - search.radius;
  if (least(startGap, endGap) > search.reach) return false;

  const t = timeOfHit(startGap, endGap, search.reach);
  const a = lerp(a0, a1, t);
  const b = lerp(b0, b1, t);
  const c = lerp(c0, c1, t);
  const area = cross(sub(b, a), sub(c, a));
  const weights = footWeights(lerp(p0, p1, t), a, b, c, area);
  if (!(least(xOf(weights), least(yOf(weights), zOf(weights))) > -0.05)) return false;
  const size = lengthOf(area);
  // Faces overlap by less than the skin: no vertex slips between two, and none trips on the side of the next tile.
  const overhang = mul(
    weights,
    vector(size / lengthOf(sub(c, b)), size / lengthOf(sub(a, c)), size / lengthOf(sub(b, a))),
  );
  if (i32x4.bitmask(f32x4.lt(overhang, splat(-0.4 * search.skin))) & 7) return false;
  hit.normal = scale(area, side / size);
  hit.targetWeights = weights;
  hit.gap = startGap;
  return true;
}

/** The vertex beside a rounded edge or corner. Newton's method on the distance finds when it first comes near. */
function besideRounding(search: Search, hit: Hit, p0: v128, p1: v128, triangle: Triangle): bool {
  const target = search.target;
  const a0 = at(target.start, triangle.a);
  const b0 = at(target.start, triangle.b);
  const c0 = at(target.start, triangle.c);
  const a1 = at(target.end, triangle.a);
  const b1 = at(target.end, triangle.b);
  const c1 = at(target.end, triangle.c);
  if (target.form === Form.Solid && dot(cross(sub(b0, a0), sub(c0, a0)), sub(p0, a0)) < 0) return false;
  let t: f32 = 0;
  let gap: f32 = 0;
  for (let n = 0; n < 6; n++) {
    const weights = nearestWeights(lerp(p0, p1, t), lerp(a0, a1, t), lerp(b0, b1, t), lerp(c0, c1, t));
    const before = sub(p0, combine(a0, b0, c0, weights));
    const after = sub(p1, combine(a1, b1, c1, weights));
    const apart = lerp(before, after, t);
    const distance = lengthOf(apart);
    if (!(distance > 0) || (n > 0 && distance - search.radius > gap)) break;
    gap = distance - search.radius;
    if (n === 0) hit.gap = gap;
    hit.normal = scale(apart, 1 / distance);
    hit.targetWeights = weights;
    hit.rank = gap;
    const approach = dot(hit.normal, sub(before, after));
    if (t === 1 || approach <= 0 || gap < 2 * search.skin) return gap < search.reach;
    t = least(1, t + (gap - search.skin) / approach);
  }
  return t > 0 && gap < search.reach;
}

/** A round vertex touches many triangles. This leaves each edge to its owner, and the corners to the other side. */
function ownsPlace(triangle: Triangle, weights: v128): bool {
  const absent = i32x4.bitmask(f32x4.eq(weights, splat(0))) & 7;
  if (absent === 0) return true;
  return popcnt(absent) === 1 && (triangle.owns & (Owns.Edge << ((ctz(absent) + 1) % 3))) !== 0;
}

/** @inline */
function copyHit(to: Hit, from: Hit): void {
  for (let offset: usize = 0; offset < offsetof<Hit>(); offset += 16) {
    v128.store(changetype<usize>(to) + offset, v128.load(changetype<usize>(from) + offset));
  }
}

/** Keeps the better of hits that face the same way. Returns the new count. */
function keep(search: Search, hit: Hit, count: i32): i32 {
  let worst = 0;
  for (let index = 0; index < count; index++) {
    const other = hitAt(search, index);
    if (dot(other.normal, hit.normal) > 0.9) {
      if (hit.rank < other.rank) copyHit(other, hit);
      return count;
    }
    if (other.rank > hitAt(search, worst).rank) worst = index;
  }
  if (count < KEPT || hit.rank < hitAt(search, worst).rank) copyHit(hitAt(search, count < KEPT ? count : worst), hit);
  return min(count + 1, KEPT);
}

export function collidePoint(search: Search, vertex: i32): void {
  const target = search.target;
  const p0 = startOf(search, vertex);
  const p1 = endOf(search, vertex);
  const hit = hitAt(search, KEPT);
  const plane = target.form === Form.Plane;
  const found = plane
    ? <i32>(least(yOf(p0), yOf(p1)) < search.reach)
    : findInReach(search, lower(p0, p1), upper(p0, p1));
  if (!found) return;
  hit.sourceCount = 1;
  hit.sourceCorners = i32x4.splat(vertex);
  hit.sourceWeights = splat(1);
  hit.targetCount = 3;
  hit.key = 4 * vertex + 2 * search.side;
  hit.otherKey = -1;
  if (plane) {
    hit.normal = vector(0, 1, 0);
    hit.gap = yOf(p0);
    emit(search, hit);
    return;
  }

  const round = search.source.radius > 0;
  const itself = search.source === target;
  const behind = hitAt(search, KEPT + 1);
  let count = 0;
  behind.rank = Infinity;
  for (let n = 0; n < found; n++) {
    const index = intAt(search.found, n);
    const triangle = triangleAt(target, index);
    if (itself && (triangle.a === vertex || triangle.b === vertex || triangle.c === vertex)) continue;
    const onFace = triangle.b !== triangle.c && overFace(search, hit, vertex, p0, p1, triangle);
    if (!onFace && !(search.radius > 0 && besideRounding(search, hit, p0, p1, triangle))) continue;
    hit.targetCorners = v128.load(changetype<usize>(triangle));
    hit.rank = hit.gap;
    if (round) {
      hit.otherKey = index;
      if (onFace || ownsPlace(triangle, hit.targetWeights)) emit(search, hit);
      continue;
    }
    const height = hit.gap + search.radius;
    if (onFace && target.form !== Form.Sheet && height < 0.5 * search.skin && !wasAlong(search, hit, hit.normal)) {
      // A face that the vertex is at or behind may be the side or the back of the target, and not where it came in.
      const square = -facing(search, vertex, hit.normal);
      if (square < -0.3 || (itself && height < -search.skin)) continue;
      if (height < -search.skin) {
        hit.rank = -height / most(square, 0.05);
        if (hit.rank < behind.rank) copyHit(behind, hit);
        continue;
      }
    }
    count = keep(search, hit, count);
  }
  let held = false;
  for (let index = 0; index < count; index++) {
    held = held || hitAt(search, index).gap < 0;
    emit(search, hitAt(search, index));
  }
  if (!held && behind.rank < Infinity && contains(search, p0)) emit(search, behind);
}
