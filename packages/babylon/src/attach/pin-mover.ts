import type { Entity } from "@pliant/ecs";
import type { Follower, Stage } from "../frame/stage.ts";
import { boundsOf, diagonalOf } from "../surface/vertices.ts";
import { areEqual } from "../transforms/poses.ts";
import { nearestPoint } from "./holds.ts";
import type { Posture } from "./posture.ts";

/** A skeleton that moves a node by this share of the body's size in one step has jumped, as at a cut between animations. */
const JUMP = 0.25;

/** Moves a body's pinned nodes with a skeleton. It starts by giving the whole body that skeleton's pose. */
export class PinMover implements Follower {
  readonly entity: Entity;
  readonly #stage: Stage;
  readonly #posture: Posture;
  readonly #nodes: readonly number[];
  readonly #pinned: readonly number[];
  /** Each other node, and the pinned one nearest to it at rest. */
  readonly #free: readonly { node: number; leader: number }[];
  readonly #size: number;
  /** The skinned nodes in the last frame and in this one. */
  readonly #from: Float64Array;
  readonly #to: Float64Array;
  /** The skinned nodes at the start and at the end of the step. */
  readonly #start: Float64Array;
  readonly #end: Float64Array;
  #dt = 1;

  /** @param nodes All that belong to an element. */
  constructor(stage: Stage, body: Entity, posture: Posture, nodes: readonly number[], pinned: readonly number[]) {
    const { Position, Velocity, SoftBody } = stage.world.components;
    this.entity = body;
    this.#stage = stage;
    this.#posture = posture;
    this.#nodes = nodes;
    this.#pinned = pinned;
    const rest = SoftBody[body].mesh.positions;
    const isPinned = new Set(pinned);
    this.#free = nodes
      .filter((node) => !isPinned.has(node))
      .map((node) => ({ node, leader: nearestPoint(rest, 3 * node, rest, pinned).index }));
    this.#size = diagonalOf(boundsOf(rest));
    Velocity[body].fill(0);
    this.#to = posture.skin(nodes, Position[body]).slice();
    this.#from = this.#to.slice();
    this.#start = this.#to.slice();
    this.#end = this.#to.slice();
  }

  beginFrame(): void {
    this.#from.set(this.#to);
    this.#posture.skin(this.#nodes, this.#to);
  }

  /** A step ends between two frames, so it takes a pose between theirs. Speeds are then right at any frame rate. */
  input(share: number | undefined): void {
    if (share === undefined) this.beginFrame();
    const [from, to, start, end] = [this.#from, this.#to, this.#start, this.#end];
    start.set(end);
    for (let i = 0; i < end.length; i++) end[i] = from[i] + (share ?? 1) * (to[i] - from[i]);
    if (areEqual(start, end, JUMP * this.#size)) return;
    // The free nodes take the new pose too, or they would be flung.
    this.#stage.world.components.Position[this.entity].set(end);
    start.set(end);
  }

  /**
   * A pin that moved alone would start the step with its elements torn, and damping would resist the body's speed. So
   * each free node moves with its nearest pin, by d, and is slowed by d / h: it heads for the same x + h v as before.
   * This comes after `input`, so that the drawn body is blended from where it was. A still skeleton lets it sleep.
   */
  beforeStep(dt: number): void {
    if (areEqual(this.#start, this.#end)) return;
    const positions = this.#stage.world.components.Position[this.entity];
    this.#addShifts(positions, 1);
    for (const node of this.#pinned) for (let i = 3 * node; i < 3 * node + 3; i++) positions[i] = this.#end[i];
    this.#addShifts(this.#stage.world.components.Velocity[this.entity], -1 / dt);
  }

  afterStep(dt: number): void {
    this.#dt = dt;
    if (!areEqual(this.#start, this.#end)) this.#addShifts(this.#stage.world.components.Velocity[this.entity], 1 / dt);
  }

  /** Gives nodes that have been freed the speed that they had as pins. */
  launch(nodes: readonly number[]): void {
    const velocities = this.#stage.world.components.Velocity[this.entity];
    for (const node of nodes)
      for (let i = 3 * node; i < 3 * node + 3; i++) velocities[i] = (this.#end[i] - this.#start[i]) / this.#dt;
  }

  #addShifts(values: Float64Array, factor: number): void {
    for (const { node, leader } of this.#free) {
      for (let axis = 0; axis < 3; axis++)
        values[3 * node + axis] += factor * (this.#end[3 * leader + axis] - this.#start[3 * leader + axis]);
    }
  }
}
