import { type SolverKernels, setVector, Task, WorkList } from "@pliant/kernels";
import type { Attachment } from "./attachment.ts";
import { BroadPhase } from "./broad-phase.ts";
import type { Part, RigidCollider } from "./collider.ts";
import { IslandSolver, ROUNDS } from "./island-solver.ts";
import { type Island, Islands } from "./islands.ts";
import { List } from "./list.ts";
import { NarrowPhase } from "./narrow-phase.ts";
import { ContactPair, type Coupling } from "./pair.ts";
import { type Party, RigidParty } from "./party.ts";
import { lull, wake } from "./sleep.ts";
import { SoftCollider } from "./soft-collider.ts";
import { Touches } from "./touches.ts";

const remove = <Item>(items: Item[], item: Item): unknown => items.splice(items.indexOf(item), 1);

/** Steps soft bodies together with their contacts and attachments: `collide`, then `solve`. */
export class ContactSolver {
  readonly kernels: SolverKernels;
  /** By id. */
  readonly bodies: SoftCollider[] = [];
  readonly colliders: RigidCollider[] = [];
  readonly attachments: Attachment[] = [];
  /** A rigid engine's own contacts and joints near soft bodies. Its plugin adds them before `solve`; `settle` frees them. */
  readonly mirrored = new List<Coupling>();
  /** The bodies that the present step moves, by id. */
  readonly stepping = new List<SoftCollider>();
  /** What has begun or ceased to touch. The reader empties it. */
  readonly touches = new Touches();
  readonly islandSolver: IslandSolver;
  readonly #broadPhase = new BroadPhase();
  readonly #narrowPhase: NarrowPhase;
  readonly #islands = new Islands();
  readonly #unsettled = new List<Island>();
  readonly #beginning: WorkList;
  readonly #couplings = new List<Coupling>();
  readonly #searched = new List<ContactPair>();
  readonly #prepare: (body: SoftCollider) => void;
  #step = 0;
  /** Without an initial value the field can hold the number as it came, so passing it on allocates nothing. */
  #dt!: number;
  #woken = false;

  /** @param prepare Readies a body's kernel record for the step: its `dt`, gravity and loads. */
  constructor(kernels: SolverKernels, prepare: (body: SoftCollider) => void) {
    this.kernels = kernels;
    this.#prepare = prepare;
    this.#beginning = new WorkList(kernels);
    this.#narrowPhase = new NarrowPhase(kernels);
    this.islandSolver = new IslandSolver(kernels);
  }

  addBody(body: SoftCollider): void {
    this.bodies.splice(this.bodies.findLastIndex((other) => other.id < body.id) + 1, 0, body);
    this.#broadPhase.add(body);
  }

  /** Frees the collider too. Remove its attachments first. */
  removeBody(body: SoftCollider): void {
    this.separate(body);
    remove(this.bodies, body);
    this.#broadPhase.remove(body);
    body.dispose();
    if (this.bodies.length > 0) return;
    this.#narrowPhase.shrink();
    this.islandSolver.shrink();
    this.#beginning.shrink();
  }

  /** Ends all of a body's contacts, and wakes what it touched. */
  separate(body: SoftCollider): void {
    wake(body);
    for (const pair of new Set([...body.pairs, ...body.part.pairs])) this.#drop(pair);
    body.mover.loaded = 0;
    body.placed = true;
  }

  /** Forgets the forces on a body that has been put somewhere else, and wakes it. */
  relax(body: SoftCollider): void {
    const ties = this.attachments.filter(({ first, second }) => first === body || second === body);
    for (const coupling of [...body.pairs, ...body.part.pairs, ...ties]) {
      for (let index = 0; index < coupling.record.count; index++)
        setVector(this.kernels.heap, coupling.contact(index).force, 0, 0, 0);
      if (coupling.second instanceof RigidParty) coupling.second.unload();
    }
    body.mover.loaded = 0;
    body.placed = true;
    wake(body);
  }

  addCollider(collider: RigidCollider): void {
    this.colliders.push(collider);
  }

  /** Frees the collider too. */
  removeCollider(collider: RigidCollider): void {
    this.separateCollider(collider);
    remove(this.colliders, collider);
    collider.dispose();
  }

  /** Ends all of a collider's contacts, and wakes what it touched. */
  separateCollider(collider: RigidCollider): void {
    for (const part of collider.parts) for (const pair of [...part.pairs]) this.#drop(pair);
  }

  /** Puts a new shape in an old one's place. Bodies that go on touching it get no events. */
  replaceCollider(old: RigidCollider, collider: RigidCollider): void {
    for (const pair of old.parts.flatMap((part) => [...part.pairs])) {
      if (!pair.touching || collider.parts.length === 0) continue;
      this.pairOf(pair.body, collider.parts[0]).touching = true;
      pair.touching = false;
    }
    collider.sensor = old.sensor;
    this.removeCollider(old);
    this.addCollider(collider);
  }

  /** Wakes the bodies near a collider whose settings have changed. */
  disturb(collider: RigidCollider): void {
    for (const part of collider.parts) for (const pair of part.pairs) wake(pair.body);
  }

  addAttachment(attachment: Attachment): void {
    this.attachments.push(attachment);
    for (const [body, other] of joinsOf(attachment)) body.joined.push(other);
    this.#wakeEnds(attachment);
  }

  /** Frees the attachment too. */
  removeAttachment(attachment: Attachment): void {
    remove(this.attachments, attachment);
    for (const [body, other] of joinsOf(attachment)) remove(body.joined, other);
    this.#wakeEnds(attachment);
    attachment.dispose();
  }

  /** The pair of a body and a part, made if there is none. */
  pairOf(body: SoftCollider, other: Part): ContactPair {
    const { pairs } = body;
    let place = 0;
    while (place < pairs.length && pairs[place].other.rank < other.rank) place++;
    if (place < pairs.length && pairs[place].other === other) return pairs[place];
    const pair = new ContactPair(body, other);
    pairs.splice(place, 0, pair);
    other.pairs.add(pair);
    return pair;
  }

  /** Begins the step of each body that is awake or is woken, and finds the contacts along its proposed motion. */
  collide(dt: number): void {
    this.#dt = dt;
    this.#step++;
    for (let i = 0; i < this.bodies.length; i++) this.bodies[i].stepping = false;
    for (let i = 0; i < this.colliders.length; i++) this.colliders[i].party.engaged = false;
    this.#search();
  }

  /** Solves the step. Each body in `stepping` is then ready to be finished. */
  solve(): void {
    const islands = this.#islands;
    const unsettled = this.#unsettled;
    for (let pass = 0, searched = true; pass < ROUNDS.length; pass++) {
      if (searched) this.#findIslands();
      unsettled.length = 0;
      for (let i = 0; i < islands.length; i++)
        if (pass === 0 || this.#isUnsettled(islands.items[i])) unsettled.push(islands.items[i]);
      this.islandSolver.solve(unsettled, this.#dt, pass);
      searched = pass + 1 < ROUNDS.length && this.#followStrays();
      if (searched) this.#search();
      else if (pass > 0) break;
    }
  }

  /** After the bodies are finished: reports touches, drops the pairs that have parted, and puts islands to sleep. */
  settle(): void {
    for (let i = 0; i < this.stepping.length; i++) {
      const body = this.stepping.items[i];
      body.placed = false;
      for (let n = body.pairs.length - 1; n >= 0; n--) {
        const pair = body.pairs[n];
        if (pair.seen === this.#step) this.touches.update(pair);
        else this.#drop(pair, false);
      }
    }
    for (let i = 0; i < this.colliders.length; i++) this.colliders[i].placed = false;
    for (let i = 0; i < this.#islands.length; i++) lull(this.#islands.items[i], this.#dt);
    while (this.mirrored.length > 0) this.mirrored.items[--this.mirrored.length].dispose();
  }

  readonly #meet = (body: SoftCollider, other: Part): void => {
    const { party, placed } = other.owner;
    const stirs = party instanceof SoftCollider ? party.stepping : placed || (party as RigidParty).moving;
    if (!body.stepping && !stirs) return;
    this.#rouse(body);
    this.#rouse(party);
    const pair = this.pairOf(body, other);
    if (pair.seen === this.#step) return;
    if (body.placed || placed) pair.record.suspect = 1;
    pair.seen = this.#step;
    pair.searched = false;
  };

  #rouse(party: Party): void {
    if (party instanceof RigidParty) party.engaged = true;
    if (!(party instanceof SoftCollider) || !party.sleepers) return;
    wake(party);
    this.#woken = true;
  }

  #wakeEnds({ first, second }: Attachment): void {
    wake(first);
    if (second instanceof SoftCollider) wake(second);
    else second.disturbed = true;
  }

  #search(): void {
    do {
      this.#woken = false;
      this.#beginAwake();
      for (let i = 0; i < this.attachments.length; i++) {
        const { first, second } = this.attachments[i];
        if (!isLive(this.attachments[i])) continue;
        if (!first.stepping && !(second instanceof SoftCollider ? second.stepping : second.moving)) continue;
        this.#rouse(first);
        this.#rouse(second);
      }
      this.#broadPhase.search(this.colliders, this.#meet);
    } while (this.#woken);

    const searched = this.#searched;
    searched.length = 0;
    for (let i = 0; i < this.stepping.length; i++) {
      const { pairs, part } = this.stepping.items[i];
      for (let n = 0; n < pairs.length; n++) {
        const pair = pairs[n];
        const rigidAndStill = pair.searched && !pair.second.yields;
        if (pair.seen !== this.#step || (pair.searched && !part.fresh && (rigidAndStill || !pair.other.fresh)))
          continue;
        pair.held = pair.searched && pair.record.touching ? pair.record.count : 0;
        pair.searched = true;
        pair.first.settled = false;
        searched.push(pair);
      }
    }
    this.#narrowPhase.detect(searched, this.#dt);
    for (let i = 0; i < searched.length; i++) searched.items[i].other.fresh = false;
    for (let i = 0; i < this.stepping.length; i++) this.stepping.items[i].part.fresh = false;
  }

  #beginAwake(): void {
    const { stepping } = this;
    stepping.length = 0;
    this.#beginning.open(this.bodies.length);
    for (let i = 0; i < this.bodies.length; i++) {
      const body = this.bodies[i];
      if (!body.enabled || body.sleepers) continue;
      stepping.push(body);
      if (body.stepping) continue;
      this.#prepare(body);
      this.#beginning.push(body.solid.record.address);
    }
    this.#beginning.run(Task.Begin);
    for (let i = 0; i < stepping.length; i++) {
      const body = stepping.items[i];
      if (body.stepping) continue;
      body.stepping = true;
      body.settled = false;
      this.kernels.functions.beginSearch(body.part.record.address, body.solid.record.address);
      body.part.follow(this.kernels);
    }
  }

  #findIslands(): void {
    const couplings = this.#couplings;
    couplings.length = 0;
    for (let i = 0; i < this.mirrored.length; i++) couplings.push(this.mirrored.items[i]);
    for (let i = 0; i < this.stepping.length; i++) {
      const { pairs } = this.stepping.items[i];
      for (let n = 0; n < pairs.length; n++)
        if (pairs[n].seen === this.#step && !pairs[n].record.sensor) couplings.push(pairs[n]);
    }
    for (let i = 0; i < this.attachments.length; i++) {
      const attachment = this.attachments[i];
      if (!isLive(attachment) || !attachment.first.stepping) continue;
      attachment.update(this.#dt);
      couplings.push(attachment);
    }
    this.#islands.find(this.stepping, couplings);
  }

  #isUnsettled({ parties }: Island): boolean {
    for (let i = 0; i < parties.length; i++) if (!parties.items[i].settled) return true;
    return false;
  }

  /** Takes up the new motion of each surface that has left the path along which it was searched. */
  #followStrays(): boolean {
    let strayed = false;
    for (let i = 0; i < this.stepping.length; i++) {
      const { part, pairs } = this.stepping.items[i];
      strayed = this.#followStray(part, part) || strayed;
      for (let n = 0; n < pairs.length; n++) {
        const { second, other } = pairs[n];
        if (second instanceof RigidParty && second.yields) strayed = this.#followStray(other, part) || strayed;
      }
    }
    return strayed;
  }

  #followStray(part: Part, soft: Part): boolean {
    if (!this.kernels.functions.hasStrayed(part.record.address, soft.record.address)) return false;
    part.follow(this.kernels);
    return true;
  }

  #drop(pair: ContactPair, wakes = true): void {
    this.touches.set(pair, false);
    remove(pair.body.pairs, pair);
    pair.other.pairs.delete(pair);
    pair.dispose();
    if (!wakes) return;
    wake(pair.body);
    if (pair.second instanceof SoftCollider) wake(pair.second);
    else (pair.second as RigidParty).disturbed = true;
  }
}

/** Each soft end of a rigid attachment between two parties, with the other end. */
function joinsOf({ first, second, strength }: Attachment): [SoftCollider, Party][] {
  if (strength.stiffness !== undefined || first === second) return [];
  const joins: [SoftCollider, Party][] = [[first, second]];
  if (second instanceof SoftCollider) joins.push([second, first]);
  return joins;
}

function isLive({ first, second }: Attachment): boolean {
  return first.enabled && (!(second instanceof SoftCollider) || second.enabled);
}
