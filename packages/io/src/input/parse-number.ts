const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];
const LONGEST_NUMBER = 400;

/**
 * The decimal number that fills `bytes` from `start` to `end`, correctly rounded, or NaN.
 * It takes Fortran's exponents too: `1.5D+03`, and `1.5-120` where three digits leave no room for the letter.
 */
export function parseNumber(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > LONGEST_NUMBER) return Number.NaN;
  const sign = bytes[start] === MINUS ? -1 : 1;
  const first = bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start;
  let at = first;
  let mantissa = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) mantissa = 10 * mantissa + digit;
    else if (bytes[at] === POINT && point < 0) point = at;
    else break;
  }
  const last = at;
  if (last - first <= (point < 0 ? 0 : 1)) return Number.NaN;

  let exponent = 0;
  if (at < end) {
    const letter = bytes[at] | 32;
    if (letter === 100 || letter === 101) at++;
    else if (point < 0 || end - at !== 4) return Number.NaN;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    if (at >= end) return Number.NaN;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return Number.NaN;
      exponent = Math.min(10 * exponent + digit, 9999);
    }
    if (negative) exponent = -exponent;
  }

  // One operation on two exact doubles rounds correctly (Clinger 1990). The rest goes to the engine's parser.
  const scale = point < 0 ? exponent : exponent - (last - point - 1);
  if (mantissa <= Number.MAX_SAFE_INTEGER && Math.abs(scale) <= 22) {
    return sign * (scale < 0 ? mantissa / POWERS_OF_TEN[-scale] : mantissa * POWERS_OF_TEN[scale]);
  }
  const digits: string = Reflect.apply(String.fromCharCode, undefined, bytes.subarray(first, last));
  return sign * Number(exponent === 0 ? digits : `${digits}e${exponent}`);
}
