// One side of a pair's detection: the source's vertices and edges, seen from the target's frame.
import { compose, inverse, rotate } from "../math/rotation";
import { add, at, least, lower, most, scale, splat, sub, upper, vector } from "../math/vector";
import { Pair } from "../resolve/contact";
import { Form, Surface, turnedExtents } from "./surface";
import { findTriangles } from "./tree";

/** A place where the source meets the target, in the target's frame. */
@unmanaged
export class Hit {
  /** Towards the source. */
  normal: v128;
  /** Of the corners below. */
  sourceWeights: v128;
  targetWeights: v128;
  sourceCorners: v128;
  targetCorners: v128;
  sourceCount: i32;
  targetCount: i32;
  /** The distance as the step begins, and how the hit ranks among others: the lower, the better. */
  gap: f32;
  rank: f32;
  key: i32;
  otherKey: i32;
}

/**
 * One thread's working memory for detection.
 * @shared
 */
@unmanaged
export class Search {
  /** Room for the triangles of the largest surface, three times, and for its branches. */
  near: usize;
  found: usize;
  crossed: usize;
  queue: usize;
  /** Room for five hits. */
  hits: usize;
  dt: f32;
  pair: Pair;
  source: Surface;
  target: Surface;
  /** 0 where the source is the pair's first surface, and 1 where it is the second. */
  side: i32;
  margin: f32;
  reach: f32;
  skin: f32;
  /** The sum of both surfaces' radii. */
  radius: f32;
  /** From the source's frame to the target's, as the step begins and ends. */
  startRotation: v128;
  startOffset: v128;
  endRotation: v128;
  endOffset: v128;
}

/** @inline */
export function separation(from: Surface, to: Surface): v128 {
  return vector(<f32>(to.originX - from.originX), <f32>(to.originY - from.originY), <f32>(to.originZ - from.originZ));
}

export function aim(search: Search, pair: Pair, side: i32): void {
  const source = side ? pair.secondSurface : pair.firstSurface;
  const target = side ? pair.firstSurface : pair.secondSurface;
  const offset = separation(target, source);
  const soft = pair.secondSurface.form === Form.Soft;
  search.pair = pair;
  search.side = side;
  search.source = source;
  search.target = target;
  search.margin = soft ? 0.5 * (source.margin + target.margin) : pair.firstSurface.margin;
  search.reach = least(search.margin, most(most(source.reach, target.reach), 2 * pair.depth));
  search.skin = soft ? least(source.skin, target.skin) : pair.firstSurface.skin;
  search.radius = source.radius + target.radius;
  search.startRotation = compose(inverse(target.rotation), source.rotation);
  search.startOffset = rotate(inverse(target.rotation), offset);
  search.endRotation = compose(inverse(target.endRotation), source.endRotation);
  search.endOffset = rotate(inverse(target.endRotation), add(offset, sub(source.travel, target.travel)));
}

/** @inline */
export function startOf(search: Search, vertex: i32): v128 {
  return add(rotate(search.startRotation, at(search.source.start, vertex)), search.startOffset);
}

/** @inline */
export function endOf(search: Search, vertex: i32): v128 {
  return add(rotate(search.endRotation, at(search.source.end, vertex)), search.endOffset);
}

/** Lists in `found` the target's triangles within reach of a box. @inline */
export function findInReach(search: Search, low: v128, high: v128): i32 {
  const pad = splat(search.reach + search.radius);
  return findTriangles(search.target, sub(low, pad), add(high, pad), search.found, search.queue);
}

/** Lists in `near` the source's triangles within reach of the target's bounds. */
export function findNear(search: Search): i32 {
  const target = search.target;
  const middle = scale(add(target.low, target.high), 0.5);
  const half = scale(sub(target.high, target.low), 0.5);
  const pad = splat(search.reach + search.radius);
  const startMiddle = rotate(inverse(search.startRotation), sub(middle, search.startOffset));
  const endMiddle = rotate(inverse(search.endRotation), sub(middle, search.endOffset));
  const startHalf = add(turnedExtents(inverse(search.startRotation), half), pad);
  const endHalf = add(turnedExtents(inverse(search.endRotation), half), pad);
  const low = lower(sub(startMiddle, startHalf), sub(endMiddle, endHalf));
  const high = upper(add(startMiddle, startHalf), add(endMiddle, endHalf));
  return findTriangles(search.source, low, high, search.near, search.queue);
}

/** When in the step two features are judged: as they cross, or else where they end up, unless they part. @inline */
export function timeOfHit(startGap: f32, endGap: f32, reach: f32): f32 {
  if (startGap <= 0 || endGap > reach) return 0;
  return endGap < 0 ? startGap / (startGap - endGap) : 1;
}
