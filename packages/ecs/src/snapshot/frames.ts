// Entities with a `Pose`: targets, hands and rigid bodies.
import { addComponent } from "bitecs";
import type { RigidDescription } from "../components.ts";
import type { SoftWorld } from "../world.ts";
import type { SavedFrame } from "./format.ts";

const stored = new WeakMap<RigidDescription, RigidDescription>();

/** With a shape's lists as typed arrays, which are stored as bytes and not as text. */
export function saveRigid(rigid: RigidDescription | undefined): RigidDescription | undefined {
  if (rigid && !stored.has(rigid)) {
    const fields = Object.entries(rigid.shape).map(([name, value]) => [
      name,
      typeof value === "object" && value ? Float64Array.from(value) : value,
    ]);
    stored.set(rigid, { ...rigid, shape: Object.fromEntries(fields) });
  }
  return rigid && stored.get(rigid);
}

export function saveFrames({ components: { Pose, Rigid } }: SoftWorld): SavedFrame[] {
  return Pose.flatMap((pose, entity) => ({ entity, pose, rigid: saveRigid(Rigid[entity]) }));
}

export function loadFrames(world: SoftWorld, frames: readonly SavedFrame[]): void {
  const { Pose, Rigid } = world.components;
  for (const { entity, pose, rigid } of frames) {
    Pose[entity] ??= new Float64Array(7);
    Pose[entity].set(pose);
    addComponent(world, entity, Pose);
    if (!rigid || Rigid[entity]) continue;
    Rigid[entity] = rigid;
    addComponent(world, entity, Rigid);
  }
}
