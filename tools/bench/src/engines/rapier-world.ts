import type * as Rapier from "@dimforge/rapier3d-compat";
import { FRICTION, GRAVITY, type Scene } from "../scenes/scene.ts";

type Build<World, Collider> = {
  World: new (gravity: Rapier.Vector) => World;
  ColliderDesc: { cuboid(x: number, y: number, z: number): Collider };
};

interface Description<Self> {
  setTranslation(x: number, y: number, z: number): Self;
  setFriction(friction: number): Self;
}

/** A scene's walls in a world of either of Rapier's builds. */
export function createRigidWorld<
  Collider extends Description<Collider>,
  World extends { createCollider(description: Collider): unknown },
>(rapier: Build<World, Collider>, { walls }: Scene): World {
  const world = new rapier.World({ x: 0, y: -GRAVITY, z: 0 });
  for (const { halfSize, center } of walls) {
    const box = rapier.ColliderDesc.cuboid(...halfSize);
    world.createCollider(box.setTranslation(...center).setFriction(FRICTION));
  }
  return world;
}
