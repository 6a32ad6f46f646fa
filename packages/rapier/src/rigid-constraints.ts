// Rapier's own contacts and joints, copied into the soft solve. Without them a crate on the floor would seem free to
// sink, and could bear nothing heavier than itself. Rapier then finds their forces anew, as far as it can.
import type * as Rapier from "@dimforge/rapier3d-compat";
import { type ContactSolver, Coupling, type Party, type RigidParty } from "@pliant/contact";
import { arcTangent, multiplyQuaternions, rotateVector } from "@pliant/linalg";
import type { BodyMirror } from "./body-mirror.ts";
import { type RapierModule, scratch } from "./rapier.ts";

/** The most dynamic bodies that are followed from those that soft bodies touch. */
const MOST_BODIES = 64;
/** The distance in metres between the points by which a joint holds an angle. */
const SPAN = 0.25;

/**
 * Rapier's contacts are springs that are tuned to a body's own mass, so a light body that is pressed hard sinks in or is
 * flung out. They are left to answer this acceleration in m/s², and the soft solve's own forces answer the rest.
 */
const MOST_STRAIN = 20;

const list = ({ x, y, z }: Rapier.Vector): number[] => [x, y, z];
const turned = (rotation: ArrayLike<number>, vector: ArrayLike<number>): number[] => [
  ...rotateVector(rotation, vector, new Float64Array(3)),
];
const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function islandOf(party: Party): Party {
  return party.root === party ? party : islandOf(party.root);
}

export class RigidConstraints {
  readonly #rapier: RapierModule;
  readonly #world: Rapier.World;
  readonly #solver: ContactSolver;
  readonly #ground: RigidParty;
  readonly #mirrorOf: (body: Rapier.RigidBody) => BodyMirror;
  #step = 0;
  #mirrored: BodyMirror[] = [];

  constructor(
    rapier: RapierModule,
    world: Rapier.World,
    solver: ContactSolver,
    ground: RigidParty,
    mirrorOf: (body: Rapier.RigidBody) => BodyMirror,
  ) {
    this.#rapier = rapier;
    this.#world = world;
    this.#solver = solver;
    this.#ground = ground;
    this.#mirrorOf = mirrorOf;
  }

  /** Mirrors what holds each of `queue`, and what holds those in turn. */
  mirror(queue: BodyMirror[], dt: number): void {
    const world = this.#world;
    this.#step++;
    this.#mirrored = queue;
    for (let next = 0; next < queue.length; next++) {
      const own = queue[next];
      own.visited = this.#step;
      const couple = (body: Rapier.RigidBody | null): Coupling | undefined => {
        const other = body ? this.#mirrorOf(body) : undefined;
        if (other?.visited === this.#step) return undefined;
        if (other?.party.yields && !queue.includes(other)) {
          // A body at the end of the chain stands still, rather than being left without its own support.
          if (queue.length >= MOST_BODIES) return this.#couple(own.party, this.#ground);
          queue.push(other);
        }
        return this.#couple(own.party, other?.party ?? this.#ground);
      };
      for (let n = 0; n < own.body.numColliders(); n++) {
        const collider = own.body.collider(n);
        const others: Rapier.Collider[] = [];
        world.contactPairsWith(collider, (other) => other && others.push(other));
        for (const other of others) {
          world.contactPair(collider, other, (manifold, flipped) => {
            const coupling = manifold.numSolverContacts() > 0 ? couple(other.parent()) : undefined;
            if (coupling) mirrorManifold(coupling, manifold, flipped, own.share * dt);
          });
        }
      }
      const handles: number[] = [];
      world.impulseJoints.forEachJointHandleAttachedToRigidBody(own.body.handle, (handle) => handles.push(handle));
      for (const joint of handles.map((handle) => world.getImpulseJoint(handle))) {
        const isSecond = joint.body2() === own.body;
        const coupling = couple(isSecond ? joint.body1() : joint.body2());
        if (coupling) this.#mirrorJoint(coupling, joint, isSecond);
      }
    }
  }

  /** After the solve, sets each mirrored body's `share`. An island has one, so that its momentum is kept. */
  shareOut(dt: number): void {
    if (this.#mirrored.length === 0) return;
    const strains = new Map<Party, number>();
    for (const mirror of this.#mirrored) {
      const island = islandOf(mirror.party);
      strains.set(island, Math.max(strains.get(island) ?? MOST_STRAIN, mirror.strain(dt)));
    }
    for (const mirror of this.#mirrored)
      mirror.nextShare = MOST_STRAIN / (strains.get(islandOf(mirror.party)) ?? MOST_STRAIN);
    this.#mirrored.length = 0;
  }

  #couple(first: RigidParty, second: RigidParty): Coupling {
    const coupling = new Coupling(first.mover.heap, first, second);
    coupling.record.mirrored = 1;
    this.#solver.mirrored.push(coupling);
    return coupling;
  }

  #mirrorJoint(coupling: Coupling, joint: Rapier.ImpulseJoint, isSecond: boolean): void {
    const { JointType } = this.#rapier;
    const frameOf = (body: Rapier.RigidBody, { x, y, z, w }: Rapier.Rotation): Float64Array =>
      multiplyQuaternions(this.#mirrorOf(body).party.pose.subarray(3), [x, y, z, w], new Float64Array(4));
    const { pose } = this.#mirrorOf(joint.body2()).party;
    const anchor = turned(pose.subarray(3), list(joint.anchor2())).map((value, axis) => value + pose[axis]);
    const frame = frameOf(joint.body1(), joint.frameX1());
    const [x, y, z] = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map((axis) => turned(frame, axis));
    const at = (axis: number[]): number[] => anchor.map((value, i) => value + SPAN * axis[i]);
    const type = joint.type();
    if (type === JointType.Prismatic) {
      for (const [point, normal] of [
        [anchor, y],
        [anchor, z],
        [at(x), y],
        [at(x), z],
        [at(y), z],
      ])
        coupling.addRigid("guide", point, normal);
    } else if (type === JointType.Spherical || type === JointType.Revolute || type === JointType.Fixed) {
      coupling.addRigid("tie", anchor, x);
      if (type !== JointType.Spherical) for (const normal of [y, z]) coupling.addRigid("guide", at(x), normal);
      if (type === JointType.Fixed) coupling.addRigid("guide", at(y), z);
    }
    const unit = joint as Rapier.UnitImpulseJoint;
    if ((type !== JointType.Revolute && type !== JointType.Prismatic) || !unit.limitsEnabled()) return;
    const hinged = type === JointType.Revolute;
    const base = this.#mirrorOf(joint.body1()).party.pose;
    const slid = turned(base.subarray(3), list(joint.anchor1())).map(
      (value, axis) => anchor[axis] - value - base[axis],
    );
    const swung = turned(frameOf(joint.body2(), joint.frameX2()), [0, 1, 0]);
    const position = hinged ? arcTangent(dot(swung, z), dot(swung, y)) : dot(slid, x);
    for (const [sign, limit] of [
      [1, unit.limitsMin()],
      [-1, unit.limitsMax()],
    ]) {
      const normal = (hinged ? z : x).map((value) => (isSecond ? sign : -sign) * value);
      coupling.addRigid(
        "touch",
        hinged ? at(y) : anchor,
        normal,
        Math.max(0, sign * (position - limit)) * (hinged ? SPAN : 1),
      );
    }
  }
}

/** @param time The seconds by which Rapier's last impulses are divided for a first guess at the forces. */
function mirrorManifold(
  coupling: Coupling,
  manifold: Rapier.TempContactManifold,
  flipped: boolean,
  time: number,
): void {
  const normal = list(manifold.normal(scratch.vector)).map((value) => (flipped ? value : -value));
  const count = manifold.numSolverContacts();
  let impulse = 0;
  for (let i = 0; i < manifold.numContacts(); i++) impulse += manifold.contactImpulse(i);
  for (let i = 0; i < count; i++) {
    const point = list(manifold.solverContactPoint(i, scratch.vector) ?? scratch.vector);
    coupling.addRigid(
      "touch",
      point,
      normal,
      Math.max(0, manifold.solverContactDist(i)),
      manifold.friction(),
      impulse / (count * time),
    );
  }
}
