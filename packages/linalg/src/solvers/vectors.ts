export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addScaled(target: Float64Array, source: Float64Array, scale: number): void {
  for (let i = 0; i < target.length; i++) target[i] += scale * source[i];
}

export function clearFixed(vector: Float64Array, fixed: Uint8Array | undefined): Float64Array {
  if (fixed) for (let i = 0; i < vector.length; i++) if (fixed[i]) vector[i] = 0;
  return vector;
}
