/** A point or a size: x, y and z. */
export type Triple = readonly [number, number, number];

/** More elements than this would exhaust a browser tab's memory. */
export const MAX_ELEMENTS = 5_000_000;

export function checkLength(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) throw new RangeError(`${name} must be a length above 0, got ${value}.`);
}

export function checkCount(name: string, value: number): void {
  if (!(Number.isInteger(value) && value >= 1 && value <= MAX_ELEMENTS)) {
    throw new RangeError(`${name} must be a whole number from 1 to ${MAX_ELEMENTS}, got ${value}.`);
  }
}

export function checkFinite(name: string, value: number): void {
  if (!Number.isFinite(value)) throw new RangeError(`${name} must be a finite number, got ${value}.`);
}

export function checkTriple(name: string, value: Triple, check: (name: string, value: number) => void): void {
  if (value?.length !== 3)
    throw new TypeError(`${name} must be three numbers [x, y, z], got ${JSON.stringify(value)}.`);
  for (let axis = 0; axis < 3; axis++) check(`${name}[${axis}]`, value[axis]);
}

/** Checks a flat list of points, which the message calls by `noun`. */
export function checkPoints(name: string, noun: string, points: ArrayLike<number>): void {
  if (typeof points?.length !== "number") throw new TypeError(`${name} must be a flat array of x, y, z values.`);
  if (points.length % 3 !== 0) {
    throw new RangeError(`${name} must hold three numbers for each ${noun}, but its length is ${points.length}.`);
  }
  for (let i = 0; i < points.length; i++) {
    if (!Number.isFinite(points[i])) {
      throw new RangeError(
        `${"xyz"[i % 3]} of ${noun} ${Math.floor(i / 3)} must be a finite number, got ${points[i]}.`,
      );
    }
  }
}
