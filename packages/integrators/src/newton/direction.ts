import { addScaledVector, clearFixed, dot, multiplyVector } from "@pliant/linalg";
import type { Balance } from "./balance.ts";
import type { StepPreconditioner } from "./step-preconditioner.ts";

/** About as many iterations as a new factor costs. */
const ITERATIONS_BEFORE_FACTORING = 20;
const MOST_ITERATIONS = 200;

/**
 * Finds the correction p of J p = r by conjugate gradients from zero, and stops where J curves downward (Steihaug
 * 1983). So -p always leads downhill, even where the body buckles.
 */
export class Direction {
  /** p. */
  readonly correction: Float64Array;
  private readonly balance: Balance;
  private readonly preconditioner: StepPreconditioner;
  private readonly remainder: Float64Array;
  private readonly search: Float64Array;
  private readonly work: Float64Array;
  private error = 0;

  constructor(balance: Balance, preconditioner: StepPreconditioner) {
    this.balance = balance;
    this.preconditioner = preconditioner;
    this.correction = balance.start.slice();
    this.remainder = balance.start.slice();
    this.search = balance.start.slice();
    this.work = balance.start.slice();
  }

  /** Guesses p from the preconditioner alone, and returns r · p / 2: the energy that is still to be lost. */
  estimate(): number {
    this.preconditioner.solve(this.balance.residual, this.correction);
    this.error = dot(this.balance.residual, this.correction) / 2;
    return this.error;
  }

  /** After `estimate`, solves with the assembled Jacobian. Returns whether the error fell to `fraction` of itself. */
  refine(fraction: number): boolean {
    const outcome = this.iterate(fraction, ITERATIONS_BEFORE_FACTORING);
    if (outcome !== "slow") return outcome === "solved";
    this.preconditioner.refresh(this.balance.matrix);
    this.estimate();
    return this.iterate(fraction, MOST_ITERATIONS) === "solved";
  }

  private iterate(fraction: number, limit: number): "solved" | "indefinite" | "slow" {
    const { balance, correction, remainder, search, work } = this;
    let product = 2 * this.error;
    const goal = fraction * product;
    if (product === 0) return "solved";
    remainder.set(balance.residual);
    search.set(correction);
    for (let iteration = 0; iteration < limit; iteration++) {
      const curvature = dot(search, clearFixed(multiplyVector(balance.matrix, search, work), balance.structure.fixed));
      if (!(curvature > 0 && curvature < Infinity)) return "indefinite";
      if (iteration === 0) correction.fill(0);
      addScaledVector(correction, search, product / curvature);
      addScaledVector(remainder, work, -product / curvature);
      this.preconditioner.solve(remainder, work);
      const next = dot(remainder, work);
      if (next <= goal) return "solved";
      for (let i = 0; i < search.length; i++) search[i] = work[i] + (next / product) * search[i];
      product = next;
    }
    return "slow";
  }
}
