import { Form, Owns, TriangleRecord } from "@pliant/kernels";

/** The sine of the least angle by which an edge must jut out to count as sharp. */
const SHARP_SOFT = 0.4;
const SHARP_RIGID = 0.02;

const STRIDE = TriangleRecord.size / 4;
const [OWNS, WINGS, APEX] = [3, 4, 7];

/** How the face to `wing` falls away from the triangle a, b, c beyond its edge a b: the sine and cosine of the angle. */
function fold(p: ArrayLike<number>, a: number, b: number, c: number, wing: number): [number, number] {
  const from = (vertex: number): number[] => [
    p[3 * vertex] - p[3 * a],
    p[3 * vertex + 1] - p[3 * a + 1],
    p[3 * vertex + 2] - p[3 * a + 2],
  ];
  const cross = (u: number[], v: number[]): number[] => [
    u[1] * v[2] - u[2] * v[1],
    u[2] * v[0] - u[0] * v[2],
    u[0] * v[1] - u[1] * v[0],
  ];
  const dot = (u: number[], v: number[]): number => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
  const edge = from(b);
  const own = cross(edge, from(c));
  const other = cross(from(wing), edge);
  const size = Math.sqrt(dot(own, own) * dot(other, other));
  return [dot(cross(own, other), edge) / (size * Math.sqrt(dot(edge, edge))), dot(own, other) / size];
}

/** The kernel's triangle records: corners, neighbours, and the vertices and edges that each triangle answers for. */
export function describeTriangles(
  positions: ArrayLike<number>,
  triangles: ArrayLike<number>,
  form: number,
  apexes?: ArrayLike<number>,
): Int32Array {
  const vertexCount = positions.length / 3;
  const records = new Int32Array((STRIDE * triangles.length) / 3);
  const owned = new Uint8Array(vertexCount);
  const owners = new Map<number, number>();
  const next = (i: number, steps: number): number => triangles[i - (i % 3) + ((i + steps) % 3)];
  const recordOf = (i: number): number => STRIDE * Math.floor(i / 3);
  for (let i = 0; i < triangles.length; i++) {
    const [a, b, at] = [triangles[i], next(i, 1), recordOf(i)];
    records[at + (i % 3)] = a;
    records[at + WINGS + (i % 3)] = next(i, 2);
    records[at + APEX] = apexes?.[Math.floor(i / 3)] ?? 0;
    if (!owned[a]) records[at + OWNS] |= Owns.Vertex << (i % 3);
    owned[a] = 1;
    if (a === b) continue;
    const key = Math.min(a, b) * vertexCount + Math.max(a, b);
    const owner = owners.get(key);
    if (owner === undefined) owners.set(key, i);
    else if (recordOf(owner) !== at) records[recordOf(owner) + WINGS + (owner % 3)] = next(i, 2);
  }
  for (const i of owners.values()) {
    const wing = records[recordOf(i) + WINGS + (i % 3)];
    const [sine, cosine] = fold(positions, triangles[i], next(i, 1), next(i, 2), wing);
    const jut = form === Form.Sheet ? Math.abs(sine) : sine;
    // A sheet's rim is its own wing, so it folds right back, and a segment has no angle at all.
    const sharp = jut > (form === Form.Soft ? SHARP_SOFT : SHARP_RIGID) || (!(cosine > 0) && !(jut < -1e-3));
    records[recordOf(i) + OWNS] |= (Owns.Edge | (sharp ? Owns.SharpEdge : 0)) << (i % 3);
  }
  return records;
}
