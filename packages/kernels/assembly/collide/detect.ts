// Finds the contacts of a pair along the motion that its surfaces last took from their movers.
import { intAt, lengthOf, sub } from "../math/vector";
import { contactAt, Pair } from "../resolve/contact";
import { collideEdge } from "./edges";
import { easeApart, findOverlap, probesInside } from "./overlap";
import { collidePoint } from "./points";
import { aim, findNear, Search } from "./search";
import { cornerOf, Form, Owns, triangleAt } from "./surface";

/** Returns whether a probe has found the source deep inside the target. */
function collideSide(search: Search, pair: Pair, side: i32): bool {
  aim(search, pair, side);
  const source = search.source;
  const near = findNear(search);
  const withEdges = search.target.form === Form.Soft;
  for (let n = 0; n < near; n++) {
    const index = intAt(search.near, n);
    const triangle = triangleAt(source, index);
    for (let owned = triangle.owns & 7; owned; owned &= owned - 1) collidePoint(search, cornerOf(triangle, ctz(owned)));
    if (!withEdges) continue;
    for (let owned = triangle.owns / Owns.SharpEdge; owned; owned &= owned - 1) collideEdge(search, index, ctz(owned));
  }
  // In a violent impact, inner nodes would fly on through a boundary that has stopped.
  const violent = source.crushed || lengthOf(sub(search.endOffset, search.startOffset)) > 5 * search.margin;
  if (violent && !withEdges) for (let n = 0; n < source.innerCount; n++) collidePoint(search, intAt(source.inner, n));
  return source !== search.target && probesInside(search, pair, near);
}

function sense(search: Search, pair: Pair): void {
  let entered = false;
  for (let index = 0; index < pair.count; index++) entered = entered || contactAt(pair, index).gap < 0;
  pair.touching = entered || findOverlap(search, pair, 0) ? 1 : 0;
  pair.count = 0;
}

/** Replaces the pair's contacts, once `rememberContacts` has saved the old ones. */
export function detect(search: Search, pair: Pair): void {
  const itself = pair.firstSurface === pair.secondSurface;
  pair.count = 0;
  if (pair.suspect && !pair.sensor && !pair.joined && !itself)
    pair.overlapping = findOverlap(search, pair, 0.7 * pair.firstSurface.margin) ? 1 : 0;
  pair.suspect = 0;
  if (pair.joined) pair.overlapping = 0;
  if (pair.overlapping) {
    easeApart(search, pair);
    if (pair.count) return;
    pair.overlapping = 0;
  }
  if (collideSide(search, pair, 0)) pair.suspect = 1;
  if (!itself && collideSide(search, pair, 1)) pair.suspect = 1;
  if (pair.sensor && pair.count <= pair.capacity) sense(search, pair);
}
