export function checkNodalVector(name: string, vector: ArrayLike<number>, length: number): void {
  if (vector?.length !== length) {
    throw new RangeError(`${name} must have ${length} numbers, three to a node, got ${vector?.length}.`);
  }
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(vector[i])) throw new RangeError(`${name} holds ${vector[i]} at node ${Math.floor(i / 3)}.`);
  }
}

export function checkCount(name: string, count: number, least: number): void {
  if (Number.isInteger(count) && count >= least) return;
  throw new RangeError(`${name} must be a whole number of ${least} or more, got ${count}.`);
}

export function checkPositive(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) throw new RangeError(`${name} must be a positive number, got ${value}.`);
}
