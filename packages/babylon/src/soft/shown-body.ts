import { Matrix, Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { type Entity, getCenterOfMass, getRotation, type SoftWorld } from "@pliant/ecs";
import { Holds } from "../attach/holds.ts";
import type { Follower, Stage } from "../frame/stage.ts";
import { areEqual, blendPoses, matrixOf } from "../transforms/poses.ts";

const pose = new Float64Array(7);

/** A soft body between its last two steps. All that draws the body reads it, and joins the stage after it. */
export class ShownBody implements Follower {
  readonly entity: Entity;
  /** The nodes as they are drawn, in world space. */
  readonly nodes: Float64Array;
  /** Counts the changes of `nodes`. */
  version = 0;
  /** The rigid motion that best takes the rest shape to the drawn one. */
  readonly motion = new Matrix();
  readonly holds: Holds;
  readonly #stage: Stage;
  readonly #live: Float64Array;
  readonly #previous: Float64Array;
  readonly #current: Float64Array;
  readonly #next: Float64Array;
  /** The centre of mass and the rotation of each state. */
  readonly #previousPose = new Float64Array(7);
  readonly #currentPose = new Float64Array(7);
  /** Takes the rest shape's centre to the origin. */
  readonly #centering = new Matrix();

  constructor(stage: Stage, entity: Entity) {
    const { world } = stage;
    this.entity = entity;
    this.#stage = stage;
    this.#live = world.components.Position[entity];
    this.#previous = this.#live.slice();
    this.#current = this.#live.slice();
    this.#next = this.#live.slice();
    this.nodes = this.#live.slice();
    this.holds = new Holds(world, entity);
    this.#readPose();
    this.#previousPose.set(this.#currentPose);
    Matrix.TranslationToRef(...restCenterOf(world, entity).negate().asArray(), this.#centering);
    this.place(1);
  }

  beforeStep(): void {
    this.#read();
    this.#forgetPrevious();
  }

  afterStep(): void {
    this.#read();
  }

  place(blend: number): void {
    // A write between steps, such as a teleport, is a jump and is not blended.
    if (this.#read()) this.#forgetPrevious();
    matrixOf(blendPoses(this.#previousPose, this.#currentPose, blend, pose), this.motion);
    this.#centering.multiplyToRef(this.motion, this.motion);
  }

  draw(blend: number): void {
    const [previous, current, next] = [this.#previous, this.#current, this.#next];
    for (let i = 0; i < next.length; i++) next[i] = previous[i] + blend * (current[i] - previous[i]);
    this.holds.catchUp(next);
    if (areEqual(next, this.nodes)) return;
    this.nodes.set(next);
    this.version++;
  }

  dispose(): void {
    this.#stage.shown.delete(this.entity);
  }

  /** Returns whether the body has moved. A write that is not finite is left for the next step to report. */
  #read(): boolean {
    if (areEqual(this.#live, this.#current) || !this.#live.every(Number.isFinite)) return false;
    this.#current.set(this.#live);
    this.#readPose();
    return true;
  }

  #readPose(): void {
    this.#currentPose.set(getCenterOfMass(this.#stage.world, this.entity));
    this.#currentPose.set(getRotation(this.#stage.world, this.entity), 3);
  }

  #forgetPrevious(): void {
    this.#previous.set(this.#current);
    this.#previousPose.set(this.#currentPose);
  }
}

/** The point of the rest shape that the body's rigid motion takes to its centre of mass. Exact unless it is deformed. */
function restCenterOf(world: SoftWorld, body: Entity): Vector3 {
  const { Position, SoftBody } = world.components;
  const { positions, elements } = SoftBody[body].mesh;
  const meanOf = (values: Float64Array): Vector3 =>
    elements
      .reduce((sum, node) => sum.addInPlace(Vector3.FromArray(values, 3 * node)), Vector3.Zero())
      .scaleInPlace(1 / elements.length);
  return Vector3.FromArray(getCenterOfMass(world, body))
    .subtractInPlace(meanOf(Position[body]))
    .applyRotationQuaternionInPlace(Quaternion.FromArray(getRotation(world, body)).invertInPlace())
    .addInPlace(meanOf(positions));
}

export function checkSoftBody(world: SoftWorld, body: Entity): void {
  if (!world.components.SoftBody[body])
    throw new RangeError(`Entity ${body} is not a soft body of this world. It may have been removed.`);
}

export function shownBodyOf(stage: Stage, body: Entity): ShownBody {
  checkSoftBody(stage.world, body);
  const shown = stage.shown.get(body) ?? new ShownBody(stage, body);
  stage.shown.set(body, shown);
  stage.followers.add(shown);
  return shown;
}
