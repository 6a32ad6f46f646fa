import { checkExternalPositions, checkIndex, checkPoint } from "../create/check-arrays.ts";
import { shapeOf } from "../element-shape.ts";
import type { VolumeMesh } from "../mesh.ts";

/** How far below zero a weight may be at a point that still counts as inside, so that faces belong to both sides. */
export const INSIDE_TOLERANCE = 1e-9;

/** The corners of the reference cube [-1, 1]³, three signs each. */
const SIGNS = [-1, -1, -1, 1, -1, -1, 1, 1, -1, -1, 1, -1, -1, -1, 1, 1, -1, 1, 1, 1, 1, -1, 1, 1];

/** Three columns and a right-hand side. `solve` leaves the solution in place of the latter. */
const system = /* @__PURE__ */ new Float64Array(12);
const scratch = /* @__PURE__ */ new Float64Array(8);

function triple(a: number, b: number, c: number): number {
  const s = system;
  return (
    s[a] * (s[b + 1] * s[c + 2] - s[b + 2] * s[c + 1]) +
    s[a + 1] * (s[b + 2] * s[c] - s[b] * s[c + 2]) +
    s[a + 2] * (s[b] * s[c + 1] - s[b + 1] * s[c])
  );
}

function solve(): void {
  const determinant = triple(0, 3, 6);
  const x = triple(9, 3, 6) / determinant;
  const y = triple(0, 9, 6) / determinant;
  system[11] = triple(0, 3, 9) / determinant;
  system[10] = y;
  system[9] = x;
}

function tetWeights(
  nodes: Uint32Array,
  at: number,
  p: ArrayLike<number>,
  point: ArrayLike<number>,
  out: Float64Array,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const origin = p[3 * nodes[at] + axis];
    for (let i = 0; i < 3; i++) system[3 * i + axis] = p[3 * nodes[at + i + 1] + axis] - origin;
    system[9 + axis] = point[axis] - origin;
  }
  solve();
  out[0] = 1 - system[9] - system[10] - system[11];
  for (let i = 1; i < 4; i++) out[i] = system[8 + i];
}

/** Inverts x(ξ) = Σ Nᵢ(ξ) xᵢ by Newton's method, with Nᵢ = (1 ± ξ)(1 ± η)(1 ± ζ) / 8. */
function hexWeights(
  nodes: Uint32Array,
  at: number,
  p: ArrayLike<number>,
  point: ArrayLike<number>,
  out: Float64Array,
): void {
  let xi = 0;
  let eta = 0;
  let zeta = 0;
  let centred = [0, 0, 0];
  for (let iteration = 0, change = Infinity; iteration < 24; iteration++) {
    system.fill(0);
    for (let i = 0; i < 8; i++) {
      const a = 1 + SIGNS[3 * i] * xi;
      const b = 1 + SIGNS[3 * i + 1] * eta;
      const c = 1 + SIGNS[3 * i + 2] * zeta;
      out[i] = (a * b * c) / 8;
      for (let axis = 0; axis < 3; axis++) {
        const offset = (p[3 * nodes[at + i] + axis] - p[3 * nodes[at] + axis]) / 8;
        system[axis] += SIGNS[3 * i] * b * c * offset;
        system[3 + axis] += SIGNS[3 * i + 1] * a * c * offset;
        system[6 + axis] += SIGNS[3 * i + 2] * a * b * offset;
        system[9 + axis] -= a * b * c * offset;
      }
    }
    if (change < 1e-9) return;
    for (let axis = 0; axis < 3; axis++) system[9 + axis] += point[axis] - p[3 * nodes[at] + axis];
    solve();
    xi += system[9];
    eta += system[10];
    zeta += system[11];
    change = Math.abs(system[9]) + Math.abs(system[10]) + Math.abs(system[11]);
    if (iteration === 0) centred = [xi, eta, zeta];
  }
  // Far outside a distorted hex the map has no inverse. Its linear part has one, which also gives the point exactly.
  for (let i = 0; i < 8; i++) {
    out[i] = (1 + SIGNS[3 * i] * centred[0] + SIGNS[3 * i + 1] * centred[1] + SIGNS[3 * i + 2] * centred[2]) / 8;
  }
}

/** Writes the weights of a point in an element and returns the least, which is not finite if the element is flat. */
function solveWeights(
  mesh: VolumeMesh,
  element: number,
  point: ArrayLike<number>,
  positions: ArrayLike<number>,
  out: Float64Array,
): number {
  const { corners } = shapeOf(mesh);
  if (corners === 4) tetWeights(mesh.elements, 4 * element, positions, point, out);
  else hexWeights(mesh.elements, 8 * element, positions, point, out);
  let least = Infinity;
  for (let i = 0; i < corners; i++) least = Math.min(least, out[i]);
  return least;
}

/** `elementContains` for input that is already checked. */
export function holdsPoint(
  mesh: VolumeMesh,
  element: number,
  point: ArrayLike<number>,
  positions: ArrayLike<number>,
): boolean {
  return solveWeights(mesh, element, point, positions, scratch) >= -INSIDE_TOLERANCE;
}

function checkQuery(mesh: VolumeMesh, element: number, point: ArrayLike<number>, positions: ArrayLike<number>): void {
  checkIndex("The query", "element", element, mesh.elementCount);
  checkPoint(point);
  checkExternalPositions(mesh, positions);
}

/** Whether a point lies in an element or on its faces, with the nodes at `positions` (default: rest). */
export function elementContains(
  mesh: VolumeMesh,
  element: number,
  point: ArrayLike<number>,
  positions: ArrayLike<number> = mesh.positions,
): boolean {
  checkQuery(mesh, element, point, positions);
  return holdsPoint(mesh, element, point, positions);
}

/**
 * The weights that blend an element's nodes into a point: barycentric in a tet and trilinear in a hex.
 * They sum to 1, and some are negative if the point is outside.
 *
 * @param positions Where the nodes are. Default: rest.
 * @param out Takes one weight for each node of the element.
 */
export function elementWeights(
  mesh: VolumeMesh,
  element: number,
  point: ArrayLike<number>,
  positions: ArrayLike<number> = mesh.positions,
  out: Float64Array = new Float64Array(shapeOf(mesh).corners),
): Float64Array {
  checkQuery(mesh, element, point, positions);
  const { corners } = shapeOf(mesh);
  if (out.length < corners) throw new RangeError(`out holds ${out.length} numbers, but needs ${corners}.`);
  if (!Number.isFinite(solveWeights(mesh, element, point, positions, out))) {
    throw new RangeError(`Element ${element} is flat at these positions, so no point has weights in it.`);
  }
  return out;
}
