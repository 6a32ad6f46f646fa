import { cross, dot, sub, vector } from "../math/vector";

/** The weights of the corners at the foot of `point` on a triangle's plane. @inline */
export function footWeights(point: v128, a: v128, b: v128, c: v128, normal: v128): v128 {
  const inverseSquare: f32 = 1 / dot(normal, normal);
  const toPoint = sub(point, a);
  const second = dot(cross(toPoint, sub(c, a)), normal) * inverseSquare;
  const third = dot(cross(sub(b, a), toPoint), normal) * inverseSquare;
  return vector(1 - second - third, second, third);
}

/** The weights of the corners at the nearest point of a triangle, which may have shrunk to a segment or a point. */
export function nearestWeights(point: v128, a: v128, b: v128, c: v128): v128 {
  const ab = sub(b, a);
  const ac = sub(c, a);
  const abFromA = dot(ab, sub(point, a));
  const acFromA = dot(ac, sub(point, a));
  if (abFromA <= 0 && acFromA <= 0) return vector(1, 0, 0);
  const abFromB = dot(ab, sub(point, b));
  const acFromB = dot(ac, sub(point, b));
  if (abFromB >= 0 && acFromB <= abFromB) return vector(0, 1, 0);
  const areaC = abFromA * acFromB - abFromB * acFromA;
  if (areaC <= 0 && abFromA >= 0 && abFromB <= 0) {
    const t = abFromA / (abFromA - abFromB);
    return vector(1 - t, t, 0);
  }
  const abFromC = dot(ab, sub(point, c));
  const acFromC = dot(ac, sub(point, c));
  if (acFromC >= 0 && abFromC <= acFromC) return vector(0, 0, 1);
  const areaB = abFromC * acFromA - abFromA * acFromC;
  if (areaB <= 0 && acFromA >= 0 && acFromC <= 0) {
    const t = acFromA / (acFromA - acFromC);
    return vector(1 - t, 0, t);
  }
  const areaA = abFromB * acFromC - abFromC * acFromB;
  if (areaA <= 0 && acFromB >= abFromB && abFromC >= acFromC) {
    const t = (acFromB - abFromB) / (acFromB - abFromB + abFromC - acFromC);
    return vector(0, 1 - t, t);
  }
  const inverseArea: f32 = 1 / (areaA + areaB + areaC);
  return vector(areaA * inverseArea, areaB * inverseArea, areaC * inverseArea);
}
