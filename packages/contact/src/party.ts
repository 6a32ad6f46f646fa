import { type Heap, MoverRecord, MoverTail, setVector } from "@pliant/kernels";

/** Anything that contact may push. */
export abstract class Party {
  readonly mover: MoverRecord;
  /** Whether forces move it, so that it joins what it touches into one island. */
  abstract readonly yields: boolean;
  /** The speed of its fastest point in the last step, in m/s. */
  abstract readonly speed: number;
  /** Whether the present step has nothing more to solve for it. */
  settled = false;
  /** For the search for islands. */
  root: Party = this;
  stamp = -1;
  island = -1;

  constructor(mover: MoverRecord) {
    this.mover = mover;
  }
}

/**
 * A rigid body as contact sees it. Its owner fills the mover before each step: the centre of mass, the motion that
 * it would make alone, and its mobility. One that nothing is filled in for stands still.
 */
export class RigidParty extends Party {
  yields = false;
  speed = 0;
  /** Whether it is awake and may move in this step. */
  moving = false;
  /** The body's frame as the step begins: a position and a quaternion. */
  readonly pose = Float64Array.of(0, 0, 0, 0, 0, 0, 1);
  /** Set by a step for the owner to act on and clear: the soft bodies around it fell asleep, or woke or left. */
  lulled = false;
  disturbed = false;
  /** Whether the last search found a soft body near it or tied to it. */
  engaged = false;

  constructor(heap: Heap) {
    super(new MoverRecord(heap, heap.allocate(MoverRecord.size + MoverTail.Bytes)));
  }

  /** Clears the last step's response and forces. */
  reset(): void {
    const { mover } = this;
    setVector(mover.heap, mover.shift, 0, 0, 0);
    setVector(mover.heap, mover.turn, 0, 0, 0);
    mover.width = 0;
    this.unload();
  }

  /** Clears the forces on it. */
  unload(): void {
    const { mover } = this;
    setVector(mover.heap, mover.netForce, 0, 0, 0);
    setVector(mover.heap, mover.netTorque, 0, 0, 0);
    mover.loaded = 0;
  }

  dispose(): void {
    this.mover.heap.free(this.mover.address);
  }
}
