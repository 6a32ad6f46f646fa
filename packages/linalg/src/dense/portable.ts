// Engines round Math.log, Math.cbrt and Math.atan2 each in their own way. These use only the operations that IEEE 754
// fixes, so a simulation has the same bits everywhere. They are right to a few units in the last place.

const bits = new DataView(new ArrayBuffer(8));

/** Whether a number is positive, finite and has all of its digits. */
const isNormal = (value: number): boolean => value >= 2.3e-308 && value < Infinity;

/** z + z³/3 + z⁵/5 + …, which is artanh z, or with `sign` -1 the alternating series of arctan z. For |z| ≤ 0.2. */
function oddSeries(z: number, sign: number): number {
  const square = sign * z * z;
  let tail = 0;
  for (let n = 23; n > 1; n -= 2) tail = square * (1 / n + tail);
  return z + z * tail;
}

/** The natural logarithm. */
export function logarithm(value: number): number {
  if (!isNormal(value)) return value > 0 && value < 1 ? logarithm(value * 2 ** 64) - 64 * Math.LN2 : Math.log(value);
  // value = 2ⁿ m with m between √½ and √2, and ln m = 2 artanh((m - 1) / (m + 1)).
  bits.setFloat64(0, value);
  const exponent = (bits.getInt32(0) - 0x3fe6a09e) >> 20;
  bits.setInt32(0, bits.getInt32(0) - (exponent << 20));
  const mantissa = bits.getFloat64(0);
  return exponent * Math.LN2 + 2 * oddSeries((mantissa - 1) / (mantissa + 1), 1);
}

export function cubeRoot(value: number): number {
  if (value < 0) return -cubeRoot(-value);
  if (!isNormal(value)) return value > 0 && value < 1 ? cubeRoot(value * 2 ** 63) / 2 ** 21 : value;
  // A third of the exponent is within 6%, and each round of Newton's method squares the error.
  bits.setFloat64(0, value);
  bits.setInt32(0, 0x3ff00000 + (bits.getInt32(0) - 0x3ff00000) / 3);
  let root = bits.getFloat64(0);
  for (let round = 0; round < 4; round++) root -= (root - value / (root * root)) / 3;
  return root;
}

/** The angle of the point x, y from -π to π, for coordinates whose squares are finite. */
export function arcTangent(y: number, x: number): number {
  if (x < 0) return (y < 0 ? -Math.PI : Math.PI) - arcTangent(y, -x);
  if (y === 0) return 0;
  // Adding a vector's length to its x halves its angle.
  let along = x;
  for (let round = 0; round < 3; round++) along += Math.sqrt(along * along + y * y);
  return 8 * oddSeries(y / along, -1);
}
