import { consistentMass, createLinearModel } from "@pliant/fem-materials";
import { staticEquilibrium, vibrationModes } from "@pliant/integrators";
import { midpointRule } from "@pliant/quadrature";
import { describe, expect, test } from "vitest";
import { meshOf } from "./models.ts";
import { expectClose, readReference } from "./reference.ts";

/** CalculiX prints seven digits. */
const PRINTED = 1e-6;

describe.each(readReference("calculix-static").cases)("$id", (reference) => {
  const { numpy } = reference;
  const mesh = meshOf(reference.mesh);
  const setup = { mesh, pinned: reference.fixedVertices };

  test.each([
    ["a linear solve", { linear: true }],
    ["Newton's method on the linear model", { forceModel: createLinearModel }],
  ])("displacement by %s", (_, options) => {
    const { displacements, converged } = staticEquilibrium(setup, reference.load, options);
    expect(converged).toBe(true);
    expectClose(displacements, reference.displacement, PRINTED, "CalculiX");
    expectClose(displacements, numpy.displacement, 1e-9, "NumPy");
  });

  test("frequencies", () => {
    const onePoint = consistentMass(mesh, undefined, { rule: midpointRule(mesh.kind === "tet" ? "tet4" : "hex8") });
    for (const [mass, expected, tolerance] of [
      [reference.massRule === "onePoint" ? onePoint : "consistent", reference.frequenciesHz, PRINTED],
      ["consistent", numpy.frequenciesConsistentMassHz, 1e-9],
      [onePoint, numpy.frequenciesOnePointMassHz, 1e-9],
    ]) {
      if (!expected) continue;
      const { frequencies, converged } = vibrationModes(setup, expected.length, { mass });
      expect(converged).toBe(true);
      for (const [mode, hertz] of expected.entries())
        expectClose([frequencies[mode]], [hertz], tolerance, `mode ${mode}`);
    }
  });
});
