import { addScaledVector, multiplyVector } from "@pliant/linalg";
import { checkCount, checkNodalVector } from "../body/checks.ts";
import { createStructure, type StructureOptions } from "../body/structure.ts";
import type { IntegratorSetup, StepReport } from "../integrator.ts";
import { Balance } from "../newton/balance.ts";
import { Newton, type NewtonOptions } from "../newton/newton.ts";

export interface StaticOptions extends StructureOptions {
  /** Whether to solve with the stiffness at rest, as small-strain theory does, whatever the law. Default: false. */
  readonly linear?: boolean;
  /** Where the held degrees of freedom go, in metres, `x0, y0, z0, x1, …`. Others are ignored. Default: nowhere. */
  readonly prescribed?: ArrayLike<number>;
  /** The load and the prescribed displacements are applied in this many equal parts. Default: 1. */
  readonly loadSteps?: number;
  readonly newton?: NewtonOptions;
}

/** If `converged` is false, the arrays hold the last iterate and are no equilibrium. */
export interface StaticResult extends StepReport {
  /** In metres. */
  readonly displacements: Float64Array;
  /** The force in newtons that each held degree of freedom puts on the body, and 0 at the others. */
  readonly reactions: Float64Array;
}

/**
 * Finds where a body comes to rest under a load. A body that is free to move rigidly is an error.
 *
 * @param forces In newtons, `x0, y0, z0, x1, …`. They keep their directions as the body deforms.
 */
export function staticEquilibrium(
  setup: IntegratorSetup,
  forces: ArrayLike<number>,
  options: StaticOptions = {},
): StaticResult {
  const { linear = false, loadSteps = 1, prescribed, newton: { tolerance = 1e-8, maxIterations = 200 } = {} } = options;
  const structure = createStructure(setup, options);
  const { model, fixed } = structure;
  checkNodalVector("forces", forces, fixed.length);
  if (prescribed) checkNodalVector("prescribed", prescribed, fixed.length);
  checkCount("loadSteps", loadSteps, 1);
  const balance = new Balance(structure);
  const newton = new Newton(balance, { tolerance, maxIterations });
  if (!newton.preconditioner.reset()) {
    throw new RangeError("The body, or a part of it, can move without strain. Pin more nodes or add fixedDofs.");
  }

  const load = Float64Array.from(forces);
  const displacements = new Float64Array(fixed.length);
  const stiffness = model.stiffness(displacements);
  const restForce = model.force(displacements);
  // How the body follows its supports at small strain.
  const following = displacements.map((_, i) => (prescribed && fixed[i] ? prescribed[i] : 0));
  const work = multiplyVector(stiffness, following);
  if (linear) for (let i = 0; i < work.length; i++) work[i] += restForce[i] - load[i];
  newton.preconditioner.solve(work, work);
  addScaledVector(following, work, -1);

  const result = (u: Float64Array, internal: Float64Array, report: StepReport): StaticResult => ({
    ...report,
    displacements: u,
    reactions: internal.map((force, i) => (fixed[i] ? force - load[i] : 0)),
  });
  if (linear) {
    addScaledVector(restForce, multiplyVector(stiffness, following), 1);
    return result(following, restForce, { iterations: 1, converged: true });
  }
  let iterations = 0;
  let converged = true;
  for (let step = 1; step <= loadSteps && converged; step++) {
    for (let i = 0; i < load.length; i++) balance.load[i] = (load[i] * step) / loadSteps;
    addScaledVector(displacements, following, 1 / loadSteps);
    const report = newton.solve(displacements);
    iterations += report.iterations;
    converged = report.converged;
  }
  return result(displacements, model.force(displacements), { iterations, converged });
}
