// The rigid bodies of a level.
import RAPIER from "@dimforge/rapier3d-compat";
import { addRigidBody, type Entity, type SoftWorld } from "@pliant/ecs";
import { entityOf, rigidBodyOf } from "@pliant/rapier";
import type { Crate, Press, SeeSaw, Terrain } from "../levels/level.ts";
import { PRESS_HEIGHT, pressHeight } from "./presses.ts";
import { DEPTH } from "./tuning.ts";

/** A see-saw's plank, in metres and kg. */
export const PLANK = { thickness: 0.24, depth: 2.2, mass: 700 };
/** How far a see-saw tips either way, in radians. */
const TIP = 0.42;

export function addTerrain(world: SoftWorld, { kind, outline }: Terrain): Entity {
  const positions = outline.flatMap(([x, y]) => [x, y, -DEPTH[kind] / 2, x, y, DEPTH[kind] / 2]);
  return addRigidBody(world, { shape: { kind: "hull", positions }, friction: 0.6 });
}

export function addCrate(world: SoftWorld, { at: [x, y], size, mass }: Crate): Entity {
  const entity = addRigidBody(world, {
    shape: { kind: "box", size: [size, size, size] },
    position: [x, y + size / 2, 0],
    mass,
    friction: 0.1,
  });
  // It stays in the plane of play, but turns freely: Rapier 0.21 gives no friction to a body with both kinds of lock.
  rigidBodyOf(world, entity)?.setEnabledTranslations(true, true, false, false);
  return entity;
}

export function addPress(world: SoftWorld, press: Press): Entity {
  return addRigidBody(world, {
    shape: { kind: "box", size: [press.width, PRESS_HEIGHT, DEPTH.press] },
    position: [press.at[0], pressHeight(press, 0), 0],
    motion: "kinematic",
  });
}

/** Made with Rapier's own interface, for its joint. The plugin finds every body in Rapier's world. */
export function addSeeSaw(world: SoftWorld, rigid: RAPIER.World, { at: [x, y], length, rest }: SeeSaw): Entity {
  const pivot = rigid.createRigidBody(RAPIER.RigidBodyDesc.fixed().setTranslation(x, y, 0));
  const plank = rigid.createRigidBody(
    RAPIER.RigidBodyDesc.dynamic()
      .setTranslation(x, y, 0)
      .setRotation({ x: 0, y: 0, z: Math.sin(rest / 2), w: Math.cos(rest / 2) }),
  );
  const shape = RAPIER.ColliderDesc.cuboid(length / 2, PLANK.thickness / 2, PLANK.depth / 2);
  rigid.createCollider(shape.setMass(PLANK.mass).setFriction(0.8), plank);
  const origin = { x: 0, y: 0, z: 0 };
  const hinge = RAPIER.JointData.revolute(origin, origin, { x: 0, y: 0, z: 1 });
  const joint = rigid.createImpulseJoint(hinge, pivot, plank, true) as RAPIER.RevoluteImpulseJoint;
  joint.setLimits(-TIP, TIP);
  joint.configureMotorModel(RAPIER.MotorModel.ForceBased);
  joint.configureMotorPosition(rest, 3e4, 2e4);
  return entityOf(world, plank);
}
