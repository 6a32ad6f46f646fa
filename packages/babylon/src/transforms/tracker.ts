import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Entity, SoftWorld } from "@pliant/ecs";
import type { Follower } from "../frame/stage.ts";
import { areEqual, blendPoses, poseOf } from "./poses.ts";

/** Keeps an entity's `Pose` on something that the scene moves. */
export class Tracker implements Follower {
  readonly entity: Entity;
  readonly #pose: Float64Array;
  readonly #read: () => Matrix;
  readonly #from: Float64Array;
  readonly #to: Float64Array;
  readonly #next = new Float64Array(7);
  /** Rapier rounds the `Pose`, so a change shows only against a copy of what was written. */
  readonly #written: Float64Array;

  /** @param read Gives the present world matrix. */
  constructor(world: SoftWorld, entity: Entity, read: () => Matrix) {
    this.entity = entity;
    this.#pose = world.components.Pose[entity];
    this.#read = read;
    this.#to = poseOf(read());
    this.#from = this.#to.slice();
    this.#written = this.#to.slice();
  }

  beginFrame(): void {
    this.#from.set(this.#to);
    poseOf(this.#read(), this.#to);
  }

  /** A step ends between two frames, so it takes a pose between theirs. Speeds are then right at any frame rate. */
  input(share: number | undefined): void {
    if (share === undefined) this.beginFrame();
    blendPoses(this.#from, this.#to, share ?? 1, this.#next);
    if (areEqual(this.#next, this.#written)) return;
    this.#written.set(this.#next);
    this.#pose.set(this.#next);
  }
}
