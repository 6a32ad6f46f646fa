import { elementMaterials, type Material, type VolumeMesh } from "@pliant/core-mesh";
import { type BlockSparseMatrix, createBlockSparseMatrix, findBlock } from "@pliant/linalg";
import { createQuadrature, gaussRule, type QuadratureRule } from "@pliant/quadrature";

/** Calls `add` with the mass ρ Nₐ Nᵦ dV that each point gives to each pair of its element's nodes. */
function integrateMass(
  mesh: VolumeMesh,
  material: Material | undefined,
  rule: QuadratureRule | undefined,
  add: (a: number, b: number, mass: number) => void,
): void {
  const { materials, indices } = elementMaterials(mesh, material);
  const shape = mesh.kind === "tet" ? "tet4" : "hex8";
  const quadrature = createQuadrature(shape, mesh, { rule: rule ?? gaussRule(shape) });
  const { elements, nodesPerElement: corners, pointsPerElement: points, shapeValues, volumes } = quadrature;
  for (let element = 0; element < mesh.elementCount; element++) {
    for (let a = 0; a < corners; a++) {
      for (let b = 0; b < corners; b++) {
        let volume = 0;
        for (let point = 0; point < points; point++) {
          volume +=
            shapeValues[corners * point + a] * shapeValues[corners * point + b] * volumes[points * element + point];
        }
        add(
          elements[corners * element + a],
          elements[corners * element + b],
          materials[indices[element]].density * volume,
        );
      }
    }
  }
}

/**
 * The consistent mass matrix ∫ ρ N Nᵀ dV in kg, with the pattern of the stiffness.
 *
 * @param material For the elements that no region gives one.
 * @param options `rule` replaces the Gauss points of order 2, which are exact for tets and parallelepipeds.
 */
export function consistentMass(
  mesh: VolumeMesh,
  material?: Material,
  options: { readonly rule?: QuadratureRule } = {},
): BlockSparseMatrix {
  const matrix = createBlockSparseMatrix(mesh.nodeCount, mesh.elements, mesh.kind === "tet" ? 4 : 8);
  integrateMass(mesh, material, options.rule, (a, b, mass) => {
    const at = 9 * findBlock(matrix, a, b);
    for (let i = 0; i < 9; i += 4) matrix.values[at + i] += mass;
  });
  return matrix;
}

/** One mass in kg to a node: the row sums of the consistent mass. A node of no element has none. */
export function lumpedMass(mesh: VolumeMesh, material?: Material): Float64Array {
  const masses = new Float64Array(mesh.nodeCount);
  integrateMass(mesh, material, undefined, (a, _b, mass) => {
    masses[a] += mass;
  });
  return masses;
}

/**
 * The weight of each node in newtons, `x0, y0, z0, x1, …`.
 *
 * @param options `gravity` is in m/s². Default: 9.81 along -y.
 */
export function gravityLoad(
  mesh: VolumeMesh,
  material?: Material,
  options: { readonly gravity?: ArrayLike<number> } = {},
): Float64Array {
  const { gravity = [0, -9.81, 0] } = options;
  if (gravity.length !== 3 || !Array.from(gravity).every(Number.isFinite)) {
    throw new RangeError(`gravity must be three finite numbers of m/s², got ${gravity}.`);
  }
  const masses = lumpedMass(mesh, material);
  return new Float64Array(3 * mesh.nodeCount).map((_, i) => masses[Math.floor(i / 3)] * gravity[i % 3]);
}
