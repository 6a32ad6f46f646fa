// Rapier restores a snapshot only as a new world. This moves that into the user's own, so that their references to the
// world, and to the bodies, colliders, joints and controllers that live on, stay good. It has to reach into private
// fields of Rapier 0.21's wrappers, and is the only file that does.
import type * as Rapier from "@dimforge/rapier3d-compat";

const PARTS = [
  "integrationParameters",
  "islands",
  "broadPhase",
  "narrowPhase",
  "bodies",
  "colliders",
  "softBodies",
  "impulseJoints",
  "multibodyJoints",
] as const;

interface Wrapper {
  readonly handle: number;
  rawSet?: object;
}

interface Wrappers {
  get(handle: number): Wrapper | null;
  set(handle: number, wrapper: Wrapper): void;
  forEach(visit: (wrapper: Wrapper) => void): void;
}

/** A part of a world: its data in Rapier's memory, and for a set, the objects that stand for its members. */
interface Part {
  raw: { contains?(): boolean };
  map?: Wrappers;
}

/** Frees `restored`. `polylines` gives the shapes that Rapier cannot read back, by their colliders' handles. */
export function transplant(world: Rapier.World, restored: Rapier.World, polylines: Map<number, Rapier.Shape>): void {
  for (const name of PARTS) {
    const [own, other] = [world[name], restored[name]] as unknown as Part[];
    const { map } = other;
    [own.raw, other.raw] = [other.raw, own.raw];
    if (!map) continue;
    own.map?.forEach((old) => {
      const twin = map.get(old.handle);
      if (twin?.handle !== old.handle || twin.constructor !== old.constructor) return;
      if (old.rawSet) old.rawSet = own.raw;
      map.set(old.handle, old);
    });
    [own.map, other.map] = [map, own.map];
    // Objects that do not live on still point at the old data, which is about to be freed. `isValid` asks this.
    other.raw.contains = () => false;
  }
  restored.free();
  const { bodies, colliders } = world;
  world.impulseJoints.finalizeDeserialization(bodies);
  world.softBodies.finalizeDeserialization(bodies, colliders);
  bodies.finalizeDeserialization(colliders);
  colliders.forEach((collider) => {
    // Rapier's own way gives a collider that has no body the first body as its parent.
    const parent = colliders.raw.coParent(collider.handle);
    Object.assign(collider, {
      colliderSet: colliders,
      _parent: parent === undefined ? null : bodies.get(parent),
      _shape: polylines.get(collider.handle),
    });
  });
}
