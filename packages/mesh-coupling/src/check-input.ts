/** Checks that `values` is a flat array of finite numbers, `size` to an item, with `count` items if that is given. */
export function checkVectors(values: ArrayLike<number>, size: number, name: string, count?: number): void {
  if (typeof values?.length !== "number" || typeof values[0] === "object") {
    throw new TypeError(`${name} must be a flat array of numbers, plain or typed.`);
  }
  if (count === undefined ? values.length % size !== 0 : values.length !== size * count) {
    const needed = count === undefined ? `a multiple of ${size}` : size * count;
    throw new RangeError(`${name} has ${values.length} numbers, but needs ${needed}.`);
  }
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) {
      throw new RangeError(`Item ${Math.floor(i / size)} of ${name} holds ${values[i]}. Every number must be finite.`);
    }
  }
}

/** Checks that every entry is the index of one of `count` things, called `things`. */
export function checkIndices(indices: ArrayLike<number>, count: number, name: string, things: string): void {
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (!Number.isInteger(index) || index < 0 || index >= count) {
      throw new RangeError(`${name}[${i}] is ${index}, but there are ${count} ${things}, numbered from 0.`);
    }
  }
}
