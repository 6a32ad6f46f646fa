// How far around its predicted path a soft body looks for contacts, and when it has left that path.
import { Body } from "../body/records";
import { add, add3, at, dot, least, lengthOf, most, sub, upper } from "../math/vector";
import { rigidResponse } from "../resolve/mover";
import { Form, Surface } from "./surface";

/** The share of its reach by which a node may leave the path that was searched. */
const STRAY: f32 = 0.8;
/** The reach of a body that keeps to its path shrinks by this factor a step, down to this share of its margin. */
const DECAY: f32 = 0.85;
const LEAST_REACH: f32 = 0.2;
/** A body with a larger |∇u|² than this may have inner nodes at its boundary. */
const CRUSHED: f32 = 0.8;

/** Readies the surface of a body whose step has begun. */
export function beginSearch(surface: Surface, body: Body): void {
  surface.crushed = body.distortion > CRUSHED ? 1 : 0;
  surface.reach = most(surface.wantedReach, LEAST_REACH * surface.margin);
  surface.wantedReach = DECAY * surface.reach;
}

/** How far the mover's proposal has taken any point from where the surface last saw it. */
function strayOf(surface: Surface): f32 {
  const mover = surface.mover;
  if (surface.form !== Form.Soft) {
    const extent = lengthOf(surface.endArm) + lengthOf(upper(f32x4.abs(surface.low), f32x4.abs(surface.high)));
    return lengthOf(sub(mover.shift, surface.seenShift)) + extent * lengthOf(sub(mover.turn, surface.seenTurn));
  }
  let largest: f32 = 0;
  for (let node = 0; node < surface.vertexCount; node++) {
    const now = add3(at(mover.start, node), at(mover.reach, node), rigidResponse(mover, at(mover.arms, node)));
    const stray = sub(now, add(at(surface.end, node), surface.seenShift));
    largest = most(largest, dot(stray, stray));
  }
  return sqrt<f32>(largest);
}

/** Whether a surface must be searched again. `soft` is that surface or one that it touches; its reach grows with the stray. */
export function hasStrayed(surface: Surface, soft: Surface): bool {
  const stray = strayOf(surface);
  soft.wantedReach = most(soft.wantedReach, least(3 * stray, soft.margin));
  if (!(stray > STRAY * soft.reach)) return false;
  soft.reach = soft.wantedReach;
  return true;
}
