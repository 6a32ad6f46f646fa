import type * as Rapier from "@dimforge/rapier3d-compat";

/** What the plugin uses of Rapier's module. Any of its 0.21 builds will do. */
export type RapierModule = Pick<
  typeof Rapier,
  "ColliderDesc" | "Polyline" | "RigidBodyDesc" | "ShapeType" | "JointType" | "World" | "version"
>;

const vector = { x: 0, y: 0, z: 0 };
const rotation = { x: 0, y: 0, z: 0, w: 1 };

/** For Rapier's getters to write into, so that they allocate nothing. */
export const scratch = { vector, rotation };

export function readVector({ x, y, z }: Rapier.Vector, out: Float64Array | Float32Array, at = 0): void {
  out[at] = x;
  out[at + 1] = y;
  out[at + 2] = z;
}

export function readRotation(value: Rapier.Rotation, out: Float64Array, at = 0): void {
  readVector(value, out, at);
  out[at + 3] = value.w;
}

/** Writes a position and a quaternion. */
export function readPose(source: Rapier.RigidBody | Rapier.Collider, out: Float64Array): void {
  readVector(source.translation(vector), out);
  readRotation(source.rotation(rotation), out, 3);
}

/** In the scratch vector. */
export function asVector(values: ArrayLike<number>, at = 0, factor = 1): Rapier.Vector {
  vector.x = factor * values[at];
  vector.y = factor * values[at + 1];
  vector.z = factor * values[at + 2];
  return vector;
}

/** A pose's quaternion at unit length, in the scratch rotation. */
export function asRotation(pose: Float64Array): Rapier.Rotation {
  const factor = 1 / Math.sqrt(pose[3] ** 2 + pose[4] ** 2 + pose[5] ** 2 + pose[6] ** 2);
  rotation.x = factor * pose[3];
  rotation.y = factor * pose[4];
  rotation.z = factor * pose[5];
  rotation.w = factor * pose[6];
  return rotation;
}

/** Copies `values` over `known`, and returns whether any differed. */
export function update(known: Float64Array, values: Float64Array): boolean {
  let changed = false;
  for (let i = 0; i < known.length; i++) {
    changed ||= known[i] !== values[i];
    known[i] = values[i];
  }
  return changed;
}

const handleBits = new Float64Array(1);
const handleWords = new Uint32Array(handleBits.buffer);

/** A handle is a float whose low bits are a slot, which no two live objects share. */
export function slotOf(handle: number): number {
  handleBits[0] = handle;
  return handleWords[0];
}
