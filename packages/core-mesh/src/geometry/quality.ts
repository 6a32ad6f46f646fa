import { checkExternalPositions } from "../create/check-arrays.ts";
import { HEX_CORNER_TETS, shapeOf } from "../element-shape.ts";
import type { VolumeMesh } from "../mesh.ts";
import { signedVolume } from "./volumes.ts";

/**
 * A measure of an element's shape that ignores its size.
 *
 * - `min-dihedral`, `max-dihedral`: the extreme angle between two faces, in radians. A regular tet has 1.231.
 * - `edge-ratio`: the shortest edge over the longest. It does not notice slivers.
 * - `volume-length`: the volume over the cube of the root mean square edge.
 * - `scaled-jacobian`: the least volume that three unit edges span at a corner.
 * - `radius-ratio`: the inscribed sphere's radius over the circumscribed one's. Tets only.
 *
 * The last three are scaled to 1 for a regular tet or a cube, and are 0 when flat and negative when inside out.
 */
export type QualityMeasure =
  "min-dihedral" | "max-dihedral" | "edge-ratio" | "volume-length" | "scaled-jacobian" | "radius-ratio";

type Vector = readonly [number, number, number];
type Measure = (mesh: VolumeMesh, element: number, positions: ArrayLike<number>) => number;

const TET_CORNER_TETS = [0, 1, 2, 3, 1, 0, 3, 2, 2, 3, 0, 1, 3, 2, 1, 0];

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const norm = (a: Vector): number => Math.sqrt(dot(a, a));
const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

function edgeVector(mesh: VolumeMesh, element: number, p: ArrayLike<number>, from: number, to: number): Vector {
  const at = shapeOf(mesh).corners * element;
  const a = 3 * mesh.elements[at + from];
  const b = 3 * mesh.elements[at + to];
  return [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
}

function edgeLengths(mesh: VolumeMesh, element: number, positions: ArrayLike<number>): number[] {
  const { edges } = shapeOf(mesh);
  const lengths: number[] = [];
  for (let i = 0; i < edges.length; i += 2)
    lengths.push(norm(edgeVector(mesh, element, positions, edges[i], edges[i + 1])));
  return lengths;
}

/** The least value that `measure` gives to the three edges that leave a corner. */
function leastAtCorners(measure: (a: Vector, b: Vector, c: Vector) => number): Measure {
  return (mesh, element, positions) => {
    const corners = mesh.kind === "tet" ? TET_CORNER_TETS : HEX_CORNER_TETS;
    let least = Infinity;
    for (let i = 0; i < corners.length; i += 4) {
      const a = edgeVector(mesh, element, positions, corners[i], corners[i + 1]);
      const b = edgeVector(mesh, element, positions, corners[i], corners[i + 2]);
      const c = edgeVector(mesh, element, positions, corners[i], corners[i + 3]);
      least = Math.min(least, measure(a, b, c));
    }
    return least;
  };
}

/** The angle about `a` between the planes (a, b) and (a, c). Unlike acos, atan2 keeps its digits on slivers. */
function dihedral(a: Vector, b: Vector, c: Vector): number {
  const normal = cross(a, b);
  return Math.atan2(norm(a) * Math.abs(dot(normal, c)), dot(normal, cross(a, c)));
}

/** With edges a, b, c from one corner and D = a · (b × c): r = D / (2 area), R = |a²(b × c) + b²(c × a) + c²(a × b)| / 2D. */
const radiusRatio: Measure = (mesh, element, positions) => {
  const edges = [1, 2, 3].map((corner) => edgeVector(mesh, element, positions, 0, corner));
  const normals = edges.map((_, i) => cross(edges[(i + 1) % 3], edges[(i + 2) % 3]));
  const sumLength = (factors: readonly number[]): number =>
    Math.hypot(...[0, 1, 2].map((axis) => normals.reduce((sum, normal, i) => sum + factors[i] * normal[axis], 0)));
  const determinant = dot(edges[0], normals[0]);
  const twiceArea = norm(normals[0]) + norm(normals[1]) + norm(normals[2]) + sumLength([1, 1, 1]);
  return (6 * determinant * Math.abs(determinant)) / (twiceArea * sumLength(edges.map((edge) => dot(edge, edge))));
};

function chooseMeasure(kind: VolumeMesh["kind"], measure: QualityMeasure): Measure {
  switch (measure) {
    case "min-dihedral":
      return leastAtCorners((a, b, c) => Math.min(dihedral(a, b, c), dihedral(b, c, a), dihedral(c, a, b)));
    case "max-dihedral": {
      const negated = leastAtCorners((a, b, c) => -Math.max(dihedral(a, b, c), dihedral(b, c, a), dihedral(c, a, b)));
      return (mesh, element, positions) => -negated(mesh, element, positions);
    }
    case "edge-ratio":
      return (mesh, element, positions) => {
        const lengths = edgeLengths(mesh, element, positions);
        return Math.min(...lengths) / Math.max(...lengths);
      };
    case "volume-length":
      return (mesh, element, positions) => {
        const lengths = edgeLengths(mesh, element, positions);
        const meanSquare = lengths.reduce((sum, length) => sum + length * length, 0) / lengths.length;
        return ((kind === "tet" ? 6 * Math.SQRT2 : 1) * signedVolume(mesh, element, positions)) / meanSquare ** 1.5;
      };
    case "scaled-jacobian":
      return leastAtCorners(
        (a, b, c) => ((kind === "tet" ? Math.SQRT2 : 1) * dot(cross(a, b), c)) / (norm(a) * norm(b) * norm(c)),
      );
    case "radius-ratio":
      if (kind === "hex") throw new RangeError('Only tets have a "radius-ratio". Use "scaled-jacobian" for hexes.');
      return radiusRatio;
    default:
      throw new RangeError(
        `There is no quality measure "${measure}". Use min-dihedral, max-dihedral, edge-ratio, volume-length, scaled-jacobian or radius-ratio.`,
      );
  }
}

/** One measure of shape for every element, at `positions` (default: rest). */
export function elementQuality(
  mesh: VolumeMesh,
  measure: QualityMeasure,
  positions: ArrayLike<number> = mesh.positions,
): Float64Array {
  checkExternalPositions(mesh, positions);
  const evaluate = chooseMeasure(mesh.kind, measure);
  // A collapsed element gives 0 / 0.
  return new Float64Array(mesh.elementCount).map((_, element) => evaluate(mesh, element, positions) || 0);
}
