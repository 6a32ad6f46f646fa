// One rotation for each node, which turns the rest matrix to the present shape.

import {
  add,
  add3,
  allX,
  allY,
  allZ,
  at,
  cross,
  dot,
  intAt,
  mul,
  put,
  scale,
  sub,
  sumOfThree,
  vector,
} from "../math/vector";
import { forEach } from "../threads/pool";
import { Task } from "../threads/tasks";
import { Body } from "./records";

/** Below this |∇u|², no node has turned far enough to matter. */
const UNTURNED: f32 = 1e-7;
/** How many nodes a thread takes at a time. */
const RUN = 256;

/** The rotation of each node's mean deformation gradient, by the iteration of `polarRotation`, times √trust. */
export function findRotations(body: Body): void {
  body.rotated = body.distortion > UNTURNED ? 1 : 0;
  body.mover.rotations = body.rotated ? body.rotations : 0;
  body.mover.softness = body.rotated ? body.trust : 1;
  if (body.rotated) forEach(Task.Rotate, 0, (body.model.nodeCount + RUN - 1) / RUN, changetype<usize>(body), 3);
}

export function rotateNodes(body: Body, run: i32): void {
  const root = sqrt<f32>(body.trust);
  const model = body.model;
  const stencil = model.stencil;
  const displacement = body.displacement;
  for (let node = RUN * run, last = min(node + RUN, model.nodeCount); node < last; node++) {
    const own = at(displacement, node);
    let x = vector(1, 0, 0);
    let y = vector(0, 1, 0);
    let z = vector(0, 0, 1);
    for (let term = intAt(model.stencilStarts, node), end = intAt(model.stencilStarts, node + 1); term < end; term++) {
      const weight = at(stencil, term);
      const difference = sub(at(displacement, intAt(stencil, 4 * term + 3)), own);
      x = add(x, mul(difference, allX(weight)));
      y = add(y, mul(difference, allY(weight)));
      z = add(z, mul(difference, allZ(weight)));
    }
    let error: f32 = 1;
    for (let n = 0; n < 10 && error > 1e-3; n++) {
      const square: f32 = 3 / (sumOfThree(add3(mul(x, x), mul(y, y), mul(z, z))) + 1e-12);
      const size = sqrt<f32>(square);
      const yz = scale(cross(y, z), 0.5 * square);
      const zx = scale(cross(z, x), 0.5 * square);
      const xy = scale(cross(x, y), 0.5 * square);
      error = 1 - 2 * size * dot(x, yz);
      x = add(scale(x, 0.5 * size), yz);
      y = add(scale(y, 0.5 * size), zx);
      z = add(scale(z, 0.5 * size), xy);
    }
    // A node that is crushed to a line or a point has no rotation of its own.
    const found = error < 0.1;
    put(body.rotations, 3 * node, scale(found ? x : vector(1, 0, 0), root));
    put(body.rotations, 3 * node + 1, scale(found ? y : vector(0, 1, 0), root));
    put(body.rotations, 3 * node + 2, scale(found ? z : vector(0, 0, 1), root));
  }
}
