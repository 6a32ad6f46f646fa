import type * as Rapier from "@dimforge/rapier3d-compat";
import { RigidParty } from "@pliant/contact";
import { type ContactAccess, contactAccess, type Entity, type SoftWorld } from "@pliant/ecs";
import { addComponent, addEntity, observe, onAdd, onRemove, removeEntity } from "bitecs";
import { BodyMirror } from "./body-mirror.ts";
import { ColliderMirror } from "./collider-mirror.ts";
import { createDescribed } from "./described-bodies.ts";
import { asRotation, asVector, type RapierModule, readPose, slotOf, update } from "./rapier.ts";
import { RigidConstraints } from "./rigid-constraints.ts";

/** With more colliders than this, those far from any soft body have their sizes and settings read in turns. */
const READ_IN_FULL = 64;

/** What the plugin adds to `world.components`. Each is a bitECS component, indexed by entity. */
export interface RapierComponents {
  /** On each entity that `entityOf` has given for a body, or `addRigidBody` has made. */
  readonly RapierBody: Rapier.RigidBody[];
  /** Every collider has an entity with this from its first step on. */
  readonly RapierCollider: Rapier.Collider[];
}

/** Keeps one Rapier world and one soft world in step. */
export class Bridge {
  readonly rigid: Rapier.World;
  readonly bodies = new Map<Rapier.RigidBody, BodyMirror>();
  readonly colliders = new Map<Rapier.Collider, ColliderMirror>();
  readonly rapier: RapierModule;
  readonly world: SoftWorld;
  readonly components: RapierComponents;
  readonly constraints: RigidConstraints;
  /** Each body entity's `Pose` as the plugin last left it. */
  readonly poses = new Map<Entity, Float64Array>();
  /** The soft world's gravity as the last step found it. */
  readonly gravity: Float64Array;
  steps = 0;
  /** Set while a snapshot brings back `Rigid` entities, whose bodies come with Rapier's own state. */
  restoring = false;
  readonly #access: ContactAccess;
  readonly #ground: RigidParty;
  readonly #unsubscribers: (() => void)[];
  #dt = 0;
  #wasEmpty = false;

  constructor(rapier: RapierModule, rigid: Rapier.World, world: SoftWorld, components: RapierComponents) {
    this.rapier = rapier;
    this.rigid = rigid;
    this.world = world;
    this.components = components;
    this.#access = contactAccess(world);
    this.#ground = new RigidParty(this.#access.solver.kernels.heap);
    this.constraints = new RigidConstraints(rapier, rigid, this.#access.solver, this.#ground, (body) =>
      this.#mirrorBody(body),
    );
    this.#access.beforeSolve.push(() => this.constraints.mirror(this.bodies, this.#dt));
    this.gravity = world.gravity.slice();
    const { Rigid, Pose } = world.components;
    this.#unsubscribers = [
      observe(world, onAdd(Rigid), (entity) => {
        if (!this.restoring) this.#adopt(createDescribed(rapier, rigid, Rigid[entity], Pose[entity]), entity);
      }),
      observe(world, onRemove(components.RapierBody), (entity) => this.#forgetBody(entity)),
      observe(world, onRemove(components.RapierCollider), (entity) => this.#forgetCollider(entity)),
    ];
  }

  entityOf(object: Rapier.RigidBody | Rapier.Collider): Entity {
    if (typeof object?.isValid !== "function")
      throw new TypeError("entityOf takes a Rapier body or collider, not its handle or its description.");
    const known =
      "numColliders" in object ? this.rigid.getRigidBody(object.handle) : this.rigid.getCollider(object.handle);
    if (known !== object || !object.isValid())
      throw new RangeError(`Rapier's object ${slotOf(object.handle)} has been removed, or belongs to another world.`);
    if (!("numColliders" in object)) return this.mirrorCollider(object).entity;
    const entity = this.#mirrorBody(object).entity ?? this.nameBody(object, addEntity(this.world));
    this.#takePose(entity);
    this.#showPose(entity);
    return entity;
  }

  checkAlive(): void {
    if (!this.rigid.colliders)
      throw new Error("The Rapier world has been freed. Call disposeWorld first, and step no more.");
  }

  /** Takes up at once what the next step would: colliders and bodies that are gone, and shapes that have changed. */
  catchUp(): void {
    for (const mirror of this.colliders.values()) {
      if (mirror.source.isValid()) mirror.readShape(true);
      else removeEntity(this.world, mirror.entity);
    }
    this.bodies.forEach(this.#dropBodyIfGone);
  }

  /** Copies Rapier's state into the contact solver. */
  read(dt: number): void {
    const { rigid } = this;
    this.checkAlive();
    this.steps++;
    this.#dt = dt;
    rigid.timestep = dt;
    if (update(this.gravity, this.world.gravity)) rigid.gravity = { ...asVector(this.gravity) };
    this.bodies.forEach(this.#readBody);
    rigid.forEachCollider(this.#readCollider);
    if (this.colliders.size !== rigid.colliders.len()) this.colliders.forEach(this.#dropIfGone);
    if (this.bodies.size > 0) this.bodies.forEach(this.#dropBodyIfGone);
  }

  /** Hands Rapier the soft bodies' forces, and steps it. */
  step(eventQueue?: Rapier.EventQueue, hooks?: Rapier.PhysicsHooks): void {
    // Rapier spends time and garbage even on a world with nothing in it. One step is left to take up the last removal.
    const empty = this.colliders.size === 0 && this.rigid.bodies.len() === 0;
    if (empty && this.#wasEmpty) return;
    this.#wasEmpty = empty;
    this.constraints.shareOut();
    this.bodies.forEach(this.#pushBody);
    this.rigid.step(eventQueue, hooks);
    this.bodies.forEach(this.#restoreBody);
  }

  dispose(): void {
    for (const { entity } of [...this.colliders.values(), ...this.bodies.values()])
      if (entity !== undefined) removeEntity(this.world, entity);
    for (const unsubscribe of this.#unsubscribers) unsubscribe();
    for (const { party } of this.bodies.values()) party.dispose();
    this.bodies.clear();
    this.#ground.dispose();
  }

  readonly #readBody = (mirror: BodyMirror): void => {
    if (!mirror.body.isValid()) return;
    if (mirror.entity !== undefined) this.#takePose(mirror.entity);
    mirror.read();
  };

  readonly #readCollider = (source: Rapier.Collider): void => {
    const mirror = this.mirrorCollider(source);
    const turns = Math.ceil(this.colliders.size / READ_IN_FULL);
    mirror.seen = this.steps;
    mirror.read(turns === 1 || mirror.near || slotOf(source.handle) % turns === this.steps % turns);
  };

  readonly #dropIfGone = (mirror: ColliderMirror): void => {
    if (mirror.seen !== this.steps) removeEntity(this.world, mirror.entity);
  };

  readonly #dropBodyIfGone = (mirror: BodyMirror): void => {
    if (mirror.body.isValid()) return;
    if (mirror.entity !== undefined) removeEntity(this.world, mirror.entity);
    if (this.bodies.delete(mirror.body)) mirror.party.dispose();
  };

  // A system may have removed the body since it was read.
  readonly #pushBody = (mirror: BodyMirror): void => {
    if (mirror.body.isValid()) mirror.push(this.#dt);
  };

  readonly #restoreBody = (mirror: BodyMirror): void => {
    if (!mirror.body.isValid()) return;
    mirror.restore();
    if (mirror.entity !== undefined) this.#showPose(mirror.entity);
  };

  #mirrorBody(body: Rapier.RigidBody): BodyMirror {
    const known = this.bodies.get(body);
    if (known) return known;
    const mirror = new BodyMirror(this.#access.solver, this.rigid, body);
    this.bodies.set(body, mirror);
    mirror.reweigh();
    return mirror;
  }

  mirrorCollider(source: Rapier.Collider, named?: Entity): ColliderMirror {
    const known = this.colliders.get(source);
    if (known) return known;
    const entity = named ?? addEntity(this.world);
    const parent = source.parent();
    const mirror = new ColliderMirror(
      this.rapier,
      this.#access.solver,
      source,
      entity,
      parent ? this.#mirrorBody(parent) : undefined,
      this.#ground,
    );
    this.colliders.set(source, mirror);
    this.components.RapierCollider[entity] = source;
    addComponent(this.world, entity, this.components.RapierCollider);
    return mirror;
  }

  #adopt(body: Rapier.RigidBody, entity: Entity): void {
    this.nameBody(body, entity);
    this.mirrorCollider(body.collider(0), entity);
    this.#mirrorBody(body).owned = true;
  }

  nameBody(body: Rapier.RigidBody, entity: Entity): Entity {
    const { Pose } = this.world.components;
    const mirror = this.#mirrorBody(body);
    mirror.entity = entity;
    this.#access.rigidParties.set(entity, mirror.party);
    Pose[entity] ??= new Float64Array(7);
    this.components.RapierBody[entity] = body;
    this.poses.set(entity, new Float64Array(7));
    this.#showPose(entity);
    addComponent(this.world, entity, Pose);
    addComponent(this.world, entity, this.components.RapierBody);
    return entity;
  }

  #showPose(entity: Entity): void {
    const pose = this.world.components.Pose[entity];
    readPose(this.components.RapierBody[entity], pose);
    this.poses.get(entity)?.set(pose);
  }

  /** Hands Rapier a write to a body's `Pose`. */
  #takePose(entity: Entity): void {
    const pose = this.world.components.Pose[entity];
    const body = this.components.RapierBody[entity];
    if (!update(this.poses.get(entity) ?? pose, pose)) return;
    if (!pose.every(Number.isFinite) || !Number.isFinite(asRotation(pose).w)) {
      const error = new RangeError(
        `Pose of entity ${entity} is [${pose.join(", ")}]. The write was undone; write a finite position and a quaternion.`,
      );
      this.#showPose(entity);
      throw error;
    }
    if (body.isKinematic()) {
      body.setNextKinematicTranslation(asVector(pose));
      body.setNextKinematicRotation(asRotation(pose));
    } else {
      body.setTranslation(asVector(pose), true);
      body.setRotation(asRotation(pose), true);
    }
  }

  #forgetBody(entity: Entity): void {
    const body = this.components.RapierBody[entity];
    const mirror = this.bodies.get(body);
    delete this.components.RapierBody[entity];
    this.#access.rigidParties.delete(entity);
    this.poses.delete(entity);
    if (!mirror) return;
    mirror.entity = undefined;
    // The mirror stays until the next step finds the body gone, by when no collider or attachment refers to it.
    if (mirror.owned && this.rigid.bodies && body.isValid()) this.rigid.removeRigidBody(body);
  }

  #forgetCollider(entity: Entity): void {
    const source = this.components.RapierCollider[entity];
    delete this.components.RapierCollider[entity];
    this.colliders.get(source)?.dispose();
    this.colliders.delete(source);
  }
}
