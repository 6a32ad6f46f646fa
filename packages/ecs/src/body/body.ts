import { type ContactSolver, SoftCollider, wake } from "@pliant/contact";
import type { Material, VolumeMesh } from "@pliant/core-mesh";
import type { IntegratorFactory } from "@pliant/integrators";
import { RealtimeBody, type RestLibrary } from "@pliant/integrators/internal";
import { setVector } from "@pliant/kernels";
import type { Entity, SoftComponents } from "../components.ts";
import { Driver } from "./driver.ts";

/** No coordinate, speed or force above this fits the kernels' float32 squares. */
export const LARGEST = 1e15;

export interface BodySetup {
  readonly mesh: VolumeMesh;
  readonly material?: Material;
  readonly pinned: ArrayLike<number>;
  readonly integrator?: IntegratorFactory;
}

/** A soft body entity's share of the engine. It takes part in steps once `enterBody` has put it in a world. */
export class Body {
  readonly entity: Entity;
  readonly solid: RealtimeBody;
  readonly collider: SoftCollider;
  readonly driver: Driver | undefined;
  readonly forces: Float64Array;
  /** With the regions' present materials. */
  mesh: VolumeMesh;
  material: Material | undefined;
  gravityScale = 1;
  drag = 0;
  #loaded = false;
  #keptForces: Float64Array | undefined;
  readonly #solver: ContactSolver;

  constructor(entity: Entity, library: RestLibrary, solver: ContactSolver, setup: BodySetup, dt: number) {
    this.entity = entity;
    this.mesh = setup.mesh;
    this.material = setup.material;
    this.#solver = solver;
    this.solid = new RealtimeBody(library, setup, dt);
    try {
      this.driver = setup.integrator && new Driver(setup.integrator, this.solid, setup.mesh, setup.material);
      this.collider = new SoftCollider(entity, this.solid);
    } catch (error) {
      this.solid.dispose();
      throw error;
    }
    this.forces = new Float64Array(this.solid.positions.length);
  }

  /** Takes up what was written to `Position` and `Velocity`. A bad write is undone, and thrown. */
  takeWrites(): void {
    const { solid, collider } = this;
    const moved = solid.takeWrites();
    if (Number.isNaN(moved)) {
      const error = this.#badValue("Position", solid.positions) ?? this.#badValue("Velocity", solid.velocities);
      solid.revert();
      throw error;
    }
    if (moved >= 0) wake(collider);
    if (moved > collider.part.record.margin) collider.placed = true;
  }

  /** Remembers the user's load, before systems add to it. */
  keepForces(): void {
    this.#keptForces ??= new Float64Array(this.forces.length);
    this.#keptForces.set(this.forces);
  }

  /** Takes back what systems added in a step that was then given up. A bad load stays dropped. */
  restoreForces(): void {
    const kept = this.#keptForces;
    if (kept && !this.#badValue("Force", kept)) this.forces.set(kept);
    else this.forces.fill(0);
  }

  takeInput({ Position, Velocity, Force }: SoftComponents): void {
    const { forces, solid } = this;
    this.#checkArray("Position", Position, solid.positions);
    this.#checkArray("Velocity", Velocity, solid.velocities);
    this.#checkArray("Force", Force, forces);
    this.takeWrites();
    let total = 0;
    for (let i = 0; i < forces.length; i++) total += Math.abs(forces[i]);
    const error = total < LARGEST ? undefined : this.#badValue("Force", forces);
    if (error || !this.collider.enabled) forces.fill(0);
    if (error) throw error;
    this.#loaded = total > 0;
    if (this.#loaded) wake(this.collider);
  }

  prepare(dt: number, gravity: Float64Array): void {
    const { solid, gravityScale } = this;
    const { record } = solid;
    if (this.drag > 0) {
      // The step adds gravity after this, so a falling body tends to exactly gravity / drag.
      const kept = Math.max(0, 1 - this.drag * dt);
      for (let i = 0; i < solid.velocities.length; i++) solid.velocities[i] *= kept;
      solid.takeWrites();
    }
    solid.prepare(dt);
    setVector(
      record.heap,
      record.gravity,
      gravityScale * gravity[0],
      gravityScale * gravity[1],
      gravityScale * gravity[2],
    );
    if (this.driver) this.driver.step(dt, this.forces);
    else solid.setLoads(this.#loaded ? this.forces : undefined);
  }

  /** Returns why the step failed, if it did. */
  finish(dt: number): string | undefined {
    if (this.#loaded) this.forces.fill(0);
    const reason = this.driver
      ? this.driver.finish(dt)
      : this.solid.finish()
        ? undefined
        : "Its step had no finite result.";
    if (reason) this.#solver.relax(this.collider);
    return reason;
  }

  /** Goes back to the state in which a step that has been given up began. */
  abandonStep(): void {
    this.solid.reload();
    this.#solver.relax(this.collider);
  }

  dispose(): void {
    if (this.#solver.bodies.includes(this.collider)) this.#solver.removeBody(this.collider);
    else this.collider.dispose();
    this.solid.dispose();
  }

  #checkArray(name: string, component: Float64Array[], own: Float64Array): void {
    if (component[this.entity] === own) return;
    component[this.entity] = own;
    throw new TypeError(
      `${name} of entity ${this.entity} was replaced, and is now put back. Write into it: ${name}[entity].set(values).`,
    );
  }

  #badValue(component: string, values: Float64Array): RangeError | undefined {
    const index = values.findIndex((value) => !(Math.abs(value) < LARGEST));
    if (index < 0) return undefined;
    return new RangeError(
      `${component} of entity ${this.entity} holds ${values[index]} at node ${Math.floor(index / 3)}. The write was undone; write only finite numbers below ${LARGEST.toExponential()}.`,
    );
  }
}
