import type * as Rapier from "@dimforge/rapier3d-compat";
import { type ContactSolver, FRICTION_RULES, RigidCollider, type RigidParty, type ShapePiece } from "@pliant/contact";
import { multiplyQuaternions, rotateVector } from "@pliant/linalg";
import type { BodyMirror } from "./body-mirror.ts";
import { type RapierModule, readPose, readRotation, readVector, scratch, slotOf, update } from "./rapier.ts";
import { hashOf, piecesOf, readSize } from "./shapes.ts";

/** A moving collider that is further than this many metres from where it was heading has been put there. */
const JUMP = 0.002;
/** A body that rests on something heads this far down in a step, at most, and stays where it is. */
const FALL = 0.02;

const distance = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) + Math.abs(a[2] - b[2]);

const pose = new Float64Array(7);
const offset = new Float64Array(3);
const turn = new Float64Array(4);
const parentTurn = new Float64Array(4);
const size = new Float64Array(4);
const settings = new Float64Array(6);

const hasSleepers = ({ parts }: RigidCollider): boolean =>
  parts.some(({ pairs }) => [...pairs].some(({ body }) => body.sleepers));

/** A Rapier collider as the contact solver sees it. */
export class ColliderMirror {
  readonly source: Rapier.Collider;
  readonly entity: number;
  readonly parent: BodyMirror | undefined;
  collider: RigidCollider | undefined;
  /** The last step in which Rapier still had it. */
  seen = -1;
  /** Of the pieces that `collider` was built from. */
  #hash = 0;
  // As the last step found them.
  wasMoving = false;
  readonly pose = new Float64Array(7);
  readonly heading = new Float64Array(3);
  readonly size = new Float64Array(4);
  readonly settings = new Float64Array(6);
  readonly #rapier: RapierModule;
  readonly #solver: ContactSolver;
  readonly #party: RigidParty;
  #shape: Rapier.Shape | undefined;

  /** @param ground The party of colliders that have no body. */
  constructor(
    rapier: RapierModule,
    solver: ContactSolver,
    source: Rapier.Collider,
    entity: number,
    parent: BodyMirror | undefined,
    ground: RigidParty,
  ) {
    this.#rapier = rapier;
    this.#solver = solver;
    this.source = source;
    this.entity = entity;
    this.parent = parent;
    this.#party = parent?.party ?? ground;
  }

  /** Whether a soft body's bounds met its own in the last step. */
  get near(): boolean {
    const parts = this.collider?.parts ?? [];
    for (let i = 0; i < parts.length; i++) if (parts[i].pairs.size > 0) return true;
    return false;
  }

  get hash(): number {
    return this.#hash;
  }

  /** Takes up a replaced shape, and if `thorough`, a resized one. */
  readShape(thorough: boolean): RigidCollider {
    const { source } = this;
    let reshaped = source.shape !== this.#shape;
    if (thorough || reshaped) {
      readSize(this.#rapier, source, source.shape.type, size);
      reshaped = update(this.size, size) || (reshaped && source.shape.type !== this.#rapier.ShapeType.Voxels);
    }
    const collider = reshaped || !this.collider ? this.#rebuild() : this.collider;
    this.#shape = source.shape;
    return collider;
  }

  /** Takes up a restored shape. It is built again only if it is not the one that `hash` stood for. */
  restoreShape(hash: number): RigidCollider {
    const { source } = this;
    const collider = (hash === this.#hash && this.collider) || this.#rebuild();
    readSize(this.#rapier, source, source.shape.type, this.size);
    this.#shape = source.shape;
    return collider;
  }

  /** Takes up the pose and a replaced shape, and if `thorough`, the sizes and settings too. */
  read(thorough: boolean): void {
    const collider = this.readShape(thorough);
    if (thorough || Number.isNaN(this.settings[0])) this.#readSettings(collider);
    this.#readPose();
    const { moving, mover } = this.#party;
    const { f32 } = mover.heap;
    const stayed = distance(pose, this.pose) < JUMP;
    const shifted = update(this.pose, pose);
    if (!shifted && !moving && !this.wasMoving && !collider.placed && !this.#party.yields) return;
    collider.placed ||=
      shifted && (distance(pose, this.heading) > (stayed ? FALL : JUMP) || !(this.wasMoving || this.#party.yields));
    // Bodies that slept on it may no longer be near it, and the search would not find them.
    if (shifted && collider.placed && hasSleepers(collider)) this.#solver.disturb(collider);
    collider.place(pose);
    this.wasMoving = moving;
    for (let axis = 0; axis < 3; axis++) this.heading[axis] = pose[axis] + f32[mover.travel + axis];
  }

  dispose(): void {
    if (this.collider) this.#solver.removeCollider(this.collider);
    this.collider = undefined;
  }

  #rebuild(): RigidCollider {
    const { source } = this;
    let pieces: ShapePiece[];
    try {
      if (source.softBody() !== null) throw new RangeError("it belongs to one of Rapier's own soft bodies");
      // The cached shape is what the user gave: a hull's is a cloud of points, and setters leave it behind.
      // But Rapier cannot read a polyline back.
      if (source.shape.type !== this.#rapier.ShapeType.Polyline) source.clearShapeCache();
      pieces = piecesOf(this.#rapier, source.shape);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new RangeError(
        `Soft bodies cannot collide with Rapier's collider ${slotOf(source.handle)}: ${reason}. Remove it or give it another shape.`,
        { cause },
      );
    }
    const collider = new RigidCollider(this.#solver.kernels, this.entity, slotOf(source.handle), this.#party, pieces);
    if (this.collider) this.#solver.replaceCollider(this.collider, collider);
    else this.#solver.addCollider(collider);
    this.collider = collider;
    this.#hash = hashOf(pieces);
    this.settings.fill(Number.NaN);
    return collider;
  }

  #readSettings(collider: RigidCollider): void {
    const { source, parent } = this;
    settings[0] = source.friction();
    settings[1] = source.frictionCombineRule();
    settings[2] = source.collisionGroups() >>> 0;
    // Solver groups that take in nothing leave a collider that is detected and does not push.
    settings[3] = Number(source.isSensor() || !(source.solverGroups() & 0xffff) || !(source.solverGroups() >>> 16));
    settings[4] = Number(source.isEnabled() && (parent?.body.isEnabled() ?? true));
    settings[5] = this.#party.yields ? source.density() : 0;
    const reweighed = settings[5] !== this.settings[5];
    if (!update(this.settings, settings)) return;
    if (reweighed && this.#party.yields) parent?.reweigh();
    const sensor = settings[3] !== 0;
    const enabled = settings[4] !== 0;
    if (sensor !== collider.sensor || enabled !== collider.enabled) this.#solver.separateCollider(collider);
    Object.assign(collider, {
      friction: settings[0],
      frictionRule: FRICTION_RULES[settings[1]],
      groups: settings[2],
      sensor,
      enabled,
      placed: true,
    });
    this.#solver.disturb(collider);
  }

  /** Rapier moves a collider after its body only in a step, so its pose is worked out from the body's. */
  #readPose(): void {
    const { source, parent } = this;
    if (!parent) {
      readPose(source, pose);
      return;
    }
    readVector(source.translationWrtParent(scratch.vector) ?? scratch.vector, offset);
    readRotation(source.rotationWrtParent(scratch.rotation) ?? scratch.rotation, turn);
    for (let i = 0; i < 4; i++) parentTurn[i] = parent.party.pose[3 + i];
    rotateVector(parentTurn, offset, offset);
    multiplyQuaternions(parentTurn, turn, turn);
    for (let i = 0; i < 7; i++) pose[i] = i < 3 ? parent.party.pose[i] + offset[i] : turn[i - 3];
  }
}
