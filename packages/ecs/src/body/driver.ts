import type { Material, VolumeMesh } from "@pliant/core-mesh";
import type { Integrator, IntegratorFactory, StepReport } from "@pliant/integrators";
import type { RealtimeBody } from "@pliant/integrators/internal";
import { vectorIndex } from "@pliant/kernels";

/**
 * The share of a change in the contact forces that the integrator takes up in each step. Contact knows the body as
 * linear tets, and a body that gives r times as much as those (hexes, springs) is stable only for r < 4 / (3 UPTAKE).
 */
const UPTAKE = 0.25;

/**
 * Moves a body by an integrator other than the real-time one. The integrator steps under the recent contact forces,
 * and contact then corrects the result as an impulse, through the body's rest stiffness.
 */
export class Driver {
  integrator: Integrator;
  report: StepReport = { iterations: 0, converged: true };
  readonly factory: IntegratorFactory;
  /** The contact forces that the integrator steps under, in solver order. */
  readonly contactForces: Float32Array;
  readonly #solid: RealtimeBody;
  readonly #forces: Float64Array;
  #failure: string | undefined;

  constructor(factory: IntegratorFactory, solid: RealtimeBody, mesh: VolumeMesh, material: Material | undefined) {
    this.factory = factory;
    this.#solid = solid;
    this.#forces = new Float64Array(solid.positions.length);
    this.contactForces = new Float32Array(3 * solid.shape.userNodes.length);
    this.integrator = this.create(mesh, material, solid.keeper.model.settings.pinned);
    solid.record.driven = 1;
  }

  /** @param pinned Flags in solver order. */
  create(mesh: VolumeMesh, material: Material | undefined, pinned: Uint8Array): Integrator {
    const integrator = this.factory({
      mesh,
      material,
      pinned: this.#solid.shape.userNodes.filter((_, node) => pinned[node]),
    });
    const { length } = this.#forces;
    if (
      typeof integrator?.step !== "function" ||
      integrator.displacements?.length !== length ||
      integrator.velocities?.length !== length
    ) {
      throw new TypeError(
        `An integrator must have a step function, and displacements and velocities of ${length} numbers each.`,
      );
    }
    return integrator;
  }

  /** Hands the body's state to the integrator. */
  load(): void {
    const { positions, velocities, mesh } = this.#solid;
    for (let i = 0; i < positions.length; i++) this.integrator.displacements[i] = positions[i] - mesh.positions[i];
    this.integrator.velocities.set(velocities);
  }

  /** Steps the integrator, and tells the kernels where it has taken the nodes. */
  step(dt: number, loads: Float64Array): void {
    const { record, mover, positions, mesh, shape, keeper } = this.#solid;
    const { f32 } = record.heap;
    const { displacements, masses } = this.integrator;
    const { userNodes } = shape;
    const forces = this.#forces;
    const contact = this.contactForces;
    for (let node = 0; node < userNodes.length; node++) {
      const mass = masses ? masses[userNodes[node]] : keeper.model.masses[node];
      for (let axis = 0, i = 3 * userNodes[node]; axis < 3; axis++, i++) {
        const own = 3 * node + axis;
        const shared = vectorIndex(mover.force, node) + axis;
        contact[own] = mover.loaded ? contact[own] + UPTAKE * (f32[shared] - contact[own]) : 0;
        f32[shared] = contact[own];
        forces[i] = loads[i] + mass * f32[record.gravity + axis] + contact[own];
      }
    }
    this.load();
    this.#failure = undefined;
    try {
      this.report = this.integrator.step(dt, forces);
      if (!displacements.every(Number.isFinite) || !this.integrator.velocities.every(Number.isFinite)) {
        throw new RangeError("Its integrator gave a value that is not finite.");
      }
    } catch (error) {
      this.#failure = error instanceof Error ? error.message : String(error);
      this.load();
    }
    for (let axis = 0; axis < 3; axis++) {
      let mean = 0;
      for (let node = 0; node < userNodes.length; node++) {
        const i = 3 * userNodes[node] + axis;
        mean +=
          (keeper.model.masses[node] * (mesh.positions[i] + displacements[i] - positions[i])) /
          keeper.model.record.totalMass;
      }
      for (let node = 0; node < userNodes.length; node++) {
        const i = 3 * userNodes[node] + axis;
        f32[vectorIndex(record.goal, node) + axis] = mesh.positions[i] + displacements[i] - positions[i] - mean;
      }
      record[axis === 0 ? "velocityX" : axis === 1 ? "velocityY" : "velocityZ"] = mean / dt;
    }
  }

  /** Adds contact's correction to the integrator's result. Returns why the step failed, if it did. */
  finish(dt: number): string | undefined {
    const solid = this.#solid;
    const { record, mover, positions, velocities, mesh } = solid;
    const { f32 } = record.heap;
    const { userNodes } = solid.shape;
    solid.kernels.functions.finishDrivenStep(record.address);
    let farthest = 0;
    for (let node = 0; node < userNodes.length; node++) {
      for (let axis = 0, i = 3 * userNodes[node]; axis < 3; axis++, i++) {
        const goal = f32[vectorIndex(record.goal, node) + axis];
        const position =
          mesh.positions[i] + this.integrator.displacements[i] + (f32[vectorIndex(mover.reach, node) + axis] - goal);
        farthest = Math.max(farthest, Math.abs(position - positions[i]));
        positions[i] = position;
        velocities[i] = this.integrator.velocities[i] + (f32[vectorIndex(mover.move, node) + axis] - goal) / dt;
      }
    }
    record.speed = farthest / dt;
    if (!this.#failure && !Number.isNaN(solid.takeWrites())) {
      solid.reload();
      return undefined;
    }
    solid.fallBack();
    return this.#failure ?? "Contact gave a value that is not finite.";
  }
}
