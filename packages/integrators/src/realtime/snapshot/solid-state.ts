// What a real-time body carries from one step to the next, beside its positions and velocities.
import { checkMaterial, type ElementMaterials, elementMaterials } from "@pliant/core-mesh";
import { BodyRecord, fitsRecord, loadRecord, saveRecord } from "@pliant/kernels";
import type { IntegratorSetup } from "../../integrator.ts";
import { LASTING_ARRAYS } from "../body-memory.ts";
import type { KeeperState } from "../model-keeper.ts";
import { asTets, type RealtimeBody } from "../realtime-body.ts";
import { complete, type RestLibrary } from "../rest-library.ts";
import { type RestModel, sameSettings } from "../rest-model.ts";
import { sameNumbers } from "../shared.ts";

/** Far more slices of work than any factor that fits in memory takes. */
const MOST_WORK = 1e6;

/** It has a meaning only for the kernels that wrote it. The mover is left to contact. */
export interface SolidState {
  /** The user's index of each solver node. */
  readonly order: Uint32Array;
  readonly stepped: boolean;
  readonly model: ElementMaterials & { readonly stiffness: number; readonly dt: number };
  /** The keeper's own factor on the model's moduli. */
  readonly stiffness: number;
  /** The materials that it is easing to, and the model that it is building for them. */
  readonly wanted?: ElementMaterials;
  readonly pending?: { readonly stiffness: number; readonly dt: number; readonly workDone: number };
  readonly record: Int32Array;
  readonly arrays: Int32Array;
  /** The state that the kernels have, where writes have not been taken up yet. */
  readonly last?: { readonly positions: Float64Array; readonly velocities: Float64Array };
}

function lastingArrays({ record, mover }: RealtimeBody): Int32Array {
  const start = record.displacement >>> 2;
  return record.heap.i32.subarray(start, start + 4 * LASTING_ARRAYS * mover.nodeCount);
}

function lastState(body: RealtimeBody): SolidState["last"] {
  const [positions, velocities] = [body.positions.slice(), body.velocities.slice()];
  body.revert();
  const written = !sameNumbers(positions, body.positions) || !sameNumbers(velocities, body.velocities);
  const last = written ? { positions: body.positions.slice(), velocities: body.velocities.slice() } : undefined;
  body.positions.set(positions);
  body.velocities.set(velocities);
  return last;
}

/** The result shares memory with the body, so use it before the body changes. */
export function saveSolid(body: RealtimeBody): SolidState {
  const { settings, wanted, stiffness, pending, workDone } = body.keeper.save();
  const { pinned: _, ...model } = settings;
  return {
    order: body.shape.userNodes,
    stepped: body.stepped,
    model,
    stiffness,
    wanted: wanted.materials === model.materials ? undefined : wanted,
    pending: pending && { stiffness: pending.stiffness, dt: pending.dt, workDone },
    record: saveRecord(body.record),
    arrays: lastingArrays(body),
    last: lastState(body),
  };
}

function fits(body: RealtimeBody, { model, stiffness, wanted, pending, record, arrays, last }: SolidState): boolean {
  const covers = ({ materials, indices }: ElementMaterials): boolean => {
    for (const material of materials) checkMaterial(material);
    return indices.length === body.mesh.elementCount && indices.every((index) => index < materials.length);
  };
  return (
    stiffness > 0 &&
    [model, pending ?? model].every((stage) => stage.stiffness > 0 && stage.dt >= 1e-6 && stage.dt <= 1) &&
    (pending?.workDone ?? 0) < MOST_WORK &&
    covers(model) &&
    (!wanted || covers(wanted)) &&
    fitsRecord(BodyRecord, record) &&
    arrays.length === lastingArrays(body).length &&
    (!last || [last.positions, last.velocities].every(({ length }) => length === body.positions.length))
  );
}

/** A saved state that has been checked against a body, and whose model is ready. The body is as it was until `apply`. */
export class StagedSolid {
  /** Missing if there was none, or if it is in another order of nodes. The body then starts with no history. */
  readonly state: SolidState | undefined;
  readonly model: RestModel;
  readonly #library: RestLibrary;
  readonly #body: RealtimeBody;
  readonly #keeper: KeeperState;

  constructor(library: RestLibrary, body: RealtimeBody, setup: IntegratorSetup, dt: number, saved?: SolidState) {
    const state = saved && sameNumbers(saved.order, body.shape.userNodes) ? saved : undefined;
    if (state && !fits(body, state)) throw new RangeError("the solver's state does not fit its mesh.");
    const pinned = body.pinFlags(setup.pinned ?? [], true, new Uint8Array(body.mover.nodeCount));
    const settings = state?.model ?? { ...elementMaterials(asTets(setup.mesh), setup.material), dt, stiffness: 1 };
    this.model = complete(library.holdModel(body.shape, { ...settings, pinned }));
    this.state = state;
    this.#library = library;
    this.#body = body;
    this.#keeper = {
      settings: this.model.settings,
      wanted: state?.wanted ?? this.model.settings,
      stiffness: state?.stiffness ?? 1,
      workDone: 0,
    };
  }

  apply(positions: Float64Array, velocities: Float64Array): void {
    const body = this.#body;
    const { state } = this;
    body.keeper.restore(this.#keeper);
    body.followKeeper();
    body.positions.set(state?.last?.positions ?? positions);
    body.velocities.set(state?.last?.velocities ?? velocities);
    body.reload();
    this.release();
    if (!state) return;
    body.stepped = state.stepped;
    loadRecord(body.record, state.record);
    lastingArrays(body).set(state.arrays);
    body.positions.set(positions);
    body.velocities.set(velocities);
  }

  /** Builds the next model as far as it had got. Call it once all bodies are applied, since they share models. */
  resume(): void {
    if (!this.state?.pending) return;
    const { settings, wanted } = this.#keeper;
    const { workDone, ...stage } = this.state.pending;
    const pending = { ...settings, materials: wanted.materials, indices: wanted.indices, ...stage };
    // Another body had just finished it, and this one takes it over in its next step and no sooner.
    const built = this.#library.models.find(
      (model) => model.shape === this.model.shape && sameSettings(model.settings, pending),
    );
    this.#body.keeper.restore({ ...this.#keeper, pending, workDone: built ? 0 : workDone });
  }

  /** In place of `apply`. */
  release(): void {
    this.#library.models.release(this.model);
  }
}
