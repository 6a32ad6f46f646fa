import { checkedIntegrator } from "../body/dynamics.ts";
import type { IntegratorFactory } from "../integrator.ts";
import { type ImplicitOptions, ImplicitStepper } from "./implicit-stepper.ts";

/** The most robust method. It is of first order, and damps motion that is fast for its step, spin included. */
export function backwardEuler(options: ImplicitOptions = {}): IntegratorFactory {
  return (setup) => {
    const stepper = new ImplicitStepper(setup, options);
    return checkedIntegrator(stepper.dynamics, (dt, forces) => stepper.backwardEuler(dt, forces));
  };
}
