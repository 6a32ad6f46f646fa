import { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Entity, SoftWorld } from "@pliant/ecs";
import type { Follower } from "../frame/stage.ts";
import { areEqual, blendPoses, matrixOf } from "../transforms/poses.ts";
import { setWorldMatrix } from "../transforms/world-matrix.ts";

const pose = new Float64Array(7);
const matrix = new Matrix();

/** Keeps a node on an entity's `Pose`, between its last two steps. */
export class RigidView implements Follower {
  readonly entity: Entity;
  readonly #node: TransformNode;
  readonly #offset: Matrix;
  readonly #live: Float64Array;
  readonly #previous: Float64Array;
  readonly #current: Float64Array;
  /** A write to the `Pose` is a jump for a body that moves by itself, and a motion for any other. */
  readonly #jumps: boolean;
  #stepped = false;

  /** @param offset The node's matrix in the entity's frame. */
  constructor(world: SoftWorld, entity: Entity, node: TransformNode, offset: Matrix) {
    const { Pose, Rigid } = world.components;
    this.entity = entity;
    this.#node = node;
    this.#offset = offset;
    this.#live = Pose[entity];
    this.#previous = this.#live.slice();
    this.#current = this.#live.slice();
    this.#jumps = (Rigid[entity]?.motion ?? (Rigid[entity]?.mass ? "dynamic" : "fixed")) === "dynamic";
    this.place(1);
  }

  // The rigid engine's plugin may write the `Pose` before or after this one's `output`, so it is read only later.
  input(): void {
    if (this.#stepped) this.#current.set(this.#live);
  }

  beforeStep(): void {
    this.#previous.set(this.#jumps ? this.#live : this.#current);
    this.#stepped = true;
  }

  place(blend: number): void {
    if (this.#stepped) this.#current.set(this.#live);
    else if (!areEqual(this.#live, this.#current) && this.#live.every(Number.isFinite)) {
      this.#current.set(this.#live);
      this.#previous.set(this.#live);
    }
    this.#stepped = false;
    matrixOf(blendPoses(this.#previous, this.#current, blend, pose), matrix);
    setWorldMatrix(this.#node, this.#offset.multiplyToRef(matrix, matrix));
  }
}
