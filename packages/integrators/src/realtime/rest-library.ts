import type { TetMesh } from "@pliant/core-mesh";
import { createSolverKernels, type SolverKernels } from "@pliant/kernels";
import { buildModel, type ModelSettings, type RestModel, sameSettings } from "./rest-model.ts";
import { type Outline, outlineOf, RestShape } from "./rest-shape.ts";
import { Shared } from "./shared.ts";

/** The rest data of all bodies in one memory, each piece made once and freed with its last holder. */
export class RestLibrary {
  readonly kernels: SolverKernels;
  readonly shapes = new Shared<RestShape>();
  readonly models = new Shared<RestModel>();
  readonly #outlines = new WeakMap<TetMesh, Outline>();

  constructor(kernels: SolverKernels = createSolverKernels()) {
    this.kernels = kernels;
  }

  holdShape(mesh: TetMesh): RestShape {
    const outline = this.#outlines.get(mesh) ?? outlineOf(mesh);
    this.#outlines.set(mesh, outline);
    return this.shapes.hold(this.shapes.find((shape) => shape.has(outline)) ?? new RestShape(this.kernels, outline));
  }

  /** Stops building as soon as another body has finished the same model. */
  *holdModel(shape: RestShape, settings: ModelSettings): Generator<void, RestModel> {
    const building = buildModel(this.kernels, shape, settings);
    try {
      for (;;) {
        const known = this.models.find((model) => model.shape === shape && sameSettings(model.settings, settings));
        if (known) return this.models.hold(known);
        const { done, value } = building.next();
        if (done) return this.models.hold(value);
        yield;
      }
    } finally {
      abandon(building);
    }
  }
}

export function abandon(work: Generator<void, unknown>): void {
  work.return(undefined);
}

export function complete<Result>(work: Generator<void, Result>): Result {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}
