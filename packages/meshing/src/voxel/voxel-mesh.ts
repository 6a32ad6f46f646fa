import { createHexMesh, type HexMesh, type Surface } from "@pliant/core-mesh";
import { checkLength, MAX_ELEMENTS } from "../input.ts";
import { TripleIndex } from "../math/triple-index.ts";
import { addScaled, load, mix, normalise, triangleNormal, type Vector, vector } from "../math/vector.ts";
import { buildSolid, type Solid } from "../surface/solid.ts";
import { toUserFrame } from "../surface/weld.ts";
import { runTask } from "../task.ts";

export interface VoxelOptions {
  /** The edge of each cube, in the units of the surface. */
  readonly cellSize: number;
}

/** In cells. A surface that enters a cell by less than this, as by rounding, does not claim it. */
const SLACK = 1e-4;

const CORNERS = ["000", "100", "110", "010", "001", "101", "111", "011"].map((digits) => [...digits].map(Number));

/** The part of a polygon in which `sign` times the coordinate on `axis` is at least `sign` times `level`. */
function clip(polygon: Vector[], axis: number, level: number, sign: number): Vector[] {
  const kept: Vector[] = [];
  for (const [i, from] of polygon.entries()) {
    const to = polygon[(i + 1) % polygon.length];
    const [start, end] = [sign * (from[axis] - level), sign * (to[axis] - level)];
    if (start >= 0) kept.push(from);
    if (start * end < 0) kept.push(mix(from, to, start / (start - end), vector()));
  }
  return kept;
}

/** Cubes on a grid that is centred on a solid's bounds. */
class Voxels {
  readonly cells = new TripleIndex();
  private readonly solid: Solid;
  private readonly size: number;
  private readonly counts: number[];

  constructor(solid: Solid, size: number) {
    this.solid = solid;
    this.size = size;
    this.counts = solid.extent.map((side) => Math.max(1, Math.ceil(side / size - SLACK)));
  }

  /** The coordinate at `index` cells along an axis. */
  level(axis: number, index: number): number {
    return (index - this.counts[axis] / 2) * this.size;
  }

  /** Adds the cells that the surface passes through. A face on the wall between two cells takes the inner one. */
  addSurface(): void {
    const { positions, triangles, contains } = this.solid;
    const [normal, centre, point] = [vector(), vector(), vector()];
    for (let t = 0; t < triangles.length; t += 3) {
      const corners = [0, 1, 2].map((i) => load(positions, triangles[t + i], vector()));
      mix(mix(corners[0], corners[1], 1 / 2, centre), corners[2], 1 / 3, centre);
      normalise(triangleNormal(positions, triangles[t], triangles[t + 1], triangles[t + 2], normal));
      const depth = 3 * SLACK * this.size;
      const inward = contains(addScaled(centre, depth, normal, point)) ? depth : -depth;
      for (const corner of corners) addScaled(corner, inward, normal, corner);
      this.addPolygon(corners, []);
    }
  }

  /** Spreads from the cells so far to every cell whose centre is inside. */
  addInterior(): void {
    const { cells, counts } = this;
    const centre = vector();
    for (let next = 0; next < cells.count; next++) {
      for (let side = 0; side < 6; side++) {
        const cell = [0, 1, 2].map((axis) => cells.triples[3 * next + axis]);
        const moved = side >> 1;
        cell[moved] += side & 1 ? 1 : -1;
        if (cell[moved] < 0 || cell[moved] >= counts[moved] || cells.find(cell[0], cell[1], cell[2]) >= 0) continue;
        for (let axis = 0; axis < 3; axis++) centre[axis] = this.level(axis, cell[axis] + 0.5);
        if (this.solid.contains(centre)) this.add(cell);
      }
    }
  }

  /** Slices a polygon along the next axis that `cell` leaves open. */
  private addPolygon(polygon: Vector[], cell: number[]): void {
    const axis = cell.length;
    if (axis === 3) {
      this.add(cell);
      return;
    }
    const last = this.counts[axis] - 1;
    const indices = polygon.map((point) => point[axis] / this.size + this.counts[axis] / 2);
    const low = Math.min(last, Math.max(0, Math.floor(Math.min(...indices) + SLACK)));
    const high = Math.min(last, Math.max(low, Math.floor(Math.max(...indices) - SLACK)));
    if (low === high) this.addPolygon(polygon, [...cell, low]);
    else {
      for (let index = low; index <= high; index++) {
        const slice = clip(clip(polygon, axis, this.level(axis, index), 1), axis, this.level(axis, index + 1), -1);
        if (slice.length > 0) this.addPolygon(slice, [...cell, index]);
      }
    }
  }

  private add([i, j, k]: number[]): void {
    if (this.cells.add(i, j, k) >= MAX_ELEMENTS) throw tooFine(this.size * this.solid.scale);
  }
}

function tooFine(cellSize: number): RangeError {
  return new RangeError(
    `A cellSize of ${cellSize} gives more than the limit of ${MAX_ELEMENTS} hexes. Use a larger one.`,
  );
}

/** Equal cubes that cover a surface and fill what it encloses. It accepts the same surfaces as `meshSurface`. */
export function voxelMesh(surface: Surface, { cellSize }: VoxelOptions): HexMesh {
  checkLength("cellSize", cellSize);
  const solid = runTask(buildSolid(surface));
  const size = cellSize / solid.scale;
  if (Math.max(solid.area / (2 * size * size), 1 / size) > MAX_ELEMENTS) throw tooFine(cellSize);
  const voxels = new Voxels(solid, size);
  voxels.addSurface();
  voxels.addInterior();

  const { triples, count } = voxels.cells;
  const nodes = new TripleIndex(count);
  const hexes = Uint32Array.from({ length: 8 * count }, (_, at) => {
    const [i, j, k] = CORNERS[at & 7];
    const cell = 3 * (at >> 3);
    return nodes.add(triples[cell] + i, triples[cell + 1] + j, triples[cell + 2] + k);
  });
  const positions = Float64Array.from({ length: 3 * nodes.count }, (_, at) => voxels.level(at % 3, nodes.triples[at]));
  return createHexMesh(toUserFrame(solid, positions), hexes);
}
