import { elementVolumes } from "@pliant/core-mesh";
import { consistentMass, createMassSpringModel, gravityLoad, lumpedMass } from "@pliant/fem-materials";
import { matrixEntry } from "@pliant/linalg";
import { describe, expect, test } from "vitest";
import { meshOf, modelOf } from "./models.ts";
import { expectClose, readReference } from "./reference.ts";

const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);
const upperTriangle = (size, entry) => range(0, size).flatMap((i) => range(i, size).map((j) => entry(i, j)));
const pairs = (nodes) =>
  range(0, nodes.length / 2)
    .map((i) => [nodes[2 * i], nodes[2 * i + 1]].sort().join())
    .sort();

describe.each(readReference("vega-forces").bodies)("$id", (body) => {
  const mesh = meshOf(body.mesh);

  test("volumes, masses and weight", () => {
    // Vega's cube mass is a table of seven digits.
    const tolerance = mesh.kind === "hex" ? 1e-6 : 1e-9;
    const mass = consistentMass(mesh);
    const nodes = range(0, mesh.nodeCount);
    for (const axis of [0, 1, 2]) {
      const entries = nodes.flatMap((a) => nodes.map((b) => matrixEntry(mass, 3 * a + axis, 3 * b + axis)));
      expectClose(entries, body.massMatrix, tolerance, "massMatrix");
    }
    expectClose(lumpedMass(mesh), body.lumpedMass, tolerance, "lumpedMass");
    expectClose(elementVolumes(mesh), body.elementVolumes, 1e-9, "elementVolumes");
    expectClose(gravityLoad(mesh, undefined, { gravity: [0, -body.gravity, 0] }), body.gravityForce, 1e-9, "gravity");
    if (body.springs) expect(pairs(createMassSpringModel(mesh).springs)).toEqual(pairs(body.springs));
  });

  test.each(body.cases)("$id", ({ parameters, displacement, reproduce, energy, force, stiffnessUpper }) => {
    const model = modelOf(meshOf(body.mesh, parameters.material), parameters);
    const u = Float64Array.from(body.displacements[displacement]);
    if (reproduce.energy) expectClose([model.energy(u)], [energy], 1e-9, "energy");
    if (reproduce.force) expectClose(model.force(u), force, 1e-9, "force");
    if (!reproduce.stiffness) return;
    const stiffness = model.stiffness(u);
    expectClose(
      upperTriangle(u.length, (i, j) => matrixEntry(stiffness, i, j)),
      stiffnessUpper,
      1e-9,
      "upper",
    );
    expectClose(
      upperTriangle(u.length, (i, j) => matrixEntry(stiffness, j, i)),
      stiffnessUpper,
      1e-9,
      "lower",
    );
  });
});
