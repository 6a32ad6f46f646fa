import type { ContactPair } from "@pliant/contact";
import type { Triple } from "../body/mass-properties.ts";
import type { Entity } from "../components.ts";
import { bodyOf } from "../engine.ts";
import type { SoftWorld } from "../world.ts";

/** A place where something pushes on a soft body. */
export interface Contact {
  /** A soft body, a rigid collider, or the body itself. */
  readonly other: Entity;
  /** In world space. */
  readonly point: [number, number, number];
  /** A unit vector from the other party towards the body. */
  readonly normal: [number, number, number];
  /** On the body in newtons, friction included. */
  readonly force: [number, number, number];
}

function contactsOf(pair: ContactPair, other: Entity, sign: number): Contact[] {
  const { f32 } = pair.record.heap;
  const { originX, originY, originZ } = pair.body.mover;
  const read = (field: number): Triple => [sign * f32[field], sign * f32[field + 1], sign * f32[field + 2]];
  return Array.from({ length: pair.record.count }, (_, index): Contact => {
    const { firstArm, normal, force } = pair.contact(index);
    const point: Triple = [originX + f32[firstArm], originY + f32[firstArm + 1], originZ + f32[firstArm + 2]];
    return { other, point, normal: read(normal), force: read(force) };
  }).filter(({ force }) => force[0] || force[1] || force[2]);
}

/** The contacts that bore a force in the last step. A sleeping body keeps those that it fell asleep with. */
export function getContacts(world: SoftWorld, body: Entity): Contact[] {
  const { pairs, part } = bodyOf(world, body).collider;
  return [
    ...pairs.flatMap((pair) => contactsOf(pair, pair.other.owner.id, 1)),
    ...[...part.pairs].sort((a, b) => a.body.id - b.body.id).flatMap((pair) => contactsOf(pair, pair.body.id, -1)),
  ];
}
