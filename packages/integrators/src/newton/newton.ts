import { addScaledVector, dot } from "@pliant/linalg";
import { checkCount, checkPositive } from "../body/checks.ts";
import type { StepReport } from "../integrator.ts";
import type { Balance } from "./balance.ts";
import { Direction } from "./direction.ts";
import { StepPreconditioner } from "./step-preconditioner.ts";

export interface NewtonOptions {
  /**
   * The error that may remain, as a fraction of the body's strain and motion, in the norm of energy.
   * Default: 1e-4 in a time step and 1e-8 in a static solve.
   */
  readonly tolerance?: number;
  /** Default: 50 in a time step and 200 in a static solve. */
  readonly maxIterations?: number;
}

/** While an iteration cuts the error's energy to this fraction, its matrix is good enough for the next one. */
const GOOD_PROGRESS = 0.04;
/** A step may climb halfway back to the highest of this many iterates, which lets a stiff body turn in a few. */
const MEMORY = 4;

/** Newton's method with a line search on the energy. It keeps nothing from one solve that changes the next. */
export class Newton {
  readonly preconditioner: StepPreconditioner;
  private readonly balance: Balance;
  private readonly direction: Direction;
  private readonly tolerance: number;
  private readonly maxIterations: number;
  private readonly trial: Float64Array;
  /** How far the last few iterates lay above the current one, in joules. */
  private readonly heights = new Float64Array(MEMORY);

  constructor(balance: Balance, { tolerance, maxIterations }: Required<NewtonOptions>) {
    checkPositive("newton.tolerance", tolerance);
    checkCount("newton.maxIterations", maxIterations, 1);
    this.balance = balance;
    this.tolerance = tolerance;
    this.maxIterations = maxIterations;
    this.preconditioner = new StepPreconditioner(balance);
    this.direction = new Direction(balance, this.preconditioner);
    this.trial = balance.start.slice();
  }

  /** Writes the move that solves the balance as it is linearised at its start. */
  solveLinearized(move: Float64Array): StepReport {
    const { balance, direction } = this;
    balance.evaluate(move.fill(0));
    this.preconditioner.reset();
    balance.assemble();
    const converged = Number.isFinite(direction.estimate()) && direction.refine(this.tolerance ** 2);
    addScaledVector(move, direction.correction, -1);
    return { iterations: 1, converged };
  }

  /** Improves a guess of the move in place. The balance is left evaluated there. */
  solve(move: Float64Array): StepReport {
    const { balance, direction } = this;
    this.chooseStart(move);
    this.preconditioner.reset();
    const floor = balance.rounding.floor(balance.displacements);
    // At first the preconditioner stands in for the Jacobian, which for a gentle step saves assembling one.
    let assembled = false;
    let lastError = Infinity;
    for (let iterations = 0; ; iterations++) {
      const error = direction.estimate();
      const scale = balance.scale(move);
      const goal = this.tolerance ** 2 * scale + floor;
      if (!Number.isFinite(error + goal)) return { iterations, converged: false };
      // One iteration is always made, or a motion slower than the tolerance would freeze.
      if (error <= (iterations > 0 ? goal : 0)) return { iterations, converged: true };
      if (iterations === this.maxIterations) return { iterations, converged: false };
      const stale = error > GOOD_PROGRESS * lastError;
      if (stale) balance.assemble();
      assembled ||= stale;
      if (assembled) direction.refine(Math.max(1e-3, (0.25 * goal) / error));
      const length = this.searchLine(move, iterations);
      if (length === 0 && (stale || error <= goal)) return { iterations: iterations + 1, converged: error <= goal };
      // A small correction turns no node far enough to matter.
      if (assembled || error > GOOD_PROGRESS * scale) this.preconditioner.follow();
      lastError = length === 1 ? error : 0;
    }
  }

  /** Keeps the guess unless it strains the body far more than not moving would cost, as it does after a blow. */
  private chooseStart(move: Float64Array): void {
    const { balance, heights } = this;
    heights.fill(0);
    balance.evaluate(move);
    const guessed = balance.potential;
    const stopping = balance.agitation(move);
    if (stopping === 0 || guessed <= stopping) return;
    const resting = balance.structure.model.energy(balance.start) + stopping;
    if (guessed <= 2 * resting) return;
    balance.evaluate(move.fill(0));
    if (Number.isFinite(guessed)) heights.fill(2 * guessed);
  }

  /** Moves against the correction by the longest of 1, 1/2, 1/4 … that is safe, and returns that, or 0 if none is. */
  private searchLine(move: Float64Array, iteration: number): number {
    const { balance, trial, heights } = this;
    const { correction } = this.direction;
    const descent = dot(balance.residual, correction);
    const inelasticDescent = dot(balance.inelastic, correction);
    const { potential } = balance;
    const allowance = Math.max(...heights) / 2;
    for (let length = 1; length > 1e-8; length /= 2) {
      for (let i = 0; i < move.length; i++) trial[i] = move[i] - length * correction[i];
      balance.evaluate(trial);
      // The inelastic forces are linear in the move, or nearly so, and the trapezoid rule gives their work.
      const rise =
        balance.potential - potential - (length * (inelasticDescent + dot(balance.inelastic, correction))) / 2;
      const slope = -dot(balance.residual, correction);
      const lower = rise <= allowance - 1e-4 * length * descent;
      // The slope decides where the energy cannot: in rounding, or in a model whose force is not quite its gradient.
      const level = slope <= descent / 2 && rise <= length * descent + balance.rounding.energy;
      if (!Number.isFinite(rise + slope) || !(lower || level)) continue;
      heights[iteration % MEMORY] = 0;
      for (let i = 0; i < MEMORY; i++) heights[i] -= rise;
      move.set(trial);
      return length;
    }
    balance.evaluate(move);
    return 0;
  }
}
