// Rapier's own contacts and joints, copied into the soft solve. Without them a crate on the floor would seem free to
// sink, and could bear nothing heavier than itself. Rapier then finds their forces anew, as far as it can.
import type * as Rapier from "@dimforge/rapier3d-compat";
import { type ContactSolver, Coupling, List, type Party, type RigidParty } from "@pliant/contact";
import type { BodyMirror } from "./body-mirror.ts";
import { JointKinds } from "./joint-kinds.ts";
import { mirrorJoint } from "./joint-mirror.ts";
import { mirrorManifold } from "./manifold-mirror.ts";
import { type RapierModule, slotOf } from "./rapier.ts";

/** The most dynamic bodies that are followed from those that soft bodies touch. */
const MOST_BODIES = 64;

/**
 * Rapier's contacts are springs that are tuned to a body's own mass, so a light body that is pressed hard sinks in or is
 * flung out. They are left to answer this acceleration in m/s², and the soft solve's own forces answer the rest.
 */
const MOST_STRAIN = 20;

/** The index of a party's island in the last solve, or -1. */
function islandOf(party: Party): number {
  return party.root === party ? party.island : islandOf(party.root);
}

export class RigidConstraints {
  readonly jointKinds: JointKinds;
  readonly #rapier: RapierModule;
  readonly #world: Rapier.World;
  readonly #solver: ContactSolver;
  readonly #ground: RigidParty;
  readonly #mirrorOf: (body: Rapier.RigidBody) => BodyMirror;
  /** The bodies of this step. */
  readonly #queue = new List<BodyMirror>();
  /** A collider of the body at `#next` in the queue, and then those near it. `#other` is the one being mirrored. */
  readonly #colliders = new List<Rapier.Collider>();
  readonly #joints = new List<Rapier.ImpulseJoint>();
  #next = 0;
  #other = 0;
  #step = 0;
  #dt = 0;
  /** The largest strain in each island, after one for the bodies that are in none. */
  #strains = new Float64Array(0);

  constructor(
    rapier: RapierModule,
    world: Rapier.World,
    solver: ContactSolver,
    ground: RigidParty,
    mirrorOf: (body: Rapier.RigidBody) => BodyMirror,
  ) {
    this.jointKinds = new JointKinds(rapier, world);
    this.#rapier = rapier;
    this.#world = world;
    this.#solver = solver;
    this.#ground = ground;
    this.#mirrorOf = mirrorOf;
  }

  /** Mirrors what holds each body that soft bodies are near, and what holds those in turn. */
  mirror(bodies: Map<Rapier.RigidBody, BodyMirror>, dt: number): void {
    const queue = this.#queue;
    this.#step++;
    this.#dt = dt;
    queue.length = 0;
    bodies.forEach(this.#enqueueIfEngaged);
    for (this.#next = 0; this.#next < queue.length; this.#next++) {
      const own = queue.items[this.#next];
      own.visited = this.#step;
      // It may be in no island in this step, and must not seem to be in its last.
      own.party.root = own.party;
      own.party.island = -1;
      for (let n = 0; n < own.body.numColliders(); n++) this.#mirrorContacts(own.body.collider(n));
      this.#mirrorJoints(own.body);
    }
  }

  /** After the solve, sets each mirrored body's `share`. An island has one, so that its momentum is kept. */
  shareOut(): void {
    const { items, length } = this.#queue;
    if (length === 0) return;
    const islands = 1 + length + this.#solver.bodies.length;
    if (this.#strains.length < islands) this.#strains = new Float64Array(2 * islands);
    const strains = this.#strains.fill(MOST_STRAIN);
    for (let i = 0; i < length; i++) {
      const island = 1 + islandOf(items[i].party);
      strains[island] = Math.max(strains[island], items[i].strain(this.#dt));
    }
    for (let i = 0; i < length; i++) items[i].nextShare = MOST_STRAIN / strains[1 + islandOf(items[i].party)];
    this.#queue.length = 0;
  }

  /** In the order of their handles, so that the solve does not depend on when each was first seen. */
  readonly #enqueueIfEngaged = (mirror: BodyMirror): void => {
    if (!(mirror.party.yields && mirror.party.engaged && mirror.body.isValid())) return;
    const { items } = this.#queue;
    let place = this.#queue.length++;
    for (; place > 0 && slotOf(items[place - 1].body.handle) > slotOf(mirror.body.handle); place--)
      items[place] = items[place - 1];
    items[place] = mirror;
  };

  #mirrorContacts(collider: Rapier.Collider): void {
    const colliders = this.#colliders;
    colliders.length = 0;
    colliders.push(collider);
    this.#world.contactPairsWith(collider, this.#noteCollider);
    for (this.#other = 1; this.#other < colliders.length; this.#other++)
      this.#world.contactPair(collider, colliders.items[this.#other], this.#mirrorManifold);
  }

  readonly #noteCollider = (other: Rapier.Collider | null): void => {
    if (other) this.#colliders.push(other);
  };

  readonly #mirrorManifold = (manifold: Rapier.TempContactManifold, flipped: boolean): void => {
    const other = this.#colliders.items[this.#other];
    const coupling = manifold.numSolverContacts() > 0 && this.#couple(other.parent());
    // Rapier's last impulses were only its share of the whole.
    const time = this.#queue.items[this.#next].share * this.#dt;
    if (coupling) mirrorManifold(this.#rapier, coupling, manifold, this.#colliders.items[0], other, flipped, time);
  };

  #mirrorJoints(body: Rapier.RigidBody): void {
    const joints = this.#joints;
    if (this.#world.impulseJoints.len() === 0) return;
    joints.length = 0;
    this.#world.impulseJoints.forEachJointHandleAttachedToRigidBody(body.handle, this.#noteJoint);
    for (let i = 0; i < joints.length; i++) {
      const joint = joints.items[i];
      const first = this.#mirrorOf(joint.body1());
      const second = this.#mirrorOf(joint.body2());
      const isSecond = second.body === body;
      const coupling = this.#couple(isSecond ? first.body : second.body);
      const locks = this.jointKinds.locksOf(joint);
      if (locks === 0) (isSecond ? second : first).sprung = true;
      if (coupling) mirrorJoint(this.#world, coupling, joint, locks, first.party.pose, second.party.pose, isSecond);
    }
  }

  readonly #noteJoint = (handle: number): void => this.#joints.push(this.#world.getImpulseJoint(handle));

  /** Joins the present body to another, or to the ground. Returns nothing if that one has done so already. */
  #couple(body: Rapier.RigidBody | null): Coupling | undefined {
    const queue = this.#queue;
    const other = body ? this.#mirrorOf(body) : undefined;
    if (other?.visited === this.#step) return undefined;
    let second = other?.party ?? this.#ground;
    if (other?.party.yields && queue.items.lastIndexOf(other, queue.length - 1) < 0) {
      // A body at the end of the chain stands still, rather than being left without its own support.
      if (queue.length >= MOST_BODIES) second = this.#ground;
      else queue.push(other);
    }
    const coupling = new Coupling(second.mover.heap, queue.items[this.#next].party, second);
    coupling.record.mirrored = 1;
    this.#solver.mirrored.push(coupling);
    return coupling;
  }
}
