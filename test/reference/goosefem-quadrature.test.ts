import * as q from "@pliant/quadrature";
import { describe, expect, test } from "vitest";
import { expectClose, readReference } from "./reference.ts";

const TYPES = { Hex8: "hex8", Quad4: "quad4", Quad4Planar: "quad4-planar", Quad4Axisymmetric: "quad4-axisymmetric" };
const RULES = { Gauss: q.gaussRule, Nodal: q.nodalRule, MidPoint: q.midpointRule };
const FIELDS = { xi: "points", w: "weights", GradN: "shapeGradients", dV: "volumes" };
const OPERATORS = {
  InterpQuad_vector: [q.interpolate, "elemvec", "point-vector"],
  GradN_vector: [q.gradient, "elemvec", "point-tensor2"],
  GradN_vector_T: [q.transposedGradient, "elemvec", "point-tensor2"],
  SymGradN_vector: [q.symmetricGradient, "elemvec", "point-tensor2"],
  Int_N_vector_dV: [q.integrateVector, "qvector", "element-vector"],
  Int_N_scalar_NT_dV: [q.integrateScalar, "qscalar", "element-matrix"],
  Int_gradN_dot_tensor2_dV: [q.integrateTensor2, "qtensor2", "element-vector"],
  Int_gradN_dot_tensor4_dot_gradNT_dV: [q.integrateTensor4, "qtensor4", "element-matrix"],
};

describe.each(readReference("goosefem-quadrature").cases)("$id", ({ element, rule, thickness, inputs, outputs }) => {
  const options = { rule: RULES[rule](element === "Hex8" ? "hex8" : "quad4"), thickness: thickness ?? undefined };
  const quadrature = q.createQuadrature(TYPES[element], { positions: inputs.x.data }, options);

  test.each(Object.keys(outputs))("%s", (name) => {
    const { shape, data } = outputs[name];
    if (name === "B") return expectClose(q.bMatrix(quadrature), data);
    if (name in FIELDS) return expectClose(quadrature[FIELDS[name]], data);
    const [operator, input, kind] = OPERATORS[name];
    expect(q.arrayShape(quadrature, kind)).toEqual(shape);
    expectClose(operator(quadrature, inputs[input].data), data);
    const out = q.allocateArray(quadrature, kind, 7);
    expect(operator(quadrature, inputs[input].data, out)).toBe(out);
    expectClose(out, data);
  });
});
