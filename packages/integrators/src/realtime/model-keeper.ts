import type { ElementMaterials } from "@pliant/core-mesh";
import { lameParameters } from "@pliant/fem-materials";
import { abandon, complete, type RestLibrary } from "./rest-library.ts";
import type { ModelSettings, RestModel } from "./rest-model.ts";
import type { RestShape } from "./rest-shape.ts";

/** The milliseconds' worth of counted work that a step gives to a new factor. */
const WORK_PER_STEP = 2;
/** A change of stiffness goes by this factor a step, and a factor serves over this range of stiffness. */
const EASING = 1.2;
const STAGE = 3;
/** A factor serves steps within this ratio of its own. */
const STEP_RANGE = 1.3;

const within = (value: number, centre: number, ratio: number): number =>
  Math.min(Math.max(value, centre / ratio), centre * ratio);

/** All that a keeper does next depends on. */
export interface KeeperState {
  readonly settings: ModelSettings;
  readonly wanted: ElementMaterials;
  readonly stiffness: number;
  readonly pending?: ModelSettings;
  readonly workDone: number;
}

/** Keeps a body's model up with its material, pins and step. New factors are built a little in each step. */
export class ModelKeeper {
  model: RestModel;
  /** Multiplies the model's moduli. */
  stiffness = 1;
  #wanted: ElementMaterials;
  #pending: { settings: ModelSettings; work: Generator<void, RestModel>; done: number } | undefined;
  readonly #library: RestLibrary;

  constructor(library: RestLibrary, shape: RestShape, settings: ModelSettings) {
    this.#library = library;
    this.model = complete(library.holdModel(shape, settings));
    this.#wanted = this.model.settings;
  }

  /** Whether a change is still under way. */
  get busy(): boolean {
    const { settings } = this.model;
    return (
      this.stiffness !== 1 ||
      settings.stiffness !== 1 ||
      settings.materials !== this.#wanted.materials ||
      !!this.#pending
    );
  }

  easeTo(materials: ElementMaterials): void {
    this.#cancel();
    this.#wanted = materials;
  }

  /** Changes the model at once. */
  change(changes: Partial<ModelSettings>): void {
    const settings = { ...this.model.settings, ...changes };
    const model = complete(this.#library.holdModel(this.model.shape, settings));
    this.#cancel();
    this.#adopt(model, settings);
  }

  /** One step's share of the work. */
  advance(dt: number): void {
    if (!this.#pending && this.stiffness === 1) this.#plan(dt);
    for (let n = 0; n < WORK_PER_STEP; n++) this.#work();
    this.stiffness = within(1, this.stiffness, EASING);
  }

  save(): KeeperState {
    const { materials, indices } = this.#wanted;
    const workDone = this.#pending?.done ?? 0;
    return {
      settings: this.model.settings,
      wanted: { materials, indices },
      stiffness: this.stiffness,
      pending: this.#pending?.settings,
      workDone,
    };
  }

  restore({ settings, wanted, stiffness, pending, workDone }: KeeperState): void {
    this.change(settings);
    this.#wanted = wanted;
    this.stiffness = stiffness;
    if (!pending) return;
    this.#start(pending);
    for (let n = 0; n < workDone; n++) this.#work();
  }

  dispose(): void {
    this.#cancel();
    this.#library.models.release(this.model);
  }

  #plan(dt: number): void {
    const now = this.model.settings;
    if (!this.busy && within(dt, now.dt, STEP_RANGE) === dt) return;
    const { materials, indices } = this.#wanted;
    const target = { ...now, materials, indices, dt, stiffness: 1 };
    const settings = { ...target, stiffness: within(1, this.#shear(now) / this.#shear(target), STAGE) };
    this.#start(settings);
  }

  #start(settings: ModelSettings): void {
    this.#pending = { settings, work: this.#library.holdModel(this.model.shape, settings), done: 0 };
  }

  #work(): void {
    const pending = this.#pending;
    if (!pending) return;
    this.#pending = undefined;
    const { done, value } = pending.work.next();
    if (done) {
      this.stiffness = this.#shear(this.model.settings) / this.#shear(pending.settings);
      this.#adopt(value, pending.settings);
    } else {
      pending.done++;
      this.#pending = pending;
    }
  }

  /** The least shear modulus, which is the one that motion shows. */
  #shear({ materials, stiffness }: ModelSettings): number {
    return stiffness * materials.reduce((least, material) => Math.min(least, lameParameters(material).mu), Infinity);
  }

  #adopt(model: RestModel, settings: ModelSettings): void {
    // A shared model may hold equal materials in another array.
    if (settings.materials === this.#wanted.materials) this.#wanted = model.settings;
    this.#library.models.release(this.model);
    this.model = model;
  }

  #cancel(): void {
    if (this.#pending) abandon(this.#pending.work);
    this.#pending = undefined;
  }
}
