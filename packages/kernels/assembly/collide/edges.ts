// A sharp edge of the source against the edges of a soft target, along their whole motion.
import {
  across,
  at,
  clamp,
  cross,
  dot,
  intAt,
  least,
  lengthOf,
  lerp,
  lower,
  neg,
  normalize,
  scale,
  splat,
  sub,
  upper,
  vector,
} from "../math/vector";
import { emit } from "./emit";
import { endOf, findInReach, Hit, Search, startOf, timeOfHit } from "./search";
import { cornerOf, Form, Owns, triangleAt, wingOf } from "./surface";

/** The sines of the angles by which a face beside an edge may lean into the contact. */
const SOFT_LEAN: f32 = 0.35;
const RIGID_LEAN: f32 = 0.1;

/** Whether the face from an edge to its `wing` lies behind `outward`, so that the edge is what touches. @inline */
function standsBack(wing: v128, along: v128, outward: v128, lean: f32): bool {
  const rise = dot(wing, outward);
  if (rise <= 0) return true;
  const width = across(wing, normalize(along));
  return rise * rise <= lean * lean * dot(width, width);
}

export function collideEdge(search: Search, sourceTriangle: i32, sourceCorner: i32): void {
  const source = search.source;
  const target = search.target;
  const own = triangleAt(source, sourceTriangle);
  const first = cornerOf(own, sourceCorner);
  const second = cornerOf(own, (sourceCorner + 1) % 3);
  const p0 = startOf(search, first);
  const q0 = startOf(search, second);
  const p1 = endOf(search, first);
  const q1 = endOf(search, second);
  const low = lower(lower(p0, q0), lower(p1, q1));
  const high = upper(upper(p0, q0), upper(p1, q1));
  const found = findInReach(search, low, high);
  const pad = splat(search.reach + search.radius);
  const itself = source === target;
  const soft = source.form === Form.Soft;
  const edge = 3 * sourceTriangle + sourceCorner;
  const startAlong = sub(q0, p0);
  const endAlong = sub(q1, p1);
  const hit = changetype<Hit>(search.hits);

  for (let n = 0; n < found; n++) {
    const index = intAt(search.found, n);
    const triangle = triangleAt(target, index);
    for (let edges = (triangle.owns / Owns.Edge) & 7; edges; edges &= edges - 1) {
      const corner = ctz(edges);
      // Two sharp edges would find each other twice.
      if (
        triangle.owns & (Owns.SharpEdge << corner) &&
        (itself ? 3 * index + corner <= edge : soft && search.side === 1)
      )
        continue;
      const third = cornerOf(triangle, corner);
      const fourth = cornerOf(triangle, corner === 2 ? 0 : corner + 1);
      if (itself && (third === first || third === second || fourth === first || fourth === second)) continue;
      const a0 = at(target.start, third);
      const a1 = at(target.end, third);
      const b0 = at(target.start, fourth);
      const b1 = at(target.end, fourth);
      const apart = upper(
        sub(lower(lower(a0, b0), lower(a1, b1)), high),
        sub(low, upper(upper(a0, b0), upper(a1, b1))),
      );
      if (i32x4.bitmask(f32x4.gt(apart, pad)) & 7) continue;
      const startOther = sub(b0, a0);
      const endOther = sub(b1, a1);
      const near = cornerOf(triangle, corner === 0 ? 2 : corner - 1);
      const far = wingOf(triangle, corner);

      const outward = cross(startOther, sub(at(target.start, near), at(target.start, far)));
      let startNormal = normalize(cross(startAlong, startOther));
      if (dot(startNormal, outward) < 0) startNormal = neg(startNormal);
      const height = dot(startNormal, sub(p0, a0));
      if (height < (search.radius > 0 ? 0 : -search.margin)) continue;
      let endNormal = normalize(cross(endAlong, endOther));
      if (dot(endNormal, startNormal) < 0) endNormal = neg(endNormal);
      const startGap = height - search.radius;
      const endGap = dot(endNormal, sub(p1, a1)) - search.radius;
      if (least(startGap, endGap) > search.reach) continue;

      const t = timeOfHit(startGap, endGap, search.reach);
      const p = lerp(p0, p1, t);
      const a = lerp(a0, a1, t);
      const along = lerp(startAlong, endAlong, t);
      const other = lerp(startOther, endOther, t);
      const crossing = cross(along, other);
      const square = dot(crossing, crossing);
      // Edges that are all but parallel have no one nearest point, and their ends hold them apart.
      if (!(square > 4e-3 * dot(along, along) * dot(other, other))) continue;
      const between = cross(sub(a, p), crossing);
      const s = -dot(between, other) / square;
      const u = -dot(between, along) / square;
      if (s < -0.05 || s > 1.05 || u < -0.05 || u > 1.05) continue;
      const leeway: f32 = 0.4 * search.skin;
      if (
        abs<f32>(s - clamp(s, 0, 1)) * lengthOf(along) > leeway ||
        abs<f32>(u - clamp(u, 0, 1)) * lengthOf(other) > leeway
      )
        continue;

      const normal = scale(crossing, (dot(crossing, startNormal) < 0 ? <f32>-1 : <f32>1) / sqrt<f32>(square));
      if (!standsBack(sub(lerp(at(target.start, near), at(target.end, near), t), a), other, normal, SOFT_LEAN))
        continue;
      if (!standsBack(sub(lerp(at(target.start, far), at(target.end, far), t), a), other, normal, SOFT_LEAN)) continue;
      if (own.b !== own.c && !sourceStandsBack(search, cornerOf(own, (sourceCorner + 2) % 3), t, p, along, normal))
        continue;
      if (own.b !== own.c && !sourceStandsBack(search, wingOf(own, sourceCorner), t, p, along, normal)) continue;

      hit.normal = normal;
      hit.sourceCount = 2;
      hit.sourceCorners = i32x4(first, second, 0, 0);
      hit.sourceWeights = vector(1 - s, s, 0);
      hit.targetCount = 2;
      hit.targetCorners = i32x4(third, fourth, 0, 0);
      hit.targetWeights = vector(1 - u, u, 0);
      hit.gap = startGap;
      hit.key = 4 * edge + 2 * search.side + 1;
      hit.otherKey = 3 * index + corner;
      emit(search, hit);
    }
  }
}

function sourceStandsBack(search: Search, wing: i32, t: f32, p: v128, along: v128, normal: v128): bool {
  const lean = search.source.form === Form.Soft ? SOFT_LEAN : RIGID_LEAN;
  return standsBack(sub(lerp(startOf(search, wing), endOf(search, wing), t), p), along, neg(normal), lean);
}
