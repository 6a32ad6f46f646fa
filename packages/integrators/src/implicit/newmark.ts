import { checkCount, checkPositive } from "../body/checks.ts";
import { checkedIntegrator, netForce, SavedState } from "../body/dynamics.ts";
import type { IntegratorFactory, StepReport } from "../integrator.ts";
import { type ImplicitOptions, ImplicitStepper } from "./implicit-stepper.ts";
import { prestressMeasure } from "./prestress.ts";

export interface NewmarkOptions extends ImplicitOptions {
  /** Default: (gamma + 1/2)² / 4, which is 1/4 at the default gamma. */
  readonly beta?: number;
  /** 1/2 is of second order and loses no energy. More damps the fastest vibrations. Default: 1/2. */
  readonly gamma?: number;
  /**
   * At large strain or fast spin, a Newmark step can create energy. A step that does, or that does not converge, is
   * taken again in halves, this many times over, and in the end by backward Euler. One that starts with violent ringing
   * begins with an eighth of backward Euler. 0 is the plain method, with neither guard. Default: 3.
   */
  readonly maxSplits?: number;
}

/** The share of the energy of strain and agitation that one step may create. */
const ALLOWED_GAIN = 0.01;
/**
 * Vibrations too fast for the step ring on, and enter the next step through a₀ as a load that does not turn with the
 * body. Beyond this share of the inertia it would topple the body, so a short backward Euler step calms them first.
 */
const ALLOWED_PRESTRESS = 0.1;
const CALMING = 1 / 8;

function join(...parts: StepReport[]): StepReport {
  return {
    iterations: parts.reduce((sum, part) => sum + part.iterations, 0),
    converged: parts.every((part) => part.converged),
  };
}

/** Newmark's method, by default the trapezoidal rule, which keeps vibrations alive. */
export function newmark(options: NewmarkOptions = {}): IntegratorFactory {
  const { gamma = 0.5, beta = (gamma + 0.5) ** 2 / 4, maxSplits = 3 } = options;
  checkPositive("gamma", gamma);
  checkPositive("beta", beta);
  checkCount("maxSplits", maxSplits, 0);
  return (setup) => {
    const stepper = new ImplicitStepper(setup, options);
    const { dynamics, balance } = stepper;
    const { displacements, velocities, kinetic, model } = dynamics;
    const acceleration = velocities.slice();
    const saved = new SavedState(dynamics);
    const prestress = prestressMeasure(dynamics);
    const restEnergy = model.energy(displacements);

    /** d = h v₀ + h² ((1/2 - β) a₀ + β a₁) and v₁ = v₀ + h ((1 - γ) a₀ + γ a₁). Returns the first elastic energy. */
    function prepare(dt: number, forces: Float64Array): number {
      // a₀ comes from the state and not from the last step, so that a write or a new load takes effect.
      // A viscosity that can act over the whole step does so through a₁ alone. At small strain the trapezoidal rule
      // comes to the same, and a stiff body's viscous stress has no chance to ring.
      const energy = netForce(dynamics, forces, acceleration, !dynamics.damping.overStep);
      dynamics.solveMass(acceleration, acceleration);
      balance.inertia = 1 / (beta * dt * dt);
      balance.drag = gamma / (beta * dt);
      balance.pace = 1 / (gamma * dt);
      for (let i = 0; i < velocities.length; i++) {
        balance.coasting[i] = dt * (velocities[i] + dt * (0.5 - beta) * acceleration[i]);
        balance.resting[i] = balance.coasting[i] - (velocities[i] + dt * (1 - gamma) * acceleration[i]) / balance.drag;
      }
      return energy;
    }

    function step(dt: number, forces: Float64Array, splits = maxSplits): StepReport {
      const elastic = prepare(dt, forces);
      if (maxSplits === 0) return stepper.advance(dt, forces);
      if (splits === maxSplits && dt * dt * prestress(acceleration) > ALLOWED_PRESTRESS) {
        return join(stepper.backwardEuler(CALMING * dt, forces), step((1 - CALMING) * dt, forces, splits - 1));
      }
      const before = elastic + kinetic.measure(velocities);
      const lively = Math.abs(elastic - restEnergy) + kinetic.internal;
      saved.save();
      const tried = stepper.advance(dt, forces);
      const work = saved.work(forces);
      const elasticAfter = model.energy(displacements);
      const gain = elasticAfter + kinetic.measure(velocities) - before - work;
      const scale = Math.max(lively, Math.abs(elasticAfter - restEnergy) + kinetic.internal);
      const noise = balance.rounding.energy + 1e-6 * Math.abs(work) + 1e-12 * Math.abs(before);
      if (tried.converged && gain <= ALLOWED_GAIN * scale + noise) return tried;
      saved.restore();
      const failed = { iterations: tried.iterations, converged: true };
      // Where halving has not helped Newton's method, more of it would only multiply the cost.
      if (splits === 0 || (!tried.converged && splits < maxSplits))
        return join(failed, stepper.backwardEuler(dt, forces));
      return join(failed, step(dt / 2, forces, splits - 1), step(dt / 2, forces, splits - 1));
    }

    return checkedIntegrator(dynamics, step);
  };
}
