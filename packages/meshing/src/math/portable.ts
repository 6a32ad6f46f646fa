// Engines may round Math.cbrt, Math.sin and their kin differently. These use only +, -, *, / and square roots,
// which IEEE 754 fixes, so that a mesh has the same bits everywhere.

/** The cube root of a positive number. */
export function cubeRoot(value: number): number {
  // The fixed point of r = (value r)^¼; each round divides the error of log r by four.
  let root = 1;
  for (let round = 0; round < 34; round++) root = Math.sqrt(Math.sqrt(value) * Math.sqrt(root));
  return root;
}

/** The cosine and sine of an angle given in turns, from 0 to 1. */
export function circlePoint(turns: number): [number, number] {
  const angle = 2 * Math.PI * (turns > 0.5 ? turns - 1 : turns);
  let cos = 1;
  let sin = 1;
  for (let n = 30; n > 0; n -= 2) {
    cos = 1 - (cos * angle * angle) / (n * (n - 1));
    sin = 1 - (sin * angle * angle) / (n * (n + 1));
  }
  return [cos, sin * angle];
}

/** The arc tangent of `y / x` from -π to π, within 1e-5. */
export function arcTangent(y: number, x: number): number {
  const ax = Math.abs(x);
  const ay = Math.abs(y);
  if (ay === 0) return x < 0 ? Math.PI : 0;
  // Halving the angle brings its tangent under 0.42, where five terms of the series are enough.
  const ratio = ax > ay ? ay / ax : ax / ay;
  const t = ratio / (1 + Math.sqrt(1 + ratio * ratio));
  const s = t * t;
  let angle = 2 * t * (1 - s * (1 / 3 - s * (1 / 5 - s * (1 / 7 - s / 9))));
  if (ay >= ax) angle = Math.PI / 2 - angle;
  if (x < 0) angle = Math.PI - angle;
  return y < 0 ? -angle : angle;
}

export function norm(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}
