import { createHexMesh, type HexMesh, type TetMesh } from "@pliant/core-mesh";
import { checkCount, checkLength, checkTriple, type Triple } from "../input.ts";
import { cubeRoot } from "../math/portable.ts";
import { type Block, blockMesh, blockPositions, type PrimitiveOptions } from "./block.ts";

export interface BoxOptions extends PrimitiveOptions {
  /** Full edge lengths along x, y and z, in m. */
  readonly size: Triple;
  /** Cells along x, y and z. Default: about 64 in all, as near to cubes as the size allows. */
  readonly cells?: Triple;
}

const DEFAULT_CELLS = 64;

function defaultCells(size: Triple): Triple {
  const [, middle, longest] = size.toSorted((a, b) => a - b);
  // A plate or a rod is one cell thick, and spreads its cells over the other axes.
  const edge = Math.max(
    cubeRoot((size[0] * size[1] * size[2]) / DEFAULT_CELLS),
    Math.sqrt((middle * longest) / DEFAULT_CELLS),
    longest / DEFAULT_CELLS,
  );
  const along = (axis: number): number => Math.max(1, Math.round(size[axis] / edge));
  return [along(0), along(1), along(2)];
}

function boxBlock(options: BoxOptions): Block {
  const { size, center } = options;
  checkTriple("size", size, checkLength);
  const cells = options.cells ?? defaultCells(size);
  checkTriple("cells", cells, checkCount);
  const along = (axis: number, index: number): number => size[axis] * ((2 * index - cells[axis]) / (2 * cells[axis]));
  return { cells, center, place: (i, j, k) => [along(0, i), along(1, j), along(2, k)] };
}

/** A box of six tets to a cell. Nodes run along x fastest, then y, then z. */
export function boxMesh(options: BoxOptions): TetMesh {
  return blockMesh(boxBlock(options));
}

/** A box of one hex to a cell, with the same nodes as {@link boxMesh}. */
export function boxHexMesh(options: BoxOptions): HexMesh {
  const block = boxBlock(options);
  const positions = blockPositions(block);
  const [columns, rows, layers] = block.cells;
  const row = columns + 1;
  const layer = row * (rows + 1);
  const corners = [0, 1, row + 1, row, layer, layer + 1, layer + row + 1, layer + row];
  const hexes = new Uint32Array(8 * columns * rows * layers);
  let next = 0;
  for (let k = 0; k < layers; k++) {
    for (let j = 0; j < rows; j++) {
      for (let i = 0; i < columns; i++) for (const corner of corners) hexes[next++] = i + j * row + k * layer + corner;
    }
  }
  return createHexMesh(positions, hexes);
}
