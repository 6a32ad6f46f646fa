/** Operations on vectors that lie x, y, z in the first three lanes. */
export class Vector {
  /** w.x a + w.y b + w.z c */
  @inline static mix3(a: v128, b: v128, c: v128, w: v128): v128 {
    const first = f32x4.mul(a, v128.shuffle<f32>(w, w, 0, 0, 0, 0));
    const second = f32x4.mul(b, v128.shuffle<f32>(w, w, 1, 1, 1, 1));
    return f32x4.add(f32x4.add(first, second), f32x4.mul(c, v128.shuffle<f32>(w, w, 2, 2, 2, 2)));
  }

  /** w.x a + w.y b + w.z c + w.w d */
  @inline static mix4(a: v128, b: v128, c: v128, d: v128, w: v128): v128 {
    return f32x4.add(Vector.mix3(a, b, c, w), f32x4.mul(d, v128.shuffle<f32>(w, w, 3, 3, 3, 3)));
  }

  /** (y, z, x) */
  @inline static turn(a: v128): v128 {
    return v128.shuffle<f32>(a, a, 1, 2, 0, 3);
  }

  /** a × b, short of one `turn`. */
  @inline static unturnedCross(a: v128, b: v128): v128 {
    return f32x4.sub(f32x4.mul(a, Vector.turn(b)), f32x4.mul(Vector.turn(a), b));
  }

  /** cof([a b c]) n, where the cofactor matrix has the columns b × c, c × a and a × b. */
  @inline static cofactorTimes(a: v128, b: v128, c: v128, n: v128): v128 {
    return Vector.turn(
      Vector.mix3(Vector.unturnedCross(b, c), Vector.unturnedCross(c, a), Vector.unturnedCross(a, b), n),
    );
  }

  /** `a` at unit length, or `fallback` where it has no direction. */
  @inline static direction(a: v128, fallback: v128): v128 {
    const squares = f32x4.mul(a, a);
    const turned = Vector.turn(squares);
    const squared = f32x4.add(f32x4.add(squares, turned), Vector.turn(turned));
    return f32x4.extract_lane(squared, 0) > 1e-36 ? f32x4.div(a, f32x4.sqrt(squared)) : fallback;
  }
}
