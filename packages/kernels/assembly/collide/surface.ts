import { compose, identity, rotate, swing, turnBy } from "../math/rotation";
import {
  add,
  add3,
  addAt,
  at,
  clear,
  cross,
  lower,
  normalize,
  put,
  recordAt,
  scale,
  splat,
  sub,
  upper,
  vector,
} from "../math/vector";
import { Mover, nodeArm } from "../resolve/mover";

/** @shared */
export enum Form {
  /** The boundary of a soft body. */
  Soft = 0,
  /** A closed rigid surface, wound outward. */
  Solid = 1,
  /** Rigid triangles with two sides. One with equal corners is a segment or a point. */
  Sheet = 2,
  /** The half-space y ≤ 0. */
  Plane = 3,
}

/** Each vertex and edge belongs to one triangle, so that it is tested once. Shift by the corner. @shared */
export enum Owns {
  Vertex = 1,
  /** The edge from this corner to the next. */
  Edge = 8,
  /** That edge, where it juts out enough to pass between another surface's vertices. */
  SharpEdge = 64,
}

/** @shared */
@unmanaged
export class Triangle {
  a: i32;
  b: i32;
  c: i32;
  owns: i32;
  /** The far corner of the triangle across each edge. */
  wingAB: i32;
  wingBC: i32;
  wingCA: i32;
  /** The fourth node of a soft triangle's tet. */
  apex: i32;
}

/**
 * Triangles with a radius around them: every shape collides in this one form. Vertices are in a frame that moves
 * with the surface, as the step begins and as it ends.
 * @shared
 */
@unmanaged
export class Surface {
  mover: Mover;
  form: i32;
  vertexCount: i32;
  start: usize;
  end: usize;
  normals: usize;
  triangleCount: i32;
  triangles: usize;
  branchCount: i32;
  branches: usize;
  /** The nodes of a soft body that are not on its boundary. */
  innerCount: i32;
  inner: usize;
  /** Set while the tree and the normals are behind the vertices. */
  stale: i32;
  /** Set while a soft body is deformed enough for an inner node to reach its boundary. */
  crushed: i32;
  radius: f32;
  /** For a soft body: how deep a contact may lie, and the gap at which it rests. */
  margin: f32;
  skin: f32;
  /** The distance within which its contacts are kept, which is at most the margin. */
  reach: f32;
  /** The reach that its strays from the searched paths call for. */
  wantedReach: f32;
  /** The frame as the step begins, and how it ends. */
  originX: f64;
  originY: f64;
  originZ: f64;
  rotation: v128;
  travel: v128;
  endRotation: v128;
  /** For a rigid surface: from its mover's centre to its origin at the end, and the response that this includes. */
  endArm: v128;
  seenShift: v128;
  seenTurn: v128;
  /** Bounds in the frame. */
  low: v128;
  high: v128;
  /** Bounds of the whole motion, in world axes from the origin. */
  sweptLow: v128;
  sweptHigh: v128;
}

/** @inline */
export function triangleAt(surface: Surface, index: i32): Triangle {
  return recordAt<Triangle>(surface.triangles, index);
}

/** @inline */
export function cornerOf(triangle: Triangle, corner: i32): i32 {
  return load<i32>(changetype<usize>(triangle) + 4 * <usize>corner);
}

/** @inline */
export function wingOf(triangle: Triangle, corner: i32): i32 {
  return load<i32>(changetype<usize>(triangle) + 4 * <usize>corner, offsetof<Triangle>("wingAB"));
}

/** The half extents of a turned box. */
export function turnedExtents(rotation: v128, half: v128): v128 {
  const x = f32x4.abs(rotate(rotation, f32x4.mul(half, vector(1, 0, 0))));
  const y = f32x4.abs(rotate(rotation, f32x4.mul(half, vector(0, 1, 0))));
  return add3(x, y, f32x4.abs(rotate(rotation, f32x4.mul(half, vector(0, 0, 1)))));
}

export function findNormals(surface: Surface): void {
  clear(surface.normals, surface.vertexCount);
  for (let index = 0; index < surface.triangleCount; index++) {
    const triangle = triangleAt(surface, index);
    const a = at(surface.start, triangle.a);
    const normal = normalize(cross(sub(at(surface.start, triangle.b), a), sub(at(surface.start, triangle.c), a)));
    addAt(surface.normals, triangle.a, normal);
    addAt(surface.normals, triangle.b, normal);
    addAt(surface.normals, triangle.c, normal);
  }
}

function followNodes(surface: Surface): void {
  const mover = surface.mover;
  let startLow = splat(Infinity);
  let startHigh = splat(-Infinity);
  let endLow = startLow;
  let endHigh = startHigh;
  surface.originX = mover.originX;
  surface.originY = mover.originY;
  surface.originZ = mover.originZ;
  surface.rotation = identity();
  surface.endRotation = identity();
  surface.travel = add(mover.travel, mover.centre);
  surface.seenShift = mover.centre;
  for (let node = 0; node < surface.vertexCount; node++) {
    const start = at(mover.start, node);
    const end = nodeArm(mover, node);
    put(surface.end, node, end);
    startLow = lower(startLow, start);
    startHigh = upper(startHigh, start);
    endLow = lower(endLow, end);
    endHigh = upper(endHigh, end);
  }
  surface.low = lower(startLow, endLow);
  surface.high = upper(startHigh, endHigh);
  surface.sweptLow = sub(lower(startLow, add(endLow, surface.travel)), splat(surface.margin));
  surface.sweptHigh = add(upper(startHigh, add(endHigh, surface.travel)), splat(surface.margin));
  surface.stale = 1;
}

function followPose(surface: Surface): void {
  const mover = surface.mover;
  const turned = turnBy(add(mover.spin, mover.turn));
  const arm = vector(
    <f32>(surface.originX - mover.originX),
    <f32>(surface.originY - mover.originY),
    <f32>(surface.originZ - mover.originZ),
  );
  surface.seenShift = mover.shift;
  surface.seenTurn = mover.turn;
  surface.endArm = rotate(turned, arm);
  surface.travel = add3(mover.travel, mover.shift, swing(turned, arm));
  surface.endRotation = compose(turned, surface.rotation);
  const middle = scale(add(surface.low, surface.high), 0.5);
  const half = scale(sub(surface.high, surface.low), 0.5);
  const startMiddle = rotate(surface.rotation, middle);
  const endMiddle = add(rotate(surface.endRotation, middle), surface.travel);
  const startHalf = add(turnedExtents(surface.rotation, half), splat(surface.radius));
  const endHalf = add(turnedExtents(surface.endRotation, half), splat(surface.radius));
  surface.sweptLow = lower(sub(startMiddle, startHalf), sub(endMiddle, endHalf));
  surface.sweptHigh = upper(add(startMiddle, startHalf), add(endMiddle, endHalf));
}

/** Takes the end of the step from the mover's present proposal. */
export function followMover(surface: Surface): void {
  if (surface.form === Form.Soft) followNodes(surface);
  else followPose(surface);
}
