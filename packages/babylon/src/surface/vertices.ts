import { Matrix } from "@babylonjs/core/Maths/math.vector.js";

/** The vertex data that deforms. */
export interface Vertices {
  readonly positions: Float32Array;
  readonly normals?: Float32Array;
  /** Four numbers a vertex. */
  readonly tangents?: Float32Array;
}

const inverse = new Matrix();
const normalMatrix = new Matrix();

function carry(values: Float32Array, size: number, { m }: Matrix, out: Float32Array, isPoint: boolean): void {
  for (let at = 0; at < values.length; at += size) {
    const x = m[0] * values[at] + m[4] * values[at + 1] + m[8] * values[at + 2];
    const y = m[1] * values[at] + m[5] * values[at + 1] + m[9] * values[at + 2];
    const z = m[2] * values[at] + m[6] * values[at + 1] + m[10] * values[at + 2];
    const length = isPoint ? 1 : Math.sqrt(x * x + y * y + z * z) || 1;
    out[at] = isPoint ? x + m[12] : x / length;
    out[at + 1] = isPoint ? y + m[13] : y / length;
    out[at + 2] = isPoint ? z + m[14] : z / length;
  }
}

/** Carries what both `source` and `out` have into another space. They may be the same. */
export function transformVertices(source: Vertices, matrix: Matrix, out: Vertices): void {
  carry(source.positions, 3, matrix, out.positions, true);
  if (source.normals && out.normals)
    carry(source.normals, 3, matrix.invertToRef(inverse).transposeToRef(normalMatrix), out.normals, false);
  if (!source.tangents || !out.tangents) return;
  carry(source.tangents, 4, matrix, out.tangents, false);
  const handedness = Math.sign(matrix.determinant());
  for (let at = 3; at < out.tangents.length; at += 4) out.tangents[at] = handedness * source.tangents[at];
}

/** A view of `count` vertices from `start` on. */
export function vertexRange({ positions, normals, tangents }: Vertices, start: number, count: number): Vertices {
  return {
    positions: positions.subarray(3 * start, 3 * (start + count)),
    normals: normals?.subarray(3 * start, 3 * (start + count)),
    tangents: tangents?.subarray(4 * start, 4 * (start + count)),
  };
}

/** The lowest x, y and z, and then the highest. */
export function boundsOf(positions: ArrayLike<number>, out: number[] = []): number[] {
  for (let i = 0; i < 6; i++) out[i] = i < 3 ? Infinity : -Infinity;
  for (let at = 0; at < positions.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      if (positions[at + axis] < out[axis]) out[axis] = positions[at + axis];
      if (positions[at + axis] > out[3 + axis]) out[3 + axis] = positions[at + axis];
    }
  }
  return out;
}

/** The length of the diagonal of some bounds. */
export function diagonalOf(bounds: readonly number[]): number {
  return Math.hypot(bounds[3] - bounds[0], bounds[4] - bounds[1], bounds[5] - bounds[2]);
}
