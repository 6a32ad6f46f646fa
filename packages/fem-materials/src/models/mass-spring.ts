import { elementMaterials, elementVolumes, type Material, type VolumeMesh } from "@pliant/core-mesh";
import { createBlockSparseMatrix, findBlock } from "@pliant/linalg";
import type { ForceModel } from "../force-model.ts";
import { relaxationTime } from "../materials/damping.ts";
import { atElement, requireIsotropic } from "../materials/kinds.ts";
import { springModel } from "./springs.ts";

export interface MassSpringOptions {
  /**
   * In N/m, for all springs or for the one between two nodes. Default: from `young`, so that a fine mesh is about as
   * stiff as the solid. Springs cannot match `poisson`: theirs is near 0.25.
   */
  readonly stiffness?: number | ((a: number, b: number) => number);
}

export interface MassSpringModel extends ForceModel {
  /** Two nodes to a spring, the lower first, in ascending order. */
  readonly springs: Uint32Array;
}

/**
 * A spring between every two nodes that share an element: the edges of tets, and the edges and diagonals of hexes.
 *
 * @param material For the elements that no region gives one. With a `stiffness`, only its `damping` counts.
 */
export function createMassSpringModel(
  mesh: VolumeMesh,
  material?: Material,
  { stiffness }: MassSpringOptions = {},
): MassSpringModel {
  const { positions, elements } = mesh;
  const corners = mesh.kind === "tet" ? 4 : 8;
  const pattern = createBlockSparseMatrix(mesh.nodeCount, elements, corners);
  // Per pair of nodes, the sum over its elements of E V, and of that times the relaxation time.
  const moduli = new Float64Array(pattern.columns.length);
  const viscosities = new Float64Array(pattern.columns.length);
  const volumes = elementVolumes(mesh);
  const needsNone = stiffness !== undefined && !material && !mesh.regions.some((region) => region.material);
  const table = needsNone ? undefined : elementMaterials(mesh, material);
  for (let element = 0; element < mesh.elementCount; element++) {
    const own = table?.materials[table.indices[element]];
    const young =
      own && stiffness === undefined ? atElement(element, () => requireIsotropic("mass-spring", own)).young : 1;
    for (let a = corners * element; a < corners * (element + 1); a++) {
      for (let b = corners * element; b < corners * (element + 1); b++) {
        const block = findBlock(pattern, elements[a], elements[b]);
        moduli[block] += young * volumes[element];
        viscosities[block] += young * volumes[element] * relaxationTime(own);
      }
    }
  }

  const count = (pattern.columns.length - mesh.nodeCount) / 2;
  const [nodes, stiffnesses, dashpots] = [new Uint32Array(2 * count), new Float64Array(count), new Float64Array(count)];
  const pairsPerElement = (corners * (corners - 1)) / 2;
  for (let a = 0, spring = 0; a < mesh.nodeCount; a++) {
    for (let block = findBlock(pattern, a, a) + 1; block < pattern.rowStarts[a + 1]; block++, spring++) {
      const b = pattern.columns[block];
      let square = 0;
      for (let i = 0; i < 3; i++) square += (positions[3 * a + i] - positions[3 * b + i]) ** 2;
      // Springs that point every way alike make a solid with E V = Σ k L² / 6.
      const k =
        typeof stiffness === "function"
          ? stiffness(a, b)
          : (stiffness ?? (6 * moduli[block]) / (pairsPerElement * square));
      if (!(k >= 0 && k < Infinity)) {
        throw new RangeError(`The spring between nodes ${a} and ${b} needs a stiffness of 0 N/m or more, got ${k}.`);
      }
      nodes.set([a, b], 2 * spring);
      stiffnesses[spring] = k;
      dashpots[spring] = (k * viscosities[block]) / moduli[block];
    }
  }
  return { ...springModel(positions, { nodes, stiffnesses, dashpots }), springs: nodes };
}
