import {
  ContactRecord,
  ContactTail,
  fitsRecord,
  type Heap,
  loadRecord,
  PairRecord,
  SlotRecord,
  saveRecord,
} from "@pliant/kernels";
import type { Coupling } from "../pair.ts";

/** A pair or an attachment with its contacts. It has a meaning only for the kernels that wrote it. */
export interface CouplingState {
  readonly record: Int32Array;
  /** A search that runs out of room is run again, which shows in its result. */
  readonly capacity: number;
  /** Each contact's record, and then its slots. */
  readonly contacts: Int32Array;
}

const HEAD = ContactRecord.size / 4;
const STRIDE = HEAD + ContactTail.Slots / 4;
const SLOT_WORDS = SlotRecord.layout.length;

/** Saved words are laid out as in memory, so that the records' own accessors read them. */
const heapOf = (words: Int32Array): Heap => ({ i32: words }) as Heap;

export function saveCoupling(coupling: Coupling): CouplingState {
  const { record } = coupling;
  const contacts = new Int32Array(STRIDE * record.count);
  const saved = new ContactRecord(heapOf(contacts), 0);
  for (let at = 0; at < contacts.length; at += STRIDE) {
    const contact = coupling.contact(at / STRIDE);
    const slots = (contact.address >>> 2) + HEAD;
    saveRecord(contact, contacts, at);
    saved.address = 4 * at;
    saved.slotCount = contact.slotCount;
    contacts.set(record.heap.i32.subarray(slots, slots + SLOT_WORDS * contact.slotCount), at + HEAD);
  }
  return { record: saveRecord(record), capacity: record.capacity, contacts };
}

/** Whether `state`, which may be anything, is safe to load between parties with these numbers of nodes. */
export function fitsCoupling(state: CouplingState, firstNodes: number, secondNodes: number, count?: number): boolean {
  const { record, capacity, contacts } = state;
  if (!(fitsRecord(PairRecord, record) && contacts instanceof Int32Array && Number.isInteger(capacity))) return false;
  const saved = contacts.length / STRIDE;
  if (!Number.isInteger(saved) || saved > capacity || saved !== (count ?? saved)) return false;
  const contact = new ContactRecord(heapOf(contacts), 0);
  const slot = new SlotRecord(heapOf(contacts), 0);
  for (let at = 0; at < contacts.length; at += STRIDE) {
    contact.address = 4 * at;
    const { split, slotCount } = contact;
    if (split < 0 || split > slotCount || HEAD + SLOT_WORDS * slotCount > STRIDE) return false;
    for (let n = 0; n < slotCount; n++) {
      slot.address = 4 * (at + HEAD + SLOT_WORDS * n);
      if (slot.node >>> 0 >= (n < split ? firstNodes : secondNodes)) return false;
    }
  }
  return true;
}

export function loadCoupling(coupling: Coupling, { record, capacity, contacts }: CouplingState): void {
  coupling.reserve(capacity);
  loadRecord(coupling.record, record);
  coupling.record.count = contacts.length / STRIDE;
  const saved = new ContactRecord(heapOf(contacts), 0);
  for (let at = 0; at < contacts.length; at += STRIDE) {
    const contact = coupling.contact(at / STRIDE);
    loadRecord(contact, contacts, at);
    saved.address = 4 * at;
    contact.slotCount = saved.slotCount;
    contact.heap.i32.set(contacts.subarray(at + HEAD, at + STRIDE), (contact.address >>> 2) + HEAD);
  }
}
