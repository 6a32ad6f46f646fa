import type * as Rapier from "@dimforge/rapier3d-compat";
import { type ContactSolver, RigidParty } from "@pliant/contact";
import { arcTangent, multiplyQuaternions } from "@pliant/linalg";
import { asVector, readPose, readRotation, readVector, scratch } from "./rapier.ts";

/** Where each column of a symmetric matrix lies in Rapier's list of its upper triangle. */
const COLUMNS = [0, 1, 2, 1, 3, 4, 2, 4, 5];

/** The lever arm in metres by which a spin counts as a speed. */
const ARM = 0.3;
/** In m/s². A force that is learnt a step late would bounce a load of many times the body's own mass ever higher. */
const MOST_UNFORESEEN = 50;

const pose = new Float64Array(7);
const turn = new Float64Array(4);
const back = new Float64Array(4);
const velocity = new Float64Array(3);
const spin = new Float64Array(3);
const load = new Float64Array(3);
const inverseMass = new Float64Array(3);
const gravity = new Float64Array(3);

const length = (v: Float64Array): number => Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);

/** Writes to `spin` the steady spin that turns a pose to `rotation` in `time`, the short way round. */
function findTurn(from: Float64Array, rotation: Float64Array, time: number): void {
  for (let i = 0; i < 4; i++) back[i] = i < 3 ? -from[3 + i] : from[6];
  const change = multiplyQuaternions(rotation, back, back);
  const sine = length(change);
  const rate = sine > 1e-9 ? (2 * arcTangent(change[3] < 0 ? -sine : sine, Math.abs(change[3]))) / (sine * time) : 0;
  for (let axis = 0; axis < 3; axis++) spin[axis] = rate * change[axis];
}

/** A Rapier body as the contact solver sees it. */
export class BodyMirror {
  readonly body: Rapier.RigidBody;
  readonly party: RigidParty;
  /** The entity that stands for it, once one is asked for. */
  entity: number | undefined;
  /** Whether the plugin made it, and so removes it with its entity. */
  owned = false;
  /** The share of its weight that soft bodies bore in the last step. */
  borne = 0;
  /** The share of the forces of its own contacts and joints that Rapier had to find in the last step, and in this. */
  share = 1;
  nextShare = 1;
  /** The last step in which its own contacts were mirrored. */
  visited = -1;
  /** Whether the present step has found it on a joint that the soft solve cannot copy, such as a spring. */
  sprung = false;
  /** The shift and the turn that such joints added in the last step. They are expected to do so again. */
  readonly unforeseen = new Float64Array(6);
  readonly #world: Rapier.World;
  #gravityScale: number | undefined;

  constructor(solver: ContactSolver, world: Rapier.World, body: Rapier.RigidBody) {
    this.#world = world;
    this.body = body;
    this.party = new RigidParty(solver.kernels.heap);
    readPose(body, this.party.pose);
  }

  /** Rapier takes up a collider's new mass only in its next step, which is after the soft solve needs it. */
  reweigh(): void {
    if (this.body.isDynamic()) this.body.recomputeMassPropertiesFromColliders();
    this.read();
  }

  /** Fills the party's mover with the motion that the body would make if no soft body touched it. */
  read(): void {
    const dt = this.#world.timestep;
    const { body, party } = this;
    const { mover } = party;
    const { f32 } = mover.heap;
    party.reset();
    readPose(body, pose);
    party.pose.set(pose);
    const fixed = body.isFixed() || !body.isEnabled();
    party.yields = !fixed && body.isDynamic();
    party.moving = false;
    f32.fill(0, mover.travel, mover.turningZ + 4);
    if (fixed) return;

    readVector(body.worldCom(scratch.vector), load);
    readVector(body.linvel(scratch.vector), velocity);
    readVector(body.angvel(scratch.vector), spin);
    if (party.yields) this.#readDynamic(this.#world, dt);
    else if (body.bodyType() === POSITION_BASED) this.#readNextPose(dt);
    if (!party.yields) this.#setOrigin(body.bodyType() === POSITION_BASED ? pose : load);
    for (let axis = 0; axis < 3; axis++) {
      f32[mover.travel + axis] += dt * velocity[axis] + (party.yields ? this.unforeseen[axis] : 0);
      f32[mover.spin + axis] += dt * spin[axis] + (party.yields ? this.unforeseen[3 + axis] : 0);
    }
    party.speed = length(velocity) + ARM * length(spin);
    party.moving = party.yields ? !body.isSleeping() : party.speed > 0;
  }

  /** After the solve: the acceleration in m/s² with which soft bodies press the body against what else holds it. */
  strain(dt: number): number {
    const { heap, shift, turn } = this.party.mover;
    this.#readResponse();
    const pressed = length(velocity) + ARM * length(spin);
    for (let axis = 0; axis < 3; axis++) {
      velocity[axis] -= heap.f32[shift + axis];
      spin[axis] -= heap.f32[turn + axis];
    }
    return Math.min(pressed, length(velocity) + ARM * length(spin)) / (dt * dt);
  }

  /**
   * Hands Rapier the step's force. Rapier spreads gravity over its substeps but takes an impulse at once, which would
   * leave a resting body with a velocity. So the weight that soft bodies bear is taken off gravity instead.
   */
  push(dt: number): void {
    const { body, party } = this;
    const { mover } = party;
    const { f32 } = mover.heap;
    let sum = this.nextShare;
    for (let axis = 0; axis < 3; axis++)
      sum +=
        f32[mover.netForce + axis] + f32[mover.netTorque + axis] + f32[mover.shift + axis] + f32[mover.turn + axis];
    // A solve that has failed must not take Rapier's world with it, which has no good state to go back to.
    const sound = Number.isFinite(sum);
    if (!sound) party.reset();
    const share = sound ? this.nextShare : 1;
    this.share = share;
    this.nextShare = 1;
    if (party.yields && (party.disturbed || mover.loaded) && body.isSleeping()) body.wakeUp();
    party.disturbed = false;
    if (!party.yields || (!mover.loaded && this.borne === 0 && share === 1)) return;
    const scale = body.gravityScale();
    const mass = body.mass();
    let along = 0;
    let square = 0;
    readVector(this.#world.gravity, gravity);
    for (let axis = 0; axis < 3; axis++) {
      const weight = mass * scale * gravity[axis];
      const force = share * f32[mover.netForce + axis] + ((1 - share) * mass * f32[mover.shift + axis]) / (dt * dt);
      load[axis] = force + this.borne * weight;
      along -= force * weight;
      square += weight * weight;
    }
    body.applyImpulse(asVector(load, 0, dt), false);
    body.applyTorqueImpulse(asVector(f32, mover.netTorque, share * dt), false);
    if (share < 1) {
      readVector(body.angvel(scratch.vector), spin);
      for (let axis = 0; axis < 3; axis++) spin[axis] += ((1 - share) * f32[mover.turn + axis]) / dt;
      body.setAngvel(asVector(spin), false);
    }
    body.setGravityScale(scale * (1 - this.borne), false);
    this.#gravityScale = scale;
    this.borne = square > 0 ? Math.min(Math.max(along / square, 0), 1) : 0;
  }

  /** After Rapier's step. */
  restore(): void {
    if (this.#gravityScale !== undefined) this.body.setGravityScale(this.#gravityScale, false);
    this.#gravityScale = undefined;
    if (this.sprung) this.#learnMotion();
    else if (this.party.moving) this.unforeseen.fill(0);
    this.sprung = false;
    if (this.party.lulled) this.body.sleep();
    this.party.lulled = false;
  }

  /** Adds to `unforeseen` by how much Rapier's step has missed the motion that the soft solve found. */
  #learnMotion(): void {
    const { mover } = this.party;
    const { f32 } = mover.heap;
    readVector(this.body.worldCom(scratch.vector), load);
    readRotation(this.body.rotation(scratch.rotation), turn);
    findTurn(this.party.pose, turn, 1);
    load[0] -= mover.originX;
    load[1] -= mover.originY;
    load[2] -= mover.originZ;
    for (let axis = 0; axis < 3; axis++) {
      this.unforeseen[axis] += load[axis] - f32[mover.travel + axis] - f32[mover.shift + axis];
      this.unforeseen[3 + axis] += spin[axis] - f32[mover.spin + axis] - f32[mover.turn + axis];
    }
    const most = MOST_UNFORESEEN * this.#world.timestep ** 2;
    for (let i = 0; i < 6; i++) {
      const bound = i < 3 ? most : most / ARM;
      this.unforeseen[i] = Math.min(Math.max(this.unforeseen[i], -bound), bound);
    }
  }

  /** Writes how far the soft bodies' forces alone would shift and turn the body, to `velocity` and `spin`. */
  #readResponse(): void {
    const { heap, mobility, turningX, netForce, netTorque } = this.party.mover;
    const { f32 } = heap;
    spin.fill(0);
    for (let axis = 0; axis < 3; axis++) {
      velocity[axis] = f32[mobility + axis] * f32[netForce + axis];
      for (let row = 0; row < 3; row++) spin[row] += f32[turningX + 4 * axis + row] * f32[netTorque + axis];
    }
  }

  #setOrigin(point: Float64Array): void {
    this.party.mover.originX = point[0];
    this.party.mover.originY = point[1];
    this.party.mover.originZ = point[2];
  }

  #readNextPose(dt: number): void {
    readVector(this.body.nextTranslation(scratch.vector), velocity);
    readRotation(this.body.nextRotation(scratch.rotation), turn);
    findTurn(pose, turn, dt);
    for (let axis = 0; axis < 3; axis++) velocity[axis] = (velocity[axis] - pose[axis]) / dt;
  }

  #readDynamic(world: Rapier.World, dt: number): void {
    const { body, borne } = this;
    const { mover } = this.party;
    const { f32 } = mover.heap;
    this.#setOrigin(load);
    // Over n substeps, a steady acceleration a moves a body by (n + 1) / 2n of a dt².
    const steady = (world.numSolverIterations + 1) / (2 * world.numSolverIterations);
    const scale = body.gravityScale() * (steady * (1 - borne) + borne);
    readVector(world.gravity, gravity);
    readVector(body.effectiveInvMass(scratch.vector), inverseMass);
    readVector(body.userForce(scratch.vector), load);
    for (let axis = 0; axis < 3; axis++) {
      f32[mover.mobility + axis] = dt * dt * inverseMass[axis];
      if (inverseMass[axis] > 0)
        f32[mover.travel + axis] = dt * dt * (scale * gravity[axis] + steady * load[axis] * inverseMass[axis]);
    }
    readVector(body.userTorque(scratch.vector), load);
    // Rapier reuses this buffer on its next call, so it is copied now.
    const { elements } = body.effectiveWorldInvInertia();
    for (let i = 0; i < 9; i++) {
      const column = Math.floor(i / 3);
      f32[mover.turningX + 4 * column + (i % 3)] = dt * dt * elements[COLUMNS[i]];
      f32[mover.spin + (i % 3)] += steady * dt * dt * elements[COLUMNS[i]] * load[column];
    }
  }
}

/** Rapier's `RigidBodyType.KinematicPositionBased`. */
const POSITION_BASED = 2;
