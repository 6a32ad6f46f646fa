import type { CellType, Shape } from "../volume/cell-types.ts";

/** For each shape, Gmsh's numbers of its element types, with how many nodes each has. */
const NODES_BY_TYPE: Readonly<Record<Shape, Readonly<Record<number, number>>>> = {
  point: { 15: 1 },
  line: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 },
  triangle: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 },
  quad: { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20 },
  tet: { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 32: 22, 33: 28, 137: 16 },
  pyramid: { 7: 5, 14: 14, 19: 13, 118: 30, 119: 55, 120: 91, 125: 21, 126: 29, 127: 37 },
  prism: { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75, 106: 126, 111: 24, 112: 33, 113: 42 },
  hex: { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125, 94: 216, 99: 32, 100: 44, 101: 56 },
};

/** Gmsh's element types up to the fifth order. */
export function gmshTypes(): Map<number, CellType> {
  return new Map(
    Object.entries(NODES_BY_TYPE).flatMap(([shape, types]) =>
      Object.entries(types).map(([type, nodes]): [number, CellType] => [Number(type), [shape as Shape, nodes]]),
    ),
  );
}
