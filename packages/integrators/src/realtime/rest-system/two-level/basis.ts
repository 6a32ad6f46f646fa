/** The quadratic polynomials in x, y and z. They hold the rigid motions, even strain, and pure bending and twisting. */
export const MODES = 10;

/** A polynomial with less than this part of its square norm outside those before it is left out. */
const DEPENDENT = 1e-10;

function weightedDot(a: Float64Array, b: Float64Array, weights: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += weights[i] * a[i] * b[i];
  return sum;
}

/**
 * Writes each mode's value at each node of an aggregate into `out`, which starts as zeros. The modes are orthonormal
 * under `stiffness`, which keeps the coarse matrix well scaled, and vanish where it does: at the pins.
 */
export function writeBasis(positions: Float64Array, stiffness: Float32Array, out: Float32Array): void {
  const one = new Float64Array(stiffness.length).map((_, node) => (stiffness[node] > 0 ? 1 : 0));
  const [x, y, z] = [0, 1, 2].map((axis) =>
    one.map((free, node) => free * (positions[3 * node + axis] - positions[axis])),
  );
  const linear = [one, x, y, z];
  const modes = linear.flatMap((a, index) => linear.slice(index).map((b) => a.map((value, node) => value * b[node])));
  for (const [index, mode] of modes.entries()) {
    const whole = weightedDot(mode, mode, stiffness);
    for (const earlier of modes.slice(0, index)) {
      const part = weightedDot(mode, earlier, stiffness);
      for (let node = 0; node < mode.length; node++) mode[node] -= part * earlier[node];
    }
    const rest = weightedDot(mode, mode, stiffness);
    const scale = rest > DEPENDENT * whole ? 1 / Math.sqrt(rest) : 0;
    for (let node = 0; node < mode.length; node++) {
      mode[node] *= scale;
      out[MODES * node + index] = mode[node];
    }
  }
}
