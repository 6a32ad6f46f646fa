import { resistCompression } from "@pliant/fem-materials";
import { test } from "vitest";
import { LAWS, materialOf } from "./models.ts";
import { expectClose, readReference } from "./reference.ts";

test.each(readReference("vega-materials").cases)(
  "$id",
  ({ material: name, parameters, compressionResistance, samples }) => {
    const material = materialOf(parameters, name);
    const law = resistCompression(LAWS[name](material), material, compressionResistance);
    const [gradient, hessian] = [new Float64Array(3), new Float64Array(6)];
    for (const sample of samples) {
      const [x, y, z] = sample.stretches.map((stretch) => stretch * stretch);
      const invariants = [x + y + z, x * x + y * y + z * z, x * y * z];
      law.gradient(...invariants, gradient);
      law.hessian(...invariants, hessian);
      expectClose(invariants, sample.invariants, 1e-9, `invariants at ${sample.stretches}`);
      expectClose([law.energy(...invariants)], [sample.energy], 1e-9, `energy at ${sample.stretches}`);
      expectClose(gradient, sample.gradient, 1e-9, `gradient at ${sample.stretches}`);
      expectClose(hessian, sample.hessian, 1e-9, `hessian at ${sample.stretches}`);
    }
  },
);
