import {
  Attachment,
  type ContactSolver,
  RigidParty,
  type SoftCollider,
  type Tie,
  type TieStrength,
} from "@pliant/contact";
import { rotateVector } from "@pliant/linalg";
import { isPose } from "../checks.ts";
import type { Entity } from "../components.ts";

const rotation = new Float64Array(4);
const point = new Float64Array(3);

/** An attachment entity's share of the engine. */
export class Link {
  readonly entity: Entity;
  readonly body: Entity;
  readonly target: Entity;
  readonly attachment: Attachment;
  readonly #solver: ContactSolver;
  /** The target's `Pose`, where no rigid engine moves it. The link then owns the party that stands for it. */
  readonly #pose: Float64Array | undefined;

  constructor(
    entity: Entity,
    solver: ContactSolver,
    body: SoftCollider,
    target: Entity,
    held: SoftCollider | RigidParty | Float64Array,
    ties: readonly Tie[],
    strength: TieStrength,
  ) {
    this.entity = entity;
    this.body = body.id;
    this.target = target;
    this.#solver = solver;
    this.#pose = held instanceof Float64Array ? held : undefined;
    const party = held instanceof Float64Array ? new RigidParty(solver.kernels.heap) : held;
    if (this.#pose) (party as RigidParty).pose.set(this.#pose);
    this.attachment = new Attachment(body, party, ties, strength);
    solver.addAttachment(this.attachment);
  }

  /** The party that stands for a target which no rigid engine moves. */
  get frame(): RigidParty | undefined {
    return this.#pose && (this.attachment.second as RigidParty);
  }

  /** A bad write to the target's `Pose` is undone, and thrown. */
  checkTarget(): void {
    const pose = this.#pose;
    if (!pose || isPose(pose)) return;
    const error = new RangeError(
      `Pose of entity ${this.target} is [${pose.join(", ")}]. The write was undone; write a finite position and a quaternion.`,
    );
    pose.set((this.attachment.second as RigidParty).pose);
    throw error;
  }

  /** Puts the target where its `Pose` says that the step should end. */
  followTarget(): void {
    const pose = this.#pose;
    if (!pose) return;
    const party = this.attachment.second as RigidParty;
    this.attachment.jumps.fill(0);
    party.moving = false;
    for (let i = 0; i < 7; i++) party.moving ||= pose[i] !== party.pose[i];
    if (!party.moving) return;
    this.#addAnchors(party.pose, -1);
    party.pose.set(pose);
    this.#addAnchors(pose, 1);
  }

  dispose(): void {
    this.#solver.removeAttachment(this.attachment);
    this.frame?.dispose();
  }

  #addAnchors(pose: Float64Array, sign: number): void {
    const { ties, jumps } = this.attachment;
    for (let i = 0; i < 4; i++) rotation[i] = pose[3 + i];
    for (let index = 0; index < ties.length; index++) {
      rotateVector(rotation, ties[index].anchor as readonly number[], point);
      for (let axis = 0; axis < 3; axis++) jumps[3 * index + axis] += sign * (pose[axis] + point[axis]);
    }
  }
}
