import { createDynamics, type Dynamics, type DynamicsOptions } from "../body/dynamics.ts";
import type { IntegratorSetup, StepReport } from "../integrator.ts";
import { Balance } from "../newton/balance.ts";
import { Newton, type NewtonOptions } from "../newton/newton.ts";

export interface ImplicitOptions extends DynamicsOptions {
  readonly newton?: NewtonOptions;
  /** Whether a step is one linear solve about its start, which is cheap but can overshoot. Default: false. */
  readonly linearized?: boolean;
}

/** Takes implicit steps. A method is its choice of the balance's `inertia`, `coasting`, `drag` and `resting`. */
export class ImplicitStepper {
  readonly dynamics: Dynamics;
  readonly balance: Balance;
  private readonly newton: Newton;
  private readonly linearized: boolean;
  private readonly move: Float64Array;

  constructor(setup: IntegratorSetup, options: ImplicitOptions) {
    const { tolerance = 1e-4, maxIterations = 50 } = options.newton ?? {};
    this.dynamics = createDynamics(setup, options);
    this.balance = new Balance(this.dynamics, this.dynamics);
    this.newton = new Newton(this.balance, { tolerance, maxIterations });
    this.linearized = options.linearized ?? false;
    this.move = this.dynamics.displacements.slice();
  }

  /** Solves the balance as the method has set it, and moves the state there. */
  advance(dt: number, forces: Float64Array): StepReport {
    const { balance, newton, move } = this;
    const { displacements, velocities } = this.dynamics;
    balance.start.set(displacements);
    balance.load.set(forces);
    for (let i = 0; i < move.length; i++) move[i] = balance.guess[i] = dt * velocities[i];
    const report = this.linearized ? newton.solveLinearized(move) : newton.solve(move);
    for (let i = 0; i < move.length; i++) {
      displacements[i] += move[i];
      velocities[i] = balance.drag * (move[i] - balance.resting[i]);
    }
    return report;
  }

  /** v₁ = d / h and a₁ = (d - h v₀) / h². */
  backwardEuler(dt: number, forces: Float64Array): StepReport {
    const { balance } = this;
    const { velocities } = this.dynamics;
    balance.inertia = 1 / (dt * dt);
    balance.drag = balance.pace = 1 / dt;
    balance.resting.fill(0);
    for (let i = 0; i < velocities.length; i++) balance.coasting[i] = dt * velocities[i];
    return this.advance(dt, forces);
  }
}
