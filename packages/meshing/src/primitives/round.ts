import type { TetMesh } from "@pliant/core-mesh";
import { checkCount, checkLength, type Triple } from "../input.ts";
import { circlePoint, cubeRoot, norm } from "../math/portable.ts";
import { blockMesh, type PrimitiveOptions } from "./block.ts";

export interface BallOptions extends PrimitiveOptions {
  /** In m. */
  readonly radius: number;
  /** About how many tets to make. Default: 750. */
  readonly tets?: number;
}

export interface CylinderOptions extends BallOptions {
  /** Length along y from end to end, in m. A capsule's includes its caps. */
  readonly height: number;
}

export interface TorusOptions extends BallOptions {
  /** From the centre to the middle of the tube, in m. */
  readonly radius: number;
  /** The radius of the tube in m, below `radius`. */
  readonly tubeRadius: number;
}

const DEFAULT_TETS = 750;

/** Where node `index` lies on a line of `cells` cells from -1 to 1. */
function spread(index: number, cells: number): number {
  return (2 * index - cells) / cells;
}

/** Maps the cube from -1 to 1 onto a ball, each nested cube onto a sphere. With `y` at 0 it maps a square onto a disc. */
function inflate(x: number, y: number, z: number, radius: number): Triple {
  const shell = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  if (shell === 0) return [0, 0, 0];
  // Close to tan(πt/4), which spaces the nodes of a shell by equal angles.
  const [u, v, w] = [x / shell, y / shell, z / shell].map((t) => t * (1 - (1 - Math.PI / 4) * (1 - t * t)));
  const scale = (radius * shell) / norm(u, v, w);
  return [u * scale, v * scale, w * scale];
}

/** Cells across and along a round bar that is `slenderness` diameters long, for about `tets` tets. */
function barCells(tets: number, slenderness: number, leastAlong: number): [number, number] {
  checkCount("tets", tets);
  const cells = tets / 6;
  const widest = Math.floor(Math.sqrt(cells / leastAlong) + 0.25);
  const across = Math.max(2, Math.min(widest, Math.round(cubeRoot(cells / slenderness))));
  return [across, Math.max(leastAlong, Math.round(cells / (across * across)))];
}

/** A ball whose boundary nodes lie on the sphere. It has at least 48 tets. */
export function ballMesh({ radius, tets = DEFAULT_TETS, center }: BallOptions): TetMesh {
  checkLength("radius", radius);
  checkCount("tets", tets);
  const n = Math.max(2, Math.floor(cubeRoot(tets / 6)));
  const choices: Triple[] = [
    [n, n, n],
    [n, n + 1, n],
    [n + 1, n, n + 1],
    [n + 1, n + 1, n + 1],
  ];
  const miss = ([i, j, k]: Triple): number => Math.abs(6 * i * j * k - tets);
  const cells = choices.reduce((best, choice) => (miss(choice) < miss(best) ? choice : best));
  return blockMesh({
    cells,
    center,
    place: (i, j, k) => inflate(spread(i, cells[0]), spread(j, cells[1]), spread(k, cells[2]), radius),
  });
}

/** A cylinder along y. It has at least 24 tets. */
export function cylinderMesh({ radius, height, tets = DEFAULT_TETS, center }: CylinderOptions): TetMesh {
  checkLength("radius", radius);
  checkLength("height", height);
  const [across, along] = barCells(tets, height / (2 * radius), 1);
  return blockMesh({
    cells: [across, along, across],
    center,
    place(i, j, k) {
      const [x, , z] = inflate(spread(i, across), 0, spread(k, across), radius);
      return [x, (height / 2) * spread(j, along), z];
    },
  });
}

/** A cylinder along y with a half ball on each end. It has at least 48 tets. */
export function capsuleMesh({ radius, height, tets = DEFAULT_TETS, center }: CylinderOptions): TetMesh {
  checkLength("radius", radius);
  checkLength("height", height);
  if (height < 2 * radius) {
    throw new RangeError(
      `height includes both caps, so it must be at least ${2 * radius} (2 × radius), got ${height}.`,
    );
  }
  const [across, along] = barCells(tets, height / (2 * radius), 2);
  const straight = height / 2 - radius;
  const cap = Math.max(1, Math.min(along >> 1, Math.round((along * radius) / height)));
  const shaft = along - 2 * cap;
  // A shaft much shorter than a cell would be a layer of flat tets, so the caps stretch over it instead.
  const stretched = shaft === 0 || (2 * straight) / shaft < (0.3 * radius) / cap;
  return blockMesh({
    cells: [across, along, across],
    center,
    place(i, j, k) {
      if (stretched) {
        const [x, y, z] = inflate(spread(i, across), spread(j, along), spread(k, across), radius);
        return [x, y + straight * spread(j, along), z];
      }
      const row = Math.min(Math.max(j - cap, 0), shaft);
      const [x, y, z] = inflate(spread(i, across), (j - cap - row) / cap, spread(k, across), radius);
      return [x, y + straight * spread(row, shaft), z];
    },
  });
}

/** A ring around y. It has at least 144 tets. */
export function torusMesh({ radius, tubeRadius, tets = DEFAULT_TETS, center }: TorusOptions): TetMesh {
  checkLength("radius", radius);
  checkLength("tubeRadius", tubeRadius);
  if (tubeRadius >= radius) throw new RangeError(`tubeRadius must be below radius (${radius}), got ${tubeRadius}.`);
  const [across, around] = barCells(tets, (Math.PI * radius) / tubeRadius, 6);
  return blockMesh({
    cells: [across, across, around],
    center,
    ring: true,
    place(i, j, k) {
      const [outward, , y] = inflate(spread(i, across), 0, spread(j, across), tubeRadius);
      const [cos, sin] = circlePoint(k / around);
      return [(radius + outward) * cos, y, (radius + outward) * sin];
    },
  });
}
