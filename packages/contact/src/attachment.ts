import { type ContactRecord, Kind, vectorIndex } from "@pliant/kernels";
import { rotateVector } from "@pliant/linalg";
import { Coupling } from "./pair.ts";
import type { RigidParty } from "./party.ts";
import { SoftCollider } from "./soft-collider.ts";

/** A point of a soft body: up to four solver nodes with weights that add up to 1. */
export interface MaterialPoint {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** One point of an attachment, and where it is held: at a point of a soft body, or in a rigid party's frame. */
export interface Tie {
  readonly point: MaterialPoint;
  readonly anchor: MaterialPoint | readonly number[];
}

/** For the attachment as a whole. Without a stiffness it is rigid. */
export interface TieStrength {
  /** In N/m. */
  readonly stiffness?: number;
  /** In N s/m. */
  readonly damping?: number;
  /** In N. */
  readonly maxForce?: number;
}

const own = new Float64Array(3);
const other = new Float64Array(3);
const ownArm = new Float64Array(3);
const otherArm = new Float64Array(3);
const turn = new Float64Array(4);

/** Writes where a material point starts the step, and its lever arm where the step is heading. */
function locate(
  { mover }: SoftCollider,
  { nodes, weights }: MaterialPoint,
  start: Float64Array,
  arm: Float64Array,
): void {
  const { f32 } = mover.heap;
  start[0] = mover.originX;
  start[1] = mover.originY;
  start[2] = mover.originZ;
  for (let axis = 0; axis < 3; axis++) {
    arm[axis] = -f32[mover.centre + axis];
    for (let n = 0; n < nodes.length; n++) {
      const offset = weights[n] * f32[vectorIndex(mover.start, nodes[n]) + axis];
      start[axis] += offset;
      arm[axis] += offset + weights[n] * f32[vectorIndex(mover.move, nodes[n]) + axis];
    }
  }
}

/** Writes where a point of a rigid party's frame starts the step, and its lever arm after the party's own turn. */
function locateRigid(
  { mover, pose }: RigidParty,
  local: readonly number[],
  start: Float64Array,
  arm: Float64Array,
): void {
  const { f32 } = mover.heap;
  for (let i = 0; i < 4; i++) turn[i] = pose[3 + i];
  rotateVector(turn, local, start);
  for (let axis = 0; axis < 3; axis++) start[axis] += pose[axis];
  arm[0] = start[0] - mover.originX;
  arm[1] = start[1] - mover.originY;
  arm[2] = start[2] - mover.originZ;
  // The series of the kernel's `turnBy`.
  const square = f32[mover.spin] ** 2 + f32[mover.spin + 1] ** 2 + f32[mover.spin + 2] ** 2;
  for (let axis = 0; axis < 3; axis++) turn[axis] = f32[mover.spin + axis] * (0.5 + square * (1 / 24 + square / 240));
  turn[3] = 1;
  rotateVector(turn, arm, arm);
}

/** Joins points of a soft body to a rigid party or to another soft body. */
export class Attachment extends Coupling {
  declare readonly first: SoftCollider;
  declare readonly second: SoftCollider | RigidParty;
  readonly ties: readonly Tie[];
  readonly strength: TieStrength;
  /** How far a target that has been put in a new place has moved each anchor since the last step. */
  readonly jumps: Float64Array;

  constructor(body: SoftCollider, target: SoftCollider | RigidParty, ties: readonly Tie[], strength: TieStrength) {
    super(body.mover.heap, body, target);
    this.ties = ties;
    this.strength = strength;
    this.jumps = new Float64Array(3 * ties.length);
    this.reserve(ties.length);
    this.record.count = ties.length;
    ties.forEach(({ point, anchor }, index) => {
      const contact = this.contact(index);
      contact.kind = Kind.Tie;
      // Any axes serve.
      this.record.heap.f32[contact.normal] = 1;
      contact.gap = -1;
      contact.limit = (strength.maxForce ?? 0) / ties.length;
      this.#addPoint(contact, point, 1);
      contact.split = contact.slotCount;
      if ("nodes" in anchor) this.#addPoint(contact, anchor, -1);
    });
  }

  /**
   * A spring gives the force -k e₁ - c (e₁ - e₀) / h for stretches e₀ and e₁ at the step's ends. That is a tie
   * e₁ - s (c / h) e₀ + s f = 0 with the slack s = 1 / (k + c / h).
   */
  update(dt: number): void {
    const { first, second, ties, strength } = this;
    const { f32 } = this.record.heap;
    const viscosity = (strength.damping ?? 0) / dt;
    const slack = strength.stiffness === undefined ? 0 : 1 / (strength.stiffness + viscosity);
    for (let index = 0; index < ties.length; index++) {
      const { point, anchor } = ties[index];
      const contact = this.contact(index);
      locate(first, point, own, ownArm);
      if (second instanceof SoftCollider) locate(second, anchor as MaterialPoint, other, otherArm);
      else locateRigid(second, anchor as readonly number[], other, otherArm);
      contact.slack = slack * ties.length;
      for (let axis = 0; axis < 3; axis++) {
        const origin = axis === 0 ? second.mover.originX : axis === 1 ? second.mover.originY : second.mover.originZ;
        const held = second instanceof SoftCollider ? other[axis] : origin + otherArm[axis];
        const coasting = own[axis] - held + f32[first.mover.travel + axis] - f32[second.mover.travel + axis];
        f32[contact.offset + axis] =
          coasting - slack * viscosity * (own[axis] - other[axis] + this.jumps[3 * index + axis]);
        f32[contact.firstArm + axis] = ownArm[axis];
        f32[contact.secondArm + axis] = otherArm[axis];
      }
    }
  }

  #addPoint(contact: ContactRecord, { nodes, weights }: MaterialPoint, sign: number): void {
    for (let n = 0; n < nodes.length; n++) this.addSlot(contact, nodes[n], sign * weights[n]);
  }
}
