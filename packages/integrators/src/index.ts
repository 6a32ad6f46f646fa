export type { Integrator, IntegratorFactory, IntegratorSetup, StepReport } from "./integrator.ts";
