import { gravityLoad } from "@pliant/fem-materials";
import { backwardEuler, centralDifferences, newmark, symplecticEuler } from "@pliant/integrators";
import { expect, test } from "vitest";
import { meshOf, modelOf } from "./models.ts";
import { expectClose, readReference } from "./reference.ts";

const METHODS = { backwardEuler, newmark, centralDifferences, symplecticEuler };
const data = readReference("vega-dynamics");

const largest = (values) => Math.max(...values.map(Math.abs));

/**
 * Some cases keep the error of Vega's iterative solver. The file states it to three digits, as a fraction of the
 * largest value in the whole run.
 */
function expectAsStated(run, step, expected, statedError) {
  const tolerance = (1.01 * statedError * largest(run.map(largest))) / largest(expected);
  expectClose(run[step], expected, Math.max(1e-9, tolerance), `step ${step}`);
}

test("gravity", () => {
  expectClose(gravityLoad(meshOf(data.mesh), undefined, { gravity: [0, -data.gravity, 0] }), data.gravityForce);
});

test.each(data.cases.filter(({ reproduce }) => reproduce))("$id", (reference) => {
  const { parameters, dt, steps, snapshots, checks } = reference;
  const mesh = meshOf(data.mesh, parameters.material);
  const integrator = METHODS[reference.integrator]({
    forceModel: modelOf(mesh, parameters),
    mass: reference.mass,
    damping: { mass: reference.dampingMass, stiffness: reference.dampingStiffness },
    newton: { tolerance: 1e-13, maxIterations: 100 },
    linearized: reference.newton === "oneIteration",
    beta: reference.beta ?? undefined,
    gamma: reference.gamma ?? undefined,
    maxSplits: 0,
    substeps: 1,
  })({ mesh, pinned: data.fixedVertices });

  const displacements = [integrator.displacements.slice()];
  const velocities = [integrator.velocities.slice()];
  for (let step = 1; step <= steps; step++) {
    expect(integrator.step(dt, Float64Array.from(data.gravityForce)).converged, `step ${step}`).toBe(true);
    displacements.push(integrator.displacements.slice());
    const backwardDifference = displacements[step].map((u, i) => (u - displacements[step - 1][i]) / dt);
    velocities.push(reference.integrator === "centralDifferences" ? backwardDifference : integrator.velocities.slice());
  }
  for (const { step, displacement } of snapshots)
    expectAsStated(displacements, step, displacement, checks.numpyDisplacementError);
  expectAsStated(velocities, steps, reference.finalVelocity, checks.numpyVelocityError);
});
