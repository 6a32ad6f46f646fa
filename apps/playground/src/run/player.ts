import type { Engine } from "@babylonjs/core/Engines/engine.js";
import { Observable } from "@babylonjs/core/Misc/observable.js";
import { getClock } from "@pliant/babylon";
import { applyMaterials, carryMotion, type Run, startRun } from "./run.ts";
import { DEFAULTS, type Settings } from "./settings.ts";
import type { Subject } from "./subject.ts";

export interface Progress {
  readonly doing: string;
  readonly fraction?: number;
}

const changesMaterial = (a: Settings, b: Settings): boolean =>
  a.material !== b.material || a.stiffness !== b.stiffness || a.law !== b.law;

/** Plays one subject at a time. The next is built beside it, so that a failure leaves it as it was. */
export class Player {
  /** Those of the run that is playing. */
  settings: Settings = DEFAULTS;
  run: Run | undefined;
  readonly onStart = new Observable<Run>();
  /** With nothing, the work has ended, well or badly. */
  readonly onProgress = new Observable<Progress | undefined>();
  readonly onError = new Observable<unknown>();
  readonly #engine: Engine;
  #building: AbortController | undefined;
  /** What is being built, or else what is playing. */
  #subject: (() => Subject | Promise<Subject>) | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
    engine.runRenderLoop(() => this.#render());
  }

  /** Starts something new, with the default settings. */
  open(subject: () => Subject | Promise<Subject>): void {
    this.#build(subject, DEFAULTS, false);
  }

  restart(): void {
    if (this.#subject) this.#build(this.#subject, this.settings, false);
  }

  /** A material changes in place. Any other change builds the subject again, and carries its motion over. */
  change(settings: Settings): void {
    const { run } = this;
    const isSameMesh =
      settings.resolution === this.settings.resolution && settings.integrator === this.settings.integrator;
    if (!run || this.#building || !isSameMesh || run.subject.dependsOnMaterial) {
      if (this.#subject) this.#build(this.#subject, settings, true);
      return;
    }
    try {
      applyMaterials(run, settings);
      this.settings = settings;
    } catch (error) {
      applyMaterials(run, this.settings);
      this.onError.notifyObservers(error);
    }
    this.onProgress.notifyObservers(undefined);
  }

  #render(): void {
    const { run } = this;
    // Meshing has the processor to itself, behind the last picture.
    if (!run || this.#building) return;
    try {
      run.scene.render();
    } catch (error) {
      getClock(run.world).paused = true;
      this.onError.notifyObservers(error);
    }
  }

  async #build(find: () => Subject | Promise<Subject>, settings: Settings, carries: boolean): Promise<void> {
    this.#building?.abort();
    this.#building = new AbortController();
    this.#subject = find;
    const { signal } = this.#building;
    let next: Run | undefined;
    try {
      this.onProgress.notifyObservers({ doing: "Loading" });
      const subject = await find();
      signal.throwIfAborted();
      const onProgress = (fraction: number): void =>
        void this.onProgress.notifyObservers({ doing: "Meshing", fraction });
      next = await startRun(this.#engine, subject, { settings, signal, onProgress });
      if (changesMaterial(settings, DEFAULTS)) applyMaterials(next, settings);
      if (carries && this.run?.subject === subject) carryMotion(this.run, next);
      this.#replace(next, settings);
    } catch (error) {
      if (next !== this.run) next?.scene.dispose();
      if (!signal.aborted) this.onError.notifyObservers(error);
    }
    if (signal.aborted) return;
    const playing = this.run?.subject;
    this.#subject = playing && (() => playing);
    this.#building = undefined;
    this.onProgress.notifyObservers(undefined);
  }

  #replace(next: Run, settings: Settings): void {
    const { camera } = next;
    if (this.run?.subject === next.subject) {
      const { alpha, beta, radius, target } = this.run.camera;
      Object.assign(camera, { alpha, beta, radius }).target.copyFrom(target);
    }
    this.run?.scene.dispose();
    this.run = next;
    this.settings = settings;
    camera.attachControl();
    this.onStart.notifyObservers(next);
  }
}
