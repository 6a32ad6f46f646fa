import { TripleIndex } from "../math/triple-index.ts";
import { type Vector, vector } from "../math/vector.ts";
import type { Solid } from "../surface/solid.ts";

export const OUTSIDE = 0;
export const INSIDE = 1;
/** Outside the solid, but taken into the mesh for the sake of a thin part, a joint or a small void. */
export const ADDED = 2;

/** The steps from a site to its neighbours, in half cells: six along the axes, then eight diagonals. */
const STEPS = [
  [2, 0, 0],
  [0, 2, 0],
  [0, 0, 2],
  [-2, 0, 0],
  [0, -2, 0],
  [0, 0, -2],
  ...[0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [bits & 1 ? 1 : -1, bits & 2 ? 1 : -1, bits & 4 ? 1 : -1]),
];
export const NEIGHBOURS = STEPS.length;

/** The 24 tets around a site, each as three neighbours in right-handed order. */
export const STAR: readonly (readonly number[])[] = STEPS.flatMap((a, i) =>
  STEPS.flatMap((b, j) =>
    STEPS.flatMap((c, k) => {
      const joined = (p: number[], q: number[]): boolean =>
        STEPS.some((step) => step.every((value, axis) => p[axis] + value === q[axis]));
      const volume = [0, 1, 2].reduce((sum, x) => {
        const [y, z] = [(x + 1) % 3, (x + 2) % 3];
        return sum + a[x] * (b[y] * c[z] - b[z] * c[y]);
      }, 0);
      return i < j && i < k && volume > 0 && joined(a, b) && joined(b, c) && joined(c, a) ? [[i, j, k]] : [];
    }),
  ),
);

/** In half cells. It keeps sites off the planes of symmetry and the round coordinates at which models have faces. */
const SHIFT = [0.2763, 0.4142, 0.3535];

/**
 * A body-centred cubic lattice over a solid: sites at the corners and the centres of cubic cells, joined into equal
 * tets with dihedral angles of 60° and 90°. Only the sites that are asked for exist, so empty space costs nothing.
 */
export class Lattice {
  readonly solid: Solid;
  /** The side of a cell. */
  readonly spacing: number;
  /** OUTSIDE, INSIDE or ADDED, for each site. */
  readonly states: number[] = [];

  private readonly sites = new TripleIndex();
  private readonly scratch = vector();

  constructor(solid: Solid, spacing: number) {
    this.solid = solid;
    this.spacing = spacing;
  }

  position(site: number, out: Vector): Vector {
    for (let axis = 0; axis < 3; axis++)
      out[axis] = ((this.sites.triples[3 * site + axis] + SHIFT[axis]) * this.spacing) / 2;
    return out;
  }

  neighbour(site: number, direction: number): number {
    const { triples } = this.sites;
    const step = STEPS[direction];
    return this.site(triples[3 * site] + step[0], triples[3 * site + 1] + step[1], triples[3 * site + 2] + step[2]);
  }

  /** The neighbour of a site if it has been asked for before, or -1. */
  knownNeighbour(site: number, direction: number): number {
    const { triples } = this.sites;
    const step = STEPS[direction];
    return this.sites.find(
      triples[3 * site] + step[0],
      triples[3 * site + 1] + step[1],
      triples[3 * site + 2] + step[2],
    );
  }

  /** The directions in which a site has a chosen neighbour, as bits. */
  chosenNeighbours(site: number): number {
    let bits = 0;
    for (let direction = 0; direction < NEIGHBOURS; direction++) {
      const other = this.knownNeighbour(site, direction);
      if (other >= 0 && this.states[other] !== OUTSIDE) bits |= 1 << direction;
    }
    return bits;
  }

  nearest(point: Vector): number {
    const x = (2 * point[0]) / this.spacing - SHIFT[0];
    const y = (2 * point[1]) / this.spacing - SHIFT[1];
    const z = (2 * point[2]) / this.spacing - SHIFT[2];
    const i = 2 * Math.round(x / 2);
    const j = 2 * Math.round(y / 2);
    const k = 2 * Math.round(z / 2);
    if (Math.abs(x - i) + Math.abs(y - j) + Math.abs(z - k) <= 1.5) return this.site(i, j, k);
    return this.site(x < i ? i - 1 : i + 1, y < j ? j - 1 : j + 1, z < k ? k - 1 : k + 1);
  }

  private site(i: number, j: number, k: number): number {
    const site = this.sites.add(i, j, k);
    if (site === this.states.length) {
      this.states.push(this.solid.contains(this.position(site, this.scratch)) ? INSIDE : OUTSIDE);
    }
    return site;
  }
}
