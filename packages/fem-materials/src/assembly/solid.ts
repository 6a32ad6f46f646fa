import { elementMaterials, type Material, type VolumeMesh } from "@pliant/core-mesh";
import { createBlockSparseMatrix, findBlock } from "@pliant/linalg";
import { createQuadrature, type Quadrature } from "@pliant/quadrature";
import { atElement } from "../materials/kinds.ts";

/** The rest data that the continuum models share. */
export interface Solid {
  readonly mesh: VolumeMesh;
  readonly materials: readonly Material[];
  /** Each element's place in `materials`. */
  readonly materialIndices: Uint32Array;
  readonly quadrature: Quadrature;
  /** Where each pair of corners lies in the stiffness matrix, `[element][corner][corner]`. */
  readonly blocks: Uint32Array;
  /** 0, 1, 2 and so on. */
  readonly allElements: Uint32Array;
}

export function createSolid(mesh: VolumeMesh, material?: Material): Solid {
  const { materials, indices } = elementMaterials(mesh, material);
  const quadrature = createQuadrature(mesh.kind === "tet" ? "tet4" : "hex8", mesh);
  const { elements, nodesPerElement: corners } = quadrature;
  const pattern = createBlockSparseMatrix(mesh.nodeCount, elements, corners);
  const blocks = new Uint32Array(corners * elements.length);
  for (let a = 0; a < elements.length; a++) {
    const first = a - (a % corners);
    for (let b = 0; b < corners; b++) blocks[corners * a + b] = findBlock(pattern, elements[a], elements[first + b]);
  }
  return { mesh, materials, materialIndices: indices, quadrature, blocks, allElements: indices.map((_, i) => i) };
}

/** Converts each material that `elements` use, once, and keeps it at the material's index. */
export function perMaterial<Value>(
  solid: Solid,
  elements: Uint32Array,
  convert: (material: Material) => Value,
): Value[] {
  const values = new Array<Value>(solid.materials.length);
  for (const element of elements) {
    const index = solid.materialIndices[element];
    values[index] ??= atElement(element, () => convert(solid.materials[index]));
  }
  return values;
}
