import type { NumberList } from "../input/number-list.ts";
import { CORNERS, SECOND_ORDER_NODES, type Shape } from "../volume/cell-types.ts";
import type { MeshDraft } from "../volume/draft.ts";

export const VTK_TYPES = {
  polyVertex: 2,
  polyLine: 4,
  strip: 6,
  polygon: 7,
  pixel: 8,
  tet: 10,
  voxel: 11,
  hex: 12,
} as const;

/** VTK's cell types by shape: the linear ones, those of a fixed higher order, Lagrange and Bézier. */
const TYPES_BY_SHAPE: Readonly<Record<Shape, readonly number[]>> = {
  point: [1, 2],
  line: [3, 4, 21, 35, 68, 75],
  triangle: [5, 6, 7, 22, 34, 69, 76],
  quad: [8, 9, 23, 28, 30, 70, 77],
  tet: [10, 24, 71, 78],
  hex: [11, 12, 25, 29, 33, 72, 79],
  prism: [13, 26, 31, 32, 73, 80],
  pyramid: [14, 27, 37, 74, 81],
};

const FIRST_CURVED_TYPE = 21;

/** Cell `i` has the nodes from `ends[i - 1]` to `ends[i]` in `connectivity`. */
export interface VtkCells {
  readonly connectivity: Float64Array;
  readonly ends: Float64Array;
  readonly types: Float64Array;
  /** The offset of the cells in the source. */
  readonly at: number;
}

/** Adds the parts of a cell that is a list of points, lines or triangles. */
function addParts(draft: MeshDraft, type: number, shape: Shape, nodes: Float64Array, at: number): void {
  const size = CORNERS[shape];
  for (let i = 0; i + size <= nodes.length; i++) {
    const part = nodes.slice(i, i + size);
    if (type === VTK_TYPES.polygon) part[0] = nodes[0];
    if (type === VTK_TYPES.strip && i % 2 === 1) part.reverse();
    draft.addCell([shape, size], part, at);
  }
}

/** Adds cells to the draft, and to `origins` the index in the file of each cell that this makes. */
export function addVtkCells(
  draft: MeshDraft,
  { connectivity, ends, types, at }: VtkCells,
  origins: NumberList,
  first = 0,
): void {
  if (types.length !== ends.length) draft.fail(`expected ${ends.length} cell types, found ${types.length}.`, at);
  const shapes = new Map(
    Object.entries(TYPES_BY_SHAPE).flatMap(([shape, list]) => list.map((type) => [type, shape as Shape])),
  );
  for (let cell = 0, start = 0; cell < ends.length; start = ends[cell++]) {
    const type = types[cell];
    const shape = shapes.get(type);
    const end = ends[cell];
    if (!(Number.isInteger(end) && end >= start && end <= connectivity.length)) {
      draft.fail(`expected cell ${cell + 1} to end between ${start} and ${connectivity.length}, found ${end}.`, at);
    }
    if (type === 0) continue;
    if (!shape) {
      const usable =
        "Tets, hexes, voxels, wedges and pyramids are; ParaView's Tetrahedralize filter makes tets of the rest.";
      draft.fail(`cell ${cell + 1} has VTK's type ${type}, which is not supported. ${usable}`, at);
    }
    let nodes = connectivity.subarray(start, end);
    if (
      type === VTK_TYPES.polyVertex ||
      type === VTK_TYPES.polyLine ||
      type === VTK_TYPES.strip ||
      type === VTK_TYPES.polygon
    ) {
      addParts(draft, type, shape, nodes, at);
    } else {
      const corners = CORNERS[shape];
      const isLinear = type < FIRST_CURVED_TYPE && !SECOND_ORDER_NODES[shape].includes(nodes.length);
      if (isLinear ? nodes.length !== corners : nodes.length < corners) {
        draft.fail(`expected ${corners} corners in cell ${cell + 1}, a ${shape}, found ${nodes.length} nodes.`, at);
      }
      // Pixels and voxels list their corners row by row, and not round each face.
      if (type === VTK_TYPES.pixel || type === VTK_TYPES.voxel)
        nodes = nodes.map((_, i, all) => all[i & 2 ? i ^ 1 : i]);
      draft.addCell([shape, nodes.length], nodes, at);
    }
    while (origins.length < draft.cellCount) origins.push(first + cell);
  }
}
