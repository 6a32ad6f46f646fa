import { addScaledVector } from "@pliant/linalg";
import { checkCount } from "../body/checks.ts";
import {
  checkedIntegrator,
  createDynamics,
  type Dynamics,
  type DynamicsOptions,
  netForce,
  SavedState,
} from "../body/dynamics.ts";
import { Rounding } from "../body/rounding.ts";
import type { Integrator, IntegratorSetup, StepReport } from "../integrator.ts";
import { Stability } from "./stability.ts";

export interface ExplicitOptions extends DynamicsOptions {
  /** A fixed number of substeps to a step, stable or not. Default: as many as stability needs. */
  readonly substeps?: number;
  /**
   * A step that needs more even at rest is an error. One that needs more only because of its strain or speed stops
   * short of `dt`, and reports that it did not converge. Default: 20,000.
   */
  readonly maxSubsteps?: number;
}

export interface ExplicitIntegrator extends Required<Integrator> {
  /** An estimate in seconds of the longest stable substep at the current displacements, with a margin. */
  stableStep(): number;
}

/** An explicit method with its settings. It serves as an `IntegratorFactory`. */
export type ExplicitIntegratorFactory = (setup: IntegratorSetup) => ExplicitIntegrator;

/** All three methods alternate kicks, v += h a, with drifts, u += h v. They differ in these two things. */
export interface Scheme {
  /** The share of a kick that comes before the first drift. The rest comes after the last. */
  readonly opening: number;
  /** Makes a function that turns the net force into the acceleration with implicit damping, in place. */
  readonly implicitDamping?: (dynamics: Dynamics) => (substep: number, force: Float64Array) => void;
}

/** The change of strain or angle after which the stable step is estimated again. */
const LEG_STRAIN = 0.1;
const ATTEMPTS = 4;

class Substepper {
  readonly stability: Stability;
  private readonly dynamics: Dynamics;
  private readonly opening: number;
  private readonly dampImplicitly: ((substep: number, force: Float64Array) => void) | undefined;
  private readonly saved: SavedState;
  private readonly acceleration: Float64Array;
  private readonly travel: Float64Array;
  private readonly restEnergy: number;
  private readonly noise: number;
  /** In the current step. */
  private substeps = 0;

  constructor(dynamics: Dynamics, scheme: Scheme) {
    this.dynamics = dynamics;
    this.opening = scheme.opening;
    this.dampImplicitly = scheme.implicitDamping?.(dynamics);
    this.stability = new Stability(dynamics);
    this.saved = new SavedState(dynamics);
    this.acceleration = dynamics.velocities.slice();
    this.travel = dynamics.velocities.slice();
    this.restEnergy = dynamics.model.energy(dynamics.displacements);
    this.noise = new Rounding(dynamics.mesh.positions, this.stability.stiffness).energy;
  }

  stableStep(displacements = this.dynamics.displacements): number {
    return this.stability.stableStep(displacements, !this.dampImplicitly);
  }

  /** Takes `count` substeps, or if it is `watchful`, fewer once the shape has changed much. Returns how many. */
  leg(substep: number, count: number, forces: Float64Array, watchful: boolean): number {
    const { displacements, velocities } = this.dynamics;
    // An explicit half kick would amplify the strain rate of a blow if damping is this strong, so then the two half
    // kicks trade places. The kicks between them stay the same.
    const viscous = watchful && substep * this.stability.decay > 2;
    this.travel.fill(0);
    this.kick(substep, this.opening, forces, viscous);
    for (let taken = 1; ; taken++) {
      addScaledVector(displacements, velocities, substep);
      addScaledVector(this.travel, velocities, substep);
      if (taken === count || (watchful && !(this.stability.steepness(this.travel) < LEG_STRAIN))) {
        this.kick(substep, 1 - this.opening, forces, !viscous);
        return taken;
      }
      this.kick(substep, 1, forces, true);
    }
  }

  /** Takes a step, and takes it again with shorter substeps if its energy shows that they were unstable. */
  step(dt: number, forces: Float64Array, maxSubsteps: number): StepReport {
    const { model, kinetic, displacements, velocities } = this.dynamics;
    const elastic = model.energy(displacements);
    const before = elastic + kinetic.measure(velocities);
    const allowed = Math.abs(elastic - this.restEnergy) + kinetic.internal + this.noise + 1e-12 * Math.abs(before);
    this.saved.save();
    this.substeps = 0;
    for (let attempt = 0, lastGain = Number.NaN; attempt < ATTEMPTS; attempt++) {
      const converged = this.cover(dt, forces, 0.5 ** attempt, maxSubsteps);
      const work = this.saved.work(forces);
      const gain = model.energy(displacements) + kinetic.measure(velocities) - before - work;
      // A gain that shorter substeps do not change is the model's own, as below an inversion threshold.
      if (gain <= allowed + Math.abs(work) || Math.abs(gain - lastGain) < gain / 4) {
        return { iterations: this.substeps, converged };
      }
      lastGain = gain;
      this.saved.restore();
    }
    return { iterations: this.substeps, converged: false };
  }

  /** Advances by legs, each with `caution` times its stable substep. Returns whether it got to the end. */
  private cover(dt: number, forces: Float64Array, caution: number, maxSubsteps: number): boolean {
    // No substep may strain the body by more than a leg does, whether by its speed or by the pull of the load.
    this.dynamics.solveMass(forces, this.acceleration);
    const loaded = Math.sqrt(LEG_STRAIN / this.stability.steepness(this.acceleration));
    for (let remaining = dt, budget = maxSubsteps; budget > 0; ) {
      const moving = LEG_STRAIN / this.stability.steepness(this.dynamics.velocities);
      const longest = Math.min(dt, loaded, moving, this.stableStep());
      const count = Math.max(1, Math.ceil(remaining / (caution * longest)));
      if (count > maxSubsteps && this.substeps === 0) this.checkAffordable(dt, maxSubsteps);
      if (!Number.isFinite(count)) return false;
      const taken = this.leg(remaining / count, Math.min(count, budget), forces, true);
      this.substeps += taken;
      if (taken === count) return true;
      budget -= taken;
      remaining *= 1 - taken / count;
    }
    return false;
  }

  private checkAffordable(dt: number, maxSubsteps: number): void {
    const needed = Math.ceil(dt / this.stableStep(this.travel.fill(0)));
    if (needed <= maxSubsteps) return;
    throw new RangeError(
      `A step of ${dt} s needs ${needed} explicit substeps, but maxSubsteps is ${maxSubsteps}. Use an implicit integrator, or less stiffness or damping.`,
    );
  }

  private kick(substep: number, share: number, forces: Float64Array, implicit: boolean): void {
    if (share === 0) return;
    const { dynamics, acceleration } = this;
    netForce(dynamics, forces, acceleration);
    if (implicit && this.dampImplicitly) this.dampImplicitly(substep, acceleration);
    else dynamics.solveMass(acceleration, acceleration);
    addScaledVector(dynamics.velocities, acceleration, share * substep);
  }
}

export function explicitMethod(scheme: Scheme, options: ExplicitOptions): ExplicitIntegratorFactory {
  const { substeps, maxSubsteps = 20_000 } = options;
  if (substeps !== undefined) checkCount("substeps", substeps, 1);
  checkCount("maxSubsteps", maxSubsteps, 1);
  return (setup) => {
    const dynamics = createDynamics(setup, options);
    const stepper = new Substepper(dynamics, scheme);
    const integrator = checkedIntegrator(dynamics, (dt, forces) =>
      substeps === undefined
        ? stepper.step(dt, forces, maxSubsteps)
        : { iterations: stepper.leg(dt / substeps, substeps, forces, false), converged: true },
    );
    return { ...integrator, stableStep: () => stepper.stableStep() };
  };
}
