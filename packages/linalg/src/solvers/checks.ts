export function checkLength(name: string, values: ArrayLike<number> | undefined, length: number): void {
  if (values && values.length !== length) {
    throw new RangeError(`${name} must have ${length} entries, three to a block row, got ${values.length}.`);
  }
}

export function checkFinite(name: string, values: Float64Array, fixed?: Uint8Array): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]) && !fixed?.[i]) throw new RangeError(`Entry ${i} of ${name} is ${values[i]}.`);
  }
}
