import type { Body } from "../body/body.ts";
import { cross, dot, minus, type Triple, tripleAt } from "../body/mass-properties.ts";
import { checkNumber, checkVector } from "../checks.ts";
import type { Entity, Vector } from "../components.ts";
import { engineOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";

/** Where a ray meets a soft body. */
export interface RayHit {
  readonly body: Entity;
  /** In metres from the ray's origin. */
  readonly distance: number;
  /** In metres, in world space. */
  readonly point: [number, number, number];
  /** The outward unit normal of the face that was hit. */
  readonly normal: [number, number, number];
  /** The face's nodes. */
  readonly nodes: [number, number, number];
  /** Their weights at the point, which add up to 1. */
  readonly weights: [number, number, number];
}

/** Limits on what a ray may hit. */
export interface RaycastOptions {
  /** In metres. Default: no limit. */
  readonly maxDistance?: number;
  /** Says which bodies may be hit. Default: all that are enabled. */
  readonly filter?: (body: Entity) => boolean;
}

const unit = (vector: Vector): Triple =>
  [0, 1, 2].map((axis) => vector[axis] / Math.sqrt(dot(vector, vector))) as Triple;

/** For each node, a bit for each of four half-spaces around the ray that it lies in. A face within one is missed. */
function outcodes({ positions, shape }: Body["solid"], origin: Vector, direction: Triple): Uint8Array {
  const right = cross(direction, Math.abs(direction[0]) > 0.6 ? [0, 1, 0] : [1, 0, 0]);
  const up = cross(direction, right);
  const codes = new Uint8Array(shape.userNodes.length);
  const offset: Triple = [0, 0, 0];
  for (let n = 0; n < codes.length; n++) {
    for (let axis = 0; axis < 3; axis++) offset[axis] = positions[3 * shape.userNodes[n] + axis] - origin[axis];
    const x = dot(offset, right);
    const y = dot(offset, up);
    codes[n] = (x > 1e-9 ? 1 : x < -1e-9 ? 2 : 0) | (y > 1e-9 ? 4 : y < -1e-9 ? 8 : 0);
  }
  return codes;
}

function castAt(
  { solid, collider, entity }: Body,
  origin: Vector,
  direction: Triple,
  reach: number,
): RayHit | undefined {
  const { faces } = collider;
  const codes = outcodes(solid, origin, direction);
  let nearest: RayHit | undefined;
  for (let i = 0; i < faces.length; i += 3) {
    if (codes[faces[i]] & codes[faces[i + 1]] & codes[faces[i + 2]]) continue;
    const nodes = [0, 1, 2].map((corner) => solid.shape.userNodes[faces[i + corner]]) as Triple;
    const [a, b, c] = nodes.map((node) => minus(tripleAt(solid.positions, node), origin));
    const area = cross(minus(b, a), minus(c, a));
    const slope = dot(area, direction);
    const distance = dot(area, a) / slope;
    const weights = [cross(b, c), cross(c, a), cross(a, b)].map((part) => dot(part, direction) / slope) as Triple;
    if (!(distance >= 0 && distance <= (nearest?.distance ?? reach) && Math.min(...weights) >= -1e-9)) continue;
    const point = [0, 1, 2].map((axis) => origin[axis] + distance * direction[axis]) as Triple;
    nearest = { body: entity, distance, point, normal: unit(area), nodes, weights };
  }
  return nearest;
}

/**
 * The first place where a ray meets a soft body's deformed boundary, from outside or inside, if there is one.
 * The origin is in metres, in world space, and the direction may have any length. Rigid colliders are not hit.
 */
export function raycast(
  world: SoftWorld,
  origin: Vector,
  direction: Vector,
  options: RaycastOptions = {},
): RayHit | undefined {
  checkVector(origin, "origin");
  checkVector(direction, "direction");
  if (dot(direction, direction) === 0) throw new RangeError("direction is all zeros. Give the ray a direction.");
  const { maxDistance = Infinity, filter } = options;
  if (maxDistance !== Infinity) checkNumber(maxDistance, "maxDistance");
  const { solver, bodies } = engineOf(world);
  let nearest: RayHit | undefined;
  for (const { id, enabled } of solver.bodies) {
    const body = bodies[id];
    if (!body || !enabled || (filter && !filter(id))) continue;
    nearest = castAt(body, origin, unit(direction), nearest?.distance ?? maxDistance) ?? nearest;
  }
  return nearest;
}
