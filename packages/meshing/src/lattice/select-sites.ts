import { DisjointSets } from "../math/disjoint-sets.ts";
import { addScaled, dot, load, mix, squaredDistance, type Vector, vector } from "../math/vector.ts";
import type { Solid } from "../surface/solid.ts";
import { each, type Task } from "../task.ts";
import { ADDED, INSIDE, Lattice, NEIGHBOURS, OUTSIDE, STAR } from "./lattice.ts";

/** In cells. Points closer together than this have the same nearest site, or neighbouring ones. */
const SAMPLE_STEP = 0.35;
/** In cells. Every ball of this radius holds a site. */
const COVERING_RADIUS = 0.56;
const SMALL_VOID = 24;

/** The sites that are nearest to some point of the surface. Those of one shell are connected. */
interface Band {
  /** For each such site, a vertex of its shell. */
  readonly vertices: Map<number, number>;
  /** Shells that touch the same site count as one. */
  readonly shells: DisjointSets;
}

function* traceSurface(lattice: Lattice): Task<Band> {
  const { positions, triangles } = lattice.solid;
  const step = SAMPLE_STEP * lattice.spacing;
  const vertices = new Map<number, number>();
  const shells = new DisjointSets(positions.length / 3);
  const [apex, left, right, point] = [vector(), vector(), vector(), vector()];
  const traced = new Uint8Array(positions.length / 3);
  const length = (from: number, to: number): number => Math.sqrt(squaredDistance(positions, from, positions, to));
  let work = 0;
  const visit = (sample: Vector, vertex: number): void => {
    const site = lattice.nearest(sample);
    const shell = lattice.solid.shells.find(vertex);
    const known = vertices.get(site);
    if (known === undefined) vertices.set(site, shell);
    else shells.join(known, shell);
    work++;
  };
  const visitVertex = (vertex: number): void => {
    if (!traced[vertex]) visit(load(positions, vertex, point), vertex);
    traced[vertex] = 1;
  };
  for (let t = 0; t < triangles.length; t += 3) {
    let [a, b, c] = [triangles[t], triangles[t + 1], triangles[t + 2]];
    // Rows run along the shortest side, so that a long splinter costs only its length.
    while (length(b, c) > Math.min(length(a, b), length(a, c))) [a, b, c] = [b, c, a];
    const rows = Math.ceil(Math.max(length(a, b), length(a, c)) / step);
    visitVertex(a);
    for (let row = 1; row <= rows; row++) {
      if (rows === 1) {
        visitVertex(b);
        visitVertex(c);
      } else {
        mix(load(positions, a, apex), load(positions, b, left), row / rows, left);
        mix(apex, load(positions, c, right), row / rows, right);
        const columns = Math.ceil((length(b, c) * row) / (step * rows));
        for (let column = 0; column <= columns; column++) visit(mix(left, right, column / columns, point), a);
      }
      if (work > 512) {
        work = 0;
        yield;
      }
    }
  }
  return { vertices, shells };
}

/** Adds the sites beside parts that are too thin to be sure of holding any. */
function* addThinParts(lattice: Lattice, band: Band): Task {
  const { states, spacing, solid } = lattice;
  const { probe } = solid;
  const sites = [...band.vertices.keys()];
  const point = vector();
  yield* each(sites.length, 64, (i) => {
    if (states[sites[i]] !== OUTSIDE) return;
    probe.closest(lattice.position(sites[i], point));
    const isSolidAt = (depth: number): boolean =>
      solid.contains(addScaled(probe.point, -depth * spacing, probe.normal, point));
    if (isSolidAt(2 * COVERING_RADIUS) && isSolidAt(COVERING_RADIUS)) return;
    // A site in the gap between two limbs would fuse them.
    const height = dot(lattice.position(sites[i], point), probe.normal);
    for (let d = 0; d < NEIGHBOURS; d++) {
      const other = lattice.neighbour(sites[i], d);
      const rise = (dot(lattice.position(other, point), probe.normal) - height) / spacing;
      if (states[other] !== OUTSIDE && rise > (states[other] === INSIDE ? 0.2 : COVERING_RADIUS)) return;
    }
    states[sites[i]] = ADDED;
  });
}

/** Spreads from the chosen sites until each has all its neighbours. */
function* flood(lattice: Lattice): Task {
  for (let site = 0; site < lattice.states.length; site++) {
    if (lattice.states[site] !== OUTSIDE) for (let d = 0; d < NEIGHBOURS; d++) lattice.neighbour(site, d);
    if (site % 64 === 0) yield;
  }
}

/** Where one shell has fallen into several pieces, adds the sites on a short way between them along the surface. */
function* joinPieces(lattice: Lattice, { vertices, shells }: Band): Task {
  const { states } = lattice;
  const count = states.length;
  const pieces = new DisjointSets(count);
  yield* each(count, 512, (site) => {
    if (states[site] === OUTSIDE) return;
    for (let d = 0; d < NEIGHBOURS; d++) {
      const other = lattice.neighbour(site, d);
      if (states[other] !== OUTSIDE) pieces.join(site, other);
    }
  });

  // A search spreads from all pieces at once. Each site that it reaches joins the piece that it was reached from.
  const previous = new Int32Array(count).fill(-1);
  const queue: number[] = [];
  for (const site of vertices.keys()) if (states[site] !== OUTSIDE) queue.push(site);
  const addPath = (end: number): void => {
    for (let site = end; states[site] === OUTSIDE; site = previous[site]) states[site] = ADDED;
  };
  for (let next = 0; next < queue.length; next++) {
    const site = queue[next];
    const shell = shells.find(vertices.get(site) ?? 0);
    for (let d = 0; d < NEIGHBOURS; d++) {
      const other = lattice.neighbour(site, d);
      const vertex = vertices.get(other);
      if (vertex === undefined || shells.find(vertex) !== shell || !pieces.join(site, other)) continue;
      if (states[other] === OUTSIDE && previous[other] < 0) {
        previous[other] = site;
        queue.push(other);
      } else {
        addPath(site);
        addPath(other);
      }
    }
    if (next % 64 === 0) yield;
  }
}

/** For each direction, the directions of the neighbours that are also next to that one, as bits. */
const ADJACENT = Array.from({ length: NEIGHBOURS }, (_, d) =>
  STAR.reduce((bits, [a, b, c]) => (a === d || b === d || c === d ? bits | (1 << a) | (1 << b) | (1 << c) : bits), 0),
);

/** Whether a set of a site's neighbours, given as bits, is in one piece. */
function isConnected(set: number): boolean {
  let reached = set & -set;
  for (let before = 0; before !== reached; ) {
    before = reached;
    for (let d = 0; d < NEIGHBOURS; d++) if (reached & (1 << d)) reached |= ADJACENT[d] & set;
  }
  return reached === set;
}

/** Adds each site around which chosen ones make a closed ring. Such a pinhole could only be lined with tiny tets. */
function* plugTunnels(lattice: Lattice): Task {
  const { states } = lattice;
  const all = (1 << NEIGHBOURS) - 1;
  const count = states.length;
  for (let sweep = 0, plugged = true; plugged && sweep < 4; sweep++) {
    plugged = false;
    yield* each(count, 256, (site) => {
      if (states[site] !== OUTSIDE) return;
      const chosen = lattice.chosenNeighbours(site);
      if (chosen === 0 || isConnected(all & ~chosen) || !isConnected(chosen)) return;
      states[site] = ADDED;
      plugged = true;
    });
  }
}

/** Fills the enclosed voids of a few sites, which would take many small tets to outline. */
function* fillVoids(lattice: Lattice): Task {
  const { states } = lattice;
  const searches = new Int32Array(states.length).fill(-1);
  yield* each(searches.length, 128, (seed) => {
    if (states[seed] !== OUTSIDE || searches[seed] >= 0) return;
    const found = [seed];
    searches[seed] = seed;
    for (const site of found) {
      for (let d = 0; d < NEIGHBOURS; d++) {
        const other = lattice.knownNeighbour(site, d);
        if (other < 0) return;
        if (states[other] !== OUTSIDE || searches[other] === seed) continue;
        // A site that an earlier search left unfilled lies in open space.
        if (searches[other] >= 0 || found.length >= SMALL_VOID) return;
        searches[other] = seed;
        found.push(other);
      }
    }
    for (const site of found) states[site] = ADDED;
  });
}

/** A lattice whose chosen sites fill a solid, follow its thin parts, and make one piece of each shell. */
export function* selectSites(solid: Solid, spacing: number): Task<Lattice> {
  const lattice = new Lattice(solid, spacing);
  const band = yield* traceSurface(lattice);
  yield 0.4;
  yield* addThinParts(lattice, band);
  yield 0.6;
  yield* flood(lattice);
  yield 0.8;
  yield* joinPieces(lattice, band);
  yield* flood(lattice);
  yield* plugTunnels(lattice);
  yield* fillVoids(lattice);
  yield* flood(lattice);
  return lattice;
}

/** Rough measures of the solid, from the number of sites inside it and of edges that leave it. */
export function* measureSites(lattice: Lattice): Task<{ volume: number; area: number; thinShare: number }> {
  const { states, spacing } = lattice;
  let inside = 0;
  let added = 0;
  let cuts = 0;
  yield* each(states.length, 512, (site) => {
    if (states[site] === OUTSIDE) return;
    if (states[site] === INSIDE) inside++;
    else added++;
    for (let d = 0; d < NEIGHBOURS; d++) if (states[lattice.neighbour(site, d)] === OUTSIDE) cuts++;
  });
  // A cell holds two sites, and a surface crosses 6.5 edges for each cell's face of area, on average.
  return {
    volume: (inside * spacing * spacing * spacing) / 2,
    area: (cuts * spacing * spacing) / 6.5,
    thinShare: added / (added + inside),
  };
}
