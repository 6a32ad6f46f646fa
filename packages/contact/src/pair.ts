import {
  ContactRecord,
  ContactTail,
  type Heap,
  Kind,
  PairRecord,
  PairTerms,
  RememberedRecord,
  SlotRecord,
} from "@pliant/kernels";
import { type Collider, FRICTION_RULES, type Part } from "./collider.ts";
import type { Party } from "./party.ts";
import type { SoftCollider } from "./soft-collider.ts";

const KINDS = { touch: Kind.Touch, tie: Kind.Tie, guide: Kind.Guide };

const SLOT_BYTES = 8;
export const CONTACT_BYTES = ContactRecord.size + ContactTail.Bytes;

/** Contacts between two parties, in the kernels' memory. */
export class Coupling {
  readonly record: PairRecord;
  readonly first: Party;
  readonly second: Party;
  readonly #contact: ContactRecord;
  readonly #slot: SlotRecord;

  constructor(heap: Heap, first: Party, second: Party) {
    this.record = new PairRecord(heap, heap.allocate(PairRecord.size));
    this.record.first = first.mover.address;
    this.record.second = second.mover.address;
    this.first = first;
    this.second = second;
    this.#contact = new ContactRecord(heap, 0);
    this.#slot = new SlotRecord(heap, 0);
  }

  /** A view of one contact, which the next call reuses. */
  contact(index: number): ContactRecord {
    this.#contact.address = this.record.contacts + index * CONTACT_BYTES;
    return this.#contact;
  }

  /** Adds a node to a contact. */
  addSlot(contact: ContactRecord, node: number, weight: number): void {
    this.#slot.address = contact.address + ContactRecord.size + SLOT_BYTES * contact.slotCount++;
    this.#slot.node = node;
    this.#slot.weight = weight;
  }

  /**
   * Adds a contact between two rigid parties at a point in world space.
   *
   * @param normal Towards the first party.
   * @param pressure A first guess at the force along the normal.
   */
  addRigid(
    kind: keyof typeof KINDS,
    point: ArrayLike<number>,
    normal: ArrayLike<number>,
    gap = 0,
    friction = 0,
    pressure = 0,
  ): void {
    const { record } = this;
    if (record.count === record.capacity) this.reserve(2 * record.count + 4);
    const { f32 } = record.heap;
    const contact = this.contact(record.count++);
    contact.kind = KINDS[kind];
    contact.friction = friction;
    for (const [{ mover }, field, sign] of [
      [this.first, contact.firstArm, 1],
      [this.second, contact.secondArm, -1],
    ] as const) {
      const arm = [point[0] - mover.originX, point[1] - mover.originY, point[2] - mover.originZ];
      for (let axis = 0; axis < 3; axis++) {
        const [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
        f32[field + axis] = arm[axis];
        f32[contact.offset + axis] +=
          sign * (f32[mover.travel + axis] + f32[mover.spin + j] * arm[k] - f32[mover.spin + k] * arm[j]);
      }
    }
    for (let axis = 0; axis < 3; axis++) {
      f32[contact.normal + axis] = normal[axis];
      f32[contact.force + axis] = pressure * normal[axis];
      f32[contact.offset + axis] += gap * normal[axis];
    }
  }

  /** Makes room for `count` contacts, and keeps those that there are. */
  reserve(count: number): void {
    const { record } = this;
    const { heap } = record;
    if (count <= record.capacity) return;
    const contacts = heap.allocate(count * CONTACT_BYTES + PairTerms.Bytes);
    heap.u8.copyWithin(
      contacts,
      record.contacts,
      record.contacts + Math.min(record.count, record.capacity) * CONTACT_BYTES,
    );
    heap.free(record.contacts);
    record.contacts = contacts;
    record.terms = contacts + count * CONTACT_BYTES;
    record.capacity = count;
  }

  dispose(): void {
    const { heap, contacts, memory, address } = this.record;
    heap.free(contacts);
    heap.free(memory);
    heap.free(address);
  }
}

function combinedFriction(a: Collider, b: Collider): number {
  const rule = FRICTION_RULES[Math.max(FRICTION_RULES.indexOf(a.frictionRule), FRICTION_RULES.indexOf(b.frictionRule))];
  if (rule === "average") return (a.friction + b.friction) / 2;
  if (rule === "multiply") return a.friction * b.friction;
  return rule === "min" ? Math.min(a.friction, b.friction) : Math.max(a.friction, b.friction);
}

/** A soft body and a surface whose bounds meet its own. */
export class ContactPair extends Coupling {
  readonly body: SoftCollider;
  readonly other: Part;
  /** The last step in which the bounds met. */
  seen = -1;
  /** Whether that step has searched it yet. */
  searched = false;
  /** How many contacts an earlier search of that step found, if they bear a force. */
  held = 0;
  /** Whether it has been reported as touching. */
  touching = false;
  #memoryRoom = 0;

  constructor(body: SoftCollider, other: Part) {
    super(body.mover.heap, body, other.owner.party);
    this.body = body;
    this.other = other;
    this.record.firstSurface = body.part.record.address;
    this.record.secondSurface = other.record.address;
  }

  /** Takes up the colliders' settings, and makes room to remember the present contacts. */
  refresh(): void {
    const { record, body } = this;
    const { owner } = this.other;
    record.friction = combinedFriction(body, owner);
    record.sensor = Number(owner.sensor);
    record.joined = Number(body.joined.includes(owner.party));
    if (this.#memoryRoom > record.count) return;
    const room = 2 ** (32 - Math.clz32(record.count | 7));
    const memory = record.heap.allocate(2 * room * RememberedRecord.size);
    record.heap.free(record.memory);
    record.memory = memory;
    this.#memoryRoom = room;
  }
}
