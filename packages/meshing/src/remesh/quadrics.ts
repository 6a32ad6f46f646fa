import { load, squaredDistance, type Vector, vector } from "../math/vector.ts";

// The weighted sum of squared distances to planes n·x = d is xᵀA x - 2 b·x + c, with A = Σ w n nᵀ, b = Σ w d n and
// c = Σ w d². These are the places of its terms in a node's record.
const [XX, XY, XZ, YY, YZ, ZZ, BX, BY, BZ, C, WEIGHT, PADDING] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
const STRIDE = 12;

/** How firmly a projected point is tied to where it began, against the planes' pull of 1. */
const TIE_ON_CURVES = 0.02;
const TIE_ON_FACETS = 1e-5;

/** For each boundary node, the tangent planes of the part of the surface that it stands for. */
export class Quadrics {
  private readonly records: Float64Array;
  private readonly sum = new Float64Array(STRIDE);
  private readonly start = vector();
  private readonly squaredTolerance: number;

  /** Planes that pass within `tolerance` of a point meet there. */
  constructor(nodeCount: number, tolerance: number) {
    this.records = new Float64Array(STRIDE * nodeCount);
    this.squaredTolerance = tolerance * tolerance;
  }

  /** `padding` is how far the plane has been moved out from the surface. */
  addPlane(node: number, normal: Vector, offset: number, weight: number, padding: number): void {
    const { records } = this;
    const at = STRIDE * node;
    for (let row = 0, term = XX; row < 3; row++) {
      for (let column = row; column < 3; column++) records[at + term++] += weight * normal[row] * normal[column];
      records[at + BX + row] += weight * offset * normal[row];
    }
    records[at + C] += weight * offset * offset;
    records[at + WEIGHT] += weight;
    records[at + PADDING] += weight * padding;
  }

  merge(into: number, from: number): void {
    for (let term = 0; term < STRIDE; term++) this.records[STRIDE * into + term] += this.records[STRIDE * from + term];
  }

  /** The mean padding of a node's planes. */
  padding(node: number): number {
    return this.records[STRIDE * node + PADDING] / this.records[STRIDE * node + WEIGHT];
  }

  /**
   * Moves `point` to where it best fits the planes of nodes `a` and `b`, which may be the same. Returns the mean
   * squared distance to them, which is exactly 0 if they all meet within `reach`, as on a facet, a crease or a corner.
   */
  project(a: number, b: number, point: Vector, reach: number): number {
    const { records, sum, start } = this;
    const scale = 1 / (records[STRIDE * a + WEIGHT] + records[STRIDE * b + WEIGHT]);
    for (let term = 0; term <= C; term++) sum[term] = (records[STRIDE * a + term] + records[STRIDE * b + term]) * scale;
    load(point, 0, start);
    const error = this.descend(point, TIE_ON_FACETS);
    const squaredStep = squaredDistance(point, 0, start, 0);
    // The tie alone leaves some error, which a second step removes if the planes do meet.
    const mayMeet = squaredStep < reach * reach && error < this.squaredTolerance + 10 * TIE_ON_FACETS * squaredStep;
    if (mayMeet && this.descend(point, TIE_ON_FACETS) < this.squaredTolerance) {
      this.descend(point, TIE_ON_FACETS);
      return 0;
    }
    return Math.max(this.descend(load(start, 0, point), TIE_ON_CURVES), Number.MIN_VALUE);
  }

  /** Takes the step s that solves (A + tie I) s = b - A x, and returns the error after it. */
  private descend(point: Vector, tie: number): number {
    const q = this.sum;
    const x = point[0];
    const y = point[1];
    const z = point[2];
    const rx = q[BX] - q[XX] * x - q[XY] * y - q[XZ] * z;
    const ry = q[BY] - q[XY] * x - q[YY] * y - q[YZ] * z;
    const rz = q[BZ] - q[XZ] * x - q[YZ] * y - q[ZZ] * z;
    const xx = q[XX] + tie;
    const yy = q[YY] + tie;
    const zz = q[ZZ] + tie;
    const cxx = yy * zz - q[YZ] * q[YZ];
    const cxy = q[XZ] * q[YZ] - q[XY] * zz;
    const cxz = q[XY] * q[YZ] - q[XZ] * yy;
    const cyz = q[XY] * q[XZ] - xx * q[YZ];
    const inverse = 1 / (xx * cxx + q[XY] * cxy + q[XZ] * cxz);
    const sx = (cxx * rx + cxy * ry + cxz * rz) * inverse;
    const sy = (cxy * rx + (xx * zz - q[XZ] * q[XZ]) * ry + cyz * rz) * inverse;
    const sz = (cxz * rx + cyz * ry + (xx * yy - q[XY] * q[XY]) * rz) * inverse;
    point[0] += sx;
    point[1] += sy;
    point[2] += sz;
    const before = q[C] - (q[BX] + rx) * x - (q[BY] + ry) * y - (q[BZ] + rz) * z;
    return before - (sx * (rx + tie * sx) + sy * (ry + tie * sy) + sz * (rz + tie * sz));
  }
}
