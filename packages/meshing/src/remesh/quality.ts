// The quality of a tet is the least squared sine of its six dihedral angles, so that it is low both for angles near
// 0° and for those near 180°. A needle has fair angles, so a small volume for its edges lowers it too. It is -1 for a tet that
// is flat or inverted.

/** At FLOOR, a needle may be about six times as long as it is wide. */
const BULK_WEIGHT = 1500;

/** Just over sin² 10°. No operation takes a tet below this. */
export const FLOOR = 0.0302;
/** sin² 15°. */
export const POOR = 0.067;
/** sin² 20°. */
export const FAIR = 0.117;
/** sin² 30°. */
export const GOOD = 0.25;

/** At an edge of length l between faces with area vectors m/2 and n/2, sin θ = 6 V l / (|m| |n|). */
export function tetQuality(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  const wx = points[3 * d] - points[3 * a];
  const wy = points[3 * d + 1] - points[3 * a + 1];
  const wz = points[3 * d + 2] - points[3 * a + 2];
  const bx = vy * wz - vz * wy;
  const by = vz * wx - vx * wz;
  const bz = vx * wy - vy * wx;
  const sixVolumes = ux * bx + uy * by + uz * bz;
  if (!(sixVolumes > 0)) return -1;
  const cx = wy * uz - wz * uy;
  const cy = wz * ux - wx * uz;
  const cz = wx * uy - wy * ux;
  const dx = uy * vz - uz * vy;
  const dy = uz * vx - ux * vz;
  const dz = ux * vy - uy * vx;
  // The squared area vectors of the faces opposite each corner.
  const faceA = square(bx + cx + dx, by + cy + dy, bz + cz + dz);
  const faceB = square(bx, by, bz);
  const faceC = square(cx, cy, cz);
  const faceD = square(dx, dy, dz);
  const ab = square(ux, uy, uz);
  const ac = square(vx, vy, vz);
  const ad = square(wx, wy, wz);
  const bc = square(vx - ux, vy - uy, vz - uz);
  const bd = square(wx - ux, wy - uy, wz - uz);
  const cd = square(wx - vx, wy - vy, wz - vz);
  const edges = ab + ac + ad + bc + bd + cd;
  const bulk = (BULK_WEIGHT * sixVolumes * sixVolumes) / (edges * edges * edges);
  // Three corners in a line would make the sines 0/0.
  if (bulk < FLOOR) return bulk;
  const least = Math.min(
    faceA * Math.min(ab * faceB, ac * faceC, ad * faceD),
    faceB * Math.min(bc * faceC, bd * faceD),
    cd * faceC * faceD,
  );
  const squaredSine = (sixVolumes * sixVolumes * least) / (faceA * faceB * faceC * faceD);
  return Math.min(squaredSine, bulk);
}

const square = (x: number, y: number, z: number): number => x * x + y * y + z * z;
