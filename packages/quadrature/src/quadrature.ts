import { cofactor3x3 } from "@pliant/linalg";
import { checkArray } from "./arrays/shapes.ts";
import { gaussRule, type QuadratureRule } from "./elements/rules.ts";
import { cornersOf, dimensionsOf, type ElementShape, shapeFunctions } from "./elements/shape-functions.ts";

/**
 * `quad4` has 2×2 tensors. `quad4-planar` has 3×3 tensors, of which it reads and writes the part in its plane.
 * `quad4-axisymmetric` has positions and vectors in the order (z, r) and 3×3 tensors in the order (r, θ, z).
 */
export type ElementType = ElementShape | "quad4-planar" | "quad4-axisymmetric";

/** Nodes and the elements that join them. A mesh of `@pliant/core-mesh` is one. */
export interface QuadratureMesh {
  /** `[node][axis]`. */
  readonly positions: ArrayLike<number>;
  /** `[element][corner]`, from 0. Default: each element has its own nodes, in order. */
  readonly elements?: ArrayLike<number>;
}

export interface QuadratureOptions {
  /** Default: one point for a tet, and two Gauss points along each axis otherwise. */
  readonly rule?: QuadratureRule;
  /** Of a `quad4-planar` mesh, in the unit of its positions. Default: 1. */
  readonly thickness?: number;
}

/** A mesh sampled at the points of a rule. Arrays are flat and row-major. */
export interface Quadrature {
  readonly type: ElementType;
  readonly nodeCount: number;
  readonly elementCount: number;
  readonly nodesPerElement: number;
  readonly pointsPerElement: number;
  /** Of positions and vectors. */
  readonly dimensions: 2 | 3;
  /** Of each axis of a tensor. */
  readonly tensorDimensions: 2 | 3;
  readonly thickness: number;
  /** Node indices, `[element][corner]`. */
  readonly elements: Uint32Array;
  /** Local coordinates, `[point][axis]`. */
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** N, `[point][corner]`. */
  readonly shapeValues: Float64Array;
  /** ∂N/∂x, `[element][point][corner][axis]`. */
  readonly shapeGradients: Float64Array;
  /** dV, `[element][point]`. It includes the thickness, or 2πr. */
  readonly volumes: Float64Array;
  /** r, `[element][point]`. It is empty unless the mesh is axisymmetric. */
  readonly radii: Float64Array;
}

function shapeOf(type: ElementType): ElementShape {
  return type === "quad4-planar" || type === "quad4-axisymmetric" ? "quad4" : type;
}

function copyElements(mesh: QuadratureMesh, nodeCount: number, corners: number): Uint32Array {
  const elements = mesh.elements ?? new Uint32Array(nodeCount).map((_, node) => node);
  if (elements.length % corners !== 0) {
    throw new RangeError(`${elements.length} nodes do not make whole elements of ${corners}.`);
  }
  for (let i = 0; i < elements.length; i++) {
    const node = elements[i];
    if (Number.isInteger(node) && node >= 0 && node < nodeCount) continue;
    const element = Math.floor(i / corners);
    throw new RangeError(`Element ${element} has node ${node}, but the nodes run from 0 to ${nodeCount - 1}.`);
  }
  return new Uint32Array(elements);
}

/** Computes the shape gradients and volumes of a mesh. An element that is flat or inside out is an error. */
export function createQuadrature(type: ElementType, mesh: QuadratureMesh, options: QuadratureOptions = {}): Quadrature {
  const shape = shapeOf(type);
  const dimensions = dimensionsOf(shape);
  const nodesPerElement = cornersOf(shape).length / dimensions;
  const { rule = gaussRule(shape, shape === "tet4" ? 1 : 2), thickness = 1 } = options;
  if (options.thickness !== undefined && type !== "quad4-planar") {
    throw new RangeError(`Only quad4-planar elements have a thickness, but these are ${type}.`);
  }
  if (!(thickness > 0 && thickness < Infinity)) throw new RangeError(`thickness must be positive, got ${thickness}.`);
  const points = new Float64Array(rule.points);
  const weights = new Float64Array(rule.weights);
  if (weights.length === 0 || points.length !== dimensions * weights.length) {
    throw new RangeError(
      `A ${shape} rule needs ${dimensions} coordinates for each of its ${weights.length} weights, got ${points.length}.`,
    );
  }
  if (![...points, ...weights].every(Number.isFinite)) throw new RangeError("A rule must hold finite numbers.");
  const nodeCount = mesh.positions.length / dimensions;
  if (!Number.isInteger(nodeCount)) {
    throw new RangeError(`positions must have ${dimensions} numbers to a node, got ${mesh.positions.length} in all.`);
  }
  const elements = copyElements(mesh, nodeCount, nodesPerElement);
  const elementCount = elements.length / nodesPerElement;
  const layout = {
    type,
    nodeCount,
    elementCount,
    nodesPerElement,
    pointsPerElement: weights.length,
    dimensions,
    tensorDimensions: type === "quad4" ? 2 : 3,
    thickness,
    elements,
    points,
    weights,
    shapeValues: shapeFunctions(shape, points).values,
  } as const;
  return { ...layout, ...measure(layout, mesh.positions) };
}

/** Moves the nodes, and updates the shape gradients and volumes in place. After an error they are as they were. */
export function updatePositions(quadrature: Quadrature, positions: ArrayLike<number>): void {
  checkArray(quadrature, "nodal-vector", positions, "positions");
  const { shapeGradients, volumes, radii } = measure(quadrature, positions);
  quadrature.shapeGradients.set(shapeGradients);
  quadrature.volumes.set(volumes);
  quadrature.radii.set(radii);
}

type Geometry = Pick<Quadrature, "shapeGradients" | "volumes" | "radii">;

function measure(layout: Omit<Quadrature, keyof Geometry>, positions: ArrayLike<number>): Geometry {
  const { type, elements, elementCount, nodesPerElement: corners, pointsPerElement, dimensions: d } = layout;
  const { derivatives } = shapeFunctions(shapeOf(type), layout.points);
  const volumes = new Float64Array(elementCount * pointsPerElement);
  const radii = new Float64Array(type === "quad4-axisymmetric" ? volumes.length : 0);
  const shapeGradients = new Float64Array(volumes.length * corners * d);
  const jacobian = new Float64Array(9);
  const cofactor = new Float64Array(9);
  for (let sample = 0; sample < volumes.length; sample++) {
    const element = Math.floor(sample / pointsPerElement);
    const point = sample % pointsPerElement;
    // Positions are taken from the first corner, so that a mesh far from the origin loses no digits.
    const origin = d * elements[corners * element];
    jacobian.fill(0);
    if (d === 2) jacobian[8] = 1;
    for (let corner = 0; corner < corners; corner++) {
      const node = d * elements[corners * element + corner];
      const local = d * (corners * point + corner);
      for (let i = 0; i < d; i++) {
        const x = positions[node + i] - positions[origin + i];
        for (let j = 0; j < d; j++) jacobian[3 * i + j] += x * derivatives[local + j];
      }
      if (radii.length > 0) radii[sample] += layout.shapeValues[corners * point + corner] * positions[node + 1];
    }
    const determinant = cofactor3x3(jacobian, cofactor);
    if (!(determinant > 0 && determinant < Infinity)) {
      throw new RangeError(
        `Element ${element} is flat, inside out or not finite at point ${point}. Check its positions and their order.`,
      );
    }
    if (radii.length > 0 && !(radii[sample] > 0)) {
      throw new RangeError(
        `Element ${element} has radius ${radii[sample]} at point ${point}. Positions are (z, r), and points need r > 0.`,
      );
    }
    const depth = radii.length > 0 ? 2 * Math.PI * radii[sample] : layout.thickness;
    volumes[sample] = layout.weights[point] * determinant * depth;
    for (let corner = 0; corner < corners; corner++) {
      for (let i = 0; i < d; i++) {
        let sum = 0;
        for (let j = 0; j < d; j++) sum += cofactor[3 * i + j] * derivatives[d * (corners * point + corner) + j];
        shapeGradients[d * (corners * sample + corner) + i] = sum / determinant;
      }
    }
  }
  return { shapeGradients, volumes, radii };
}
