import { fitsRecord, loadRecord, MoverRecord, SurfaceRecord, saveRecord } from "@pliant/kernels";
import type { Party } from "../party.ts";
import { SoftCollider } from "../soft-collider.ts";
import { type Fields, loadFields, saveFields } from "./fields.ts";

/** It has a meaning only for the kernels that wrote it. */
export interface PartyState {
  readonly fields: Fields;
  readonly mover: Int32Array;
  /** A soft body's boundary. */
  readonly part?: { readonly fields: Fields; readonly record: Int32Array };
}

export function saveParty(party: Party): PartyState {
  const part = party instanceof SoftCollider ? party.part : undefined;
  return {
    fields: saveFields(party),
    mover: saveRecord(party.mover),
    part: part && { fields: saveFields(part), record: saveRecord(part.record) },
  };
}

/** Whether `state`, which may be anything, is safe to load. */
export function fitsParty(state: PartyState): boolean {
  return (
    !!state?.fields &&
    fitsRecord(MoverRecord, state.mover) &&
    (!state.part || (!!state.part.fields && fitsRecord(SurfaceRecord, state.part.record)))
  );
}

export function loadParty(party: Party, { fields, mover, part }: PartyState): void {
  loadFields(party, fields);
  loadRecord(party.mover, mover);
  if (!(party instanceof SoftCollider && part)) return;
  loadFields(party.part, part.fields);
  loadRecord(party.part.record, part.record);
}
