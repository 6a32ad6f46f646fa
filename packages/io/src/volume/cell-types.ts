export type Shape = "point" | "line" | "triangle" | "quad" | "tet" | "pyramid" | "prism" | "hex";

/** A cell as a file lists it: its corners first, and then the nodes of a higher order. */
export type CellType = readonly [shape: Shape, nodes: number];

export const SHAPES: readonly Shape[] = ["point", "line", "triangle", "quad", "tet", "pyramid", "prism", "hex"];

export const CORNERS: Readonly<Record<Shape, number>> = {
  point: 1,
  line: 2,
  triangle: 3,
  quad: 4,
  tet: 4,
  pyramid: 5,
  prism: 6,
  hex: 8,
};

export const DIMENSIONS: Readonly<Record<Shape, number>> = {
  point: 0,
  line: 1,
  triangle: 2,
  quad: 2,
  tet: 3,
  pyramid: 3,
  prism: 3,
  hex: 3,
};

/** How many nodes a cell of second order may have. Gmsh writes some of these under the name of the linear cell. */
export const SECOND_ORDER_NODES: Readonly<Record<Shape, readonly number[]>> = {
  point: [],
  line: [3],
  triangle: [6],
  quad: [8],
  tet: [10],
  pyramid: [13, 14],
  prism: [15, 18],
  hex: [20, 27],
};

/** The name of a group that has only a number: `7` for a volume, and `surface-7` and so on below that. */
export function numberedName(dimension: number, label: number): string {
  return `${["point-", "curve-", "surface-", ""][dimension]}${label}`;
}
