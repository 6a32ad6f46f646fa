// Rapier keeps a manifold for as long as its bodies move little, with the distances that it had at first. A crate that
// has come to rest may so seem to hover for ever, and the distances must be found again.
import type * as Rapier from "@dimforge/rapier3d-compat";
import type { Coupling } from "@pliant/contact";
import { rotateVector } from "@pliant/linalg";
import { type RapierModule, readRotation, readVector, scratch } from "./rapier.ts";

const [normal, point, otherPoint, origin] = [0, 1, 2, 3].map(() => new Float64Array(3));
const rotation = new Float64Array(4);

function place(collider: Rapier.Collider, local: Rapier.Vector | null, out: Float64Array): void {
  readVector(local ?? scratch.vector, out);
  readVector(collider.translation(scratch.vector), origin);
  readRotation(collider.rotation(scratch.rotation), rotation);
  rotateVector(rotation, out, out);
  for (let axis = 0; axis < 3; axis++) out[axis] += origin[axis];
}

/** Whether a manifold gives its points on this collider in the frame of a part, which Rapier does not tell. */
function hasParts({ ShapeType }: RapierModule, collider: Rapier.Collider): boolean {
  const type = collider.shapeType();
  return type === ShapeType.Compound || type === ShapeType.Voxels;
}

/** Without the points, all that is known is that the nearest one touches if the manifold bore a force. */
function mirrorRoughly(coupling: Coupling, manifold: Rapier.TempContactManifold, time: number): void {
  const count = manifold.numSolverContacts();
  let impulse = 0;
  let closed = Infinity;
  for (let i = 0; i < manifold.numContacts(); i++) impulse += manifold.contactImpulse(i);
  for (let i = 0; i < count; i++) closed = Math.min(closed, impulse > 0 ? manifold.solverContactDist(i) : 0);
  for (let i = 0; i < count; i++) {
    readVector(manifold.solverContactPoint(i, scratch.vector) ?? scratch.vector, point);
    const gap = Math.max(0, manifold.solverContactDist(i) - Math.max(0, closed));
    coupling.addRigid("touch", point, normal, gap, manifold.friction(), impulse / (count * time));
  }
}

/**
 * @param own The collider of the coupling's first party. It is the manifold's second if `flipped`.
 * @param time The seconds by which Rapier's last impulses are divided for a first guess at the forces.
 */
export function mirrorManifold(
  rapier: RapierModule,
  coupling: Coupling,
  manifold: Rapier.TempContactManifold,
  own: Rapier.Collider,
  other: Rapier.Collider,
  flipped: boolean,
  time: number,
): void {
  readVector(manifold.normal(scratch.vector), normal);
  for (let axis = 0; !flipped && axis < 3; axis++) normal[axis] = -normal[axis];
  if (hasParts(rapier, own) || hasParts(rapier, other)) {
    mirrorRoughly(coupling, manifold, time);
    return;
  }
  for (let i = 0, count = manifold.numContacts(); i < count; i++) {
    place(flipped ? other : own, manifold.localContactPoint1(i, scratch.vector), flipped ? otherPoint : point);
    place(flipped ? own : other, manifold.localContactPoint2(i, scratch.vector), flipped ? point : otherPoint);
    let gap = -own.contactSkin() - other.contactSkin();
    for (let axis = 0; axis < 3; axis++) gap += normal[axis] * (point[axis] - otherPoint[axis]);
    coupling.addRigid("touch", point, normal, Math.max(0, gap), manifold.friction(), manifold.contactImpulse(i) / time);
  }
}
