import type { Quadrature } from "../quadrature.ts";

/** What an array holds, and where: at the nodes, at the corners of each element, or at the points of each element. */
export type ArrayKind =
  | "nodal-vector"
  | "element-vector"
  | "element-matrix"
  | "point-scalar"
  | "point-vector"
  | "point-tensor2"
  | "point-tensor4";

/** The length of each axis of a flat row-major array, such as `[elements, points, 3, 3]` for `point-tensor2`. */
export function arrayShape(quadrature: Quadrature, kind: ArrayKind): number[] {
  const { nodeCount, elementCount, nodesPerElement, pointsPerElement, dimensions, tensorDimensions: t } = quadrature;
  switch (kind) {
    case "nodal-vector":
      return [nodeCount, dimensions];
    case "element-vector":
      return [elementCount, nodesPerElement, dimensions];
    case "element-matrix":
      return [elementCount, nodesPerElement * dimensions, nodesPerElement * dimensions];
    case "point-scalar":
      return [elementCount, pointsPerElement];
    case "point-vector":
      return [elementCount, pointsPerElement, dimensions];
    case "point-tensor2":
      return [elementCount, pointsPerElement, t, t];
    case "point-tensor4":
      return [elementCount, pointsPerElement, t, t, t, t];
    default:
      throw new RangeError(`There is no kind of array called "${kind}".`);
  }
}

function arrayLength(quadrature: Quadrature, kind: ArrayKind): number {
  return arrayShape(quadrature, kind).reduce((a, b) => a * b);
}

/** A new array of the right length, with `value` in every entry. Default: 0. */
export function allocateArray(quadrature: Quadrature, kind: ArrayKind, value = 0): Float64Array {
  return new Float64Array(arrayLength(quadrature, kind)).fill(value);
}

export function checkArray(quadrature: Quadrature, kind: ArrayKind, array: ArrayLike<number>, name: string): void {
  if (array.length === arrayLength(quadrature, kind)) return;
  const shape = arrayShape(quadrature, kind).join(" × ");
  throw new RangeError(`${name} must be a flat ${kind} array of ${shape} numbers, got ${array.length}.`);
}

/** Checks the arrays of an operator, and returns its output full of zeros. */
export function prepareOutput(
  quadrature: Quadrature,
  inputKind: ArrayKind,
  input: ArrayLike<number>,
  outputKind: ArrayKind,
  out: Float64Array | undefined,
): Float64Array {
  checkArray(quadrature, inputKind, input, "The input");
  if (!out) return allocateArray(quadrature, outputKind);
  checkArray(quadrature, outputKind, out, "out");
  if (out === input) throw new RangeError("out must not be the input array.");
  return out.fill(0);
}

/** Copies each point's scalar to every entry of that point's vector or tensor. */
export function spreadScalars(
  quadrature: Quadrature,
  kind: "point-vector" | "point-tensor2" | "point-tensor4",
  scalars: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  const result = prepareOutput(quadrature, "point-scalar", scalars, kind, out);
  const size = result.length / scalars.length;
  for (let i = 0; i < scalars.length; i++) result.fill(scalars[i], size * i, size * (i + 1));
  return result;
}
