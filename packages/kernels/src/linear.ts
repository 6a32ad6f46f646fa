import { binary, type Functions } from "./generated/linear.ts";
import { instantiate, type Kernels } from "./instantiate.ts";

export {
  CoarseningRecord,
  ElasticityRecord,
  FactoringRecord,
  PanelsRecord,
  RestInverseRecord,
  TwoLevelRecord,
  UpperMatrixRecord,
} from "./generated/linear.ts";

/** The kernels that build and apply the inverse of a rest matrix. */
export type LinearKernels = Kernels<Functions>;

export function createLinearKernels(): LinearKernels {
  return instantiate(binary);
}
