import { createTetMesh, type TetMesh } from "@pliant/core-mesh";
import { checkFinite, checkTriple, MAX_ELEMENTS, type Triple } from "../input.ts";

/** What every primitive accepts. */
export interface PrimitiveOptions {
  /** Where the shape's centre lies, in m. Default: the origin. */
  readonly center?: Triple;
}

/** A grid of cells, bent into a shape. */
export interface Block extends PrimitiveOptions {
  readonly cells: Triple;
  /** The position of the node in column `i`, row `j` and layer `k`. It must keep the grid right-handed. */
  readonly place: (i: number, j: number, k: number) => Triple;
  /** Joins the last layer to the first. */
  readonly ring?: boolean;
}

/** The six ways along three edges from one corner of a cell to the opposite one, the right-handed ones first. */
const PATHS = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
  [1, 0, 2],
  [2, 1, 0],
  [0, 2, 1],
];

/** Node positions of a block, with `i` running fastest and `k` slowest. */
export function blockPositions({ cells, place, ring, center = [0, 0, 0] }: Block): Float64Array {
  checkTriple("center", center, checkFinite);
  if (cells[0] * cells[1] * cells[2] > MAX_ELEMENTS) {
    throw new RangeError(`${cells.join(" × ")} cells are more than the limit of ${MAX_ELEMENTS}. Ask for fewer.`);
  }
  const layers = ring ? cells[2] : cells[2] + 1;
  const positions = new Float64Array(3 * (cells[0] + 1) * (cells[1] + 1) * layers);
  let next = 0;
  for (let k = 0; k < layers; k++) {
    for (let j = 0; j <= cells[1]; j++) {
      for (let i = 0; i <= cells[0]; i++) {
        const point = place(i, j, k);
        for (let axis = 0; axis < 3; axis++) positions[next++] = point[axis] + center[axis];
      }
    }
  }
  return positions;
}

/**
 * Cuts each cell into six tets around the diagonal that points away from the block's centre. That makes the mesh
 * mirror-symmetric, and gives each tet an inner node, so that none goes flat when the block's edges are rounded off.
 */
export function blockMesh(block: Block): TetMesh {
  const { cells, ring } = block;
  const positions = blockPositions(block);
  const nodeCount = positions.length / 3;
  const strides = [1, cells[0] + 1, (cells[0] + 1) * (cells[1] + 1)];
  const tets = new Uint32Array(24 * cells[0] * cells[1] * cells[2]);
  let next = 0;
  for (let k = 0; k < cells[2]; k++) {
    for (let j = 0; j < cells[1]; j++) {
      for (let i = 0; i < cells[0]; i++) {
        const signs = [i, j, k].map((index, axis) => (2 * index + 1 < cells[axis] && !(ring && axis === 2) ? -1 : 1));
        const first = [i, j, k].reduce((sum, index, axis) => sum + (index + (1 - signs[axis]) / 2) * strides[axis], 0);
        const mirrored = signs[0] * signs[1] * signs[2] < 0;
        for (const [index, path] of PATHS.entries()) {
          const [second, third, fourth] = path.map((axis) => signs[axis] * strides[axis]);
          const swap = index >= 3 !== mirrored ? 1 : 0;
          tets[next + swap] = first;
          tets[next + 1 - swap] = (first + second) % nodeCount;
          tets[next + 2] = (first + second + third) % nodeCount;
          tets[next + 3] = (first + second + third + fourth) % nodeCount;
          next += 4;
        }
      }
    }
  }
  return createTetMesh(positions, tets);
}
