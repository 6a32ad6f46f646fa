// Rapier 0.21 calls ball joints, ropes and springs all generic, and has no getter for the axes that a joint locks.
// They are read from its serialised joints. A joint that is not found there counts as locking nothing.
import type * as Rapier from "@dimforge/rapier3d-compat";
import type { RapierModule } from "./rapier.ts";

/** The low six bits are Rapier's own, for the locked axes. */
export const Locks = { X: 1, Y: 2, Z: 4, Place: 7, TurnX: 8, TurnY: 16, TurnZ: 32, All: 63, Rope: 64 } as const;

function serialise({ World }: RapierModule, { impulseJoints }: Rapier.World): Uint8Array {
  const empty = new World({ x: 0, y: 0, z: 0 });
  const own = empty.impulseJoints;
  empty.impulseJoints = impulseJoints;
  const bytes = empty.takeSnapshot();
  empty.impulseJoints = own;
  empty.free();
  return bytes;
}

/** A joint is stored as its bodies' handles, its two frames, and the masks of its locks, limits, motors and couplings. */
function findLocks(bytes: Uint8Array, joint: Rapier.ImpulseJoint): number {
  const frames = [joint.frameX1(), joint.anchor1(), joint.frameX2(), joint.anchor2()].flatMap((part) => {
    const { x, y, z, w = 0 } = part as Rapier.Rotation;
    return [x, y, z, w];
  });
  const parts = [Float64Array.of(joint.body1().handle, joint.body2().handle), Float32Array.from(frames)];
  const start = parts.flatMap(({ buffer }) => [...new Uint8Array(buffer)]);
  let common: number | undefined;
  for (let at = bytes.indexOf(start[0]); at >= 0; at = bytes.indexOf(start[0], at + 1)) {
    if (start.some((byte, i) => bytes[at + i] !== byte)) continue;
    const [locked, limited, , coupled] = bytes.subarray(at + start.length);
    // Joints with the same bodies and frames cannot be told apart, so only what they share is certain.
    common = (common ?? -1) & (locked | (limited & Locks.X && coupled === Locks.Place ? Locks.Rope : 0));
  }
  return common ?? 0;
}

/** What each joint of a world holds. */
export class JointKinds {
  readonly #rapier: RapierModule;
  readonly #world: Rapier.World;
  #known = new WeakMap<Rapier.ImpulseJoint, number>();

  constructor(rapier: RapierModule, world: Rapier.World) {
    this.#rapier = rapier;
    this.#world = world;
  }

  locksOf(joint: Rapier.ImpulseJoint): number {
    const { JointType } = this.#rapier;
    const type = joint.type();
    if (type === JointType.Fixed) return Locks.All;
    if (type === JointType.Revolute) return Locks.All - Locks.TurnX;
    if (type === JointType.Prismatic) return Locks.All - Locks.X;
    if (!this.#known.has(joint)) this.#known.set(joint, findLocks(serialise(this.#rapier, this.#world), joint));
    return this.#known.get(joint) ?? 0;
  }

  /** After a snapshot is restored, the same object may stand for another joint. */
  forget(): void {
    this.#known = new WeakMap();
  }
}
