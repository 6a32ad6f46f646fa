import { TripleIndex } from "../math/triple-index.ts";
import { each, type Task } from "../task.ts";
import { type Lattice, NEIGHBOURS, OUTSIDE, STAR } from "./lattice.ts";

/** The node that stands for all of the outside. A boundary face is a ghost tet with it, so the mesh has no border. */
export const GHOST = 0;

/** The part of a lattice around its chosen sites. Its boundary is a manifold, as any level set of a linear field is. */
export interface CutLattice {
  /** For each node, the site at which it lies, or the chosen end of the edge on which it lies. */
  readonly inner: number[];
  /** For each node, the other end of that edge, or -1 for a node at a site. */
  readonly outer: number[];
  /** Four nodes to a tet. A ghost tet begins with GHOST, and its other three nodes wind inward. */
  readonly tets: number[];
}

/** The even permutations of a tet's corners, which keep its orientation. */
const ROTATIONS = ["0123", "0231", "0312", "1032", "1203", "1320", "2013", "2130", "2301", "3021", "3102", "3210"].map(
  (digits) => [...digits].map(Number),
);

/** For each set of chosen corners, as bits, a rotation that puts those first. */
const CHOSEN_FIRST = Array.from({ length: 16 }, (_, bits) => {
  const chosen = (corner: number): number => (bits >> corner) & 1;
  return ROTATIONS.find((order) => order.every((corner, i) => i === 0 || chosen(corner) <= chosen(order[i - 1]))) ?? [];
});

/**
 * Cuts a prism into three tets, where `bottom` winds towards `top`. Each of its quadrilaterals is split from its
 * lowest node, so that neighbours agree.
 */
function addPrism(tets: number[], bottom: number[], top: number[]): void {
  if (Math.min(...top) < Math.min(...bottom)) {
    addPrism(tets, top.toReversed(), bottom.toReversed());
    return;
  }
  const i = bottom.indexOf(Math.min(...bottom));
  const [j, k] = [(i + 1) % 3, (i + 2) % 3];
  const apex = bottom[i];
  tets.push(apex, top[i], top[j], top[k]);
  if (Math.min(bottom[j], top[k]) < Math.min(bottom[k], top[j])) {
    tets.push(apex, bottom[j], bottom[k], top[k], apex, bottom[j], top[k], top[j]);
  } else {
    tets.push(apex, bottom[j], bottom[k], top[j], apex, top[j], bottom[k], top[k]);
  }
}

/** Adds the ghost tets of a quadrilateral, split as {@link addPrism} splits it. */
function addGhostQuad(tets: number[], a: number, b: number, c: number, d: number): void {
  if (Math.min(a, c) < Math.min(b, d)) tets.push(GHOST, a, b, c, GHOST, a, c, d);
  else tets.push(GHOST, a, b, d, GHOST, b, c, d);
}

/** Keeps the tets among chosen sites, and cuts those that also have other sites at one new node on each mixed edge. */
export function* cutLattice(lattice: Lattice): Task<CutLattice> {
  const { states } = lattice;
  const nodes = new TripleIndex(4 * states.length);
  const cut: CutLattice = { inner: [-1], outer: [-1], tets: [] };
  const { inner, outer, tets } = cut;
  nodes.add(-1, -1, 0);
  const node = (from: number, to = -1): number => {
    const index = nodes.add(from, to, 0);
    if (index === inner.length) {
      inner.push(from);
      outer.push(to);
    }
    return index;
  };
  // Sites take the lowest numbers, so that quadrilaterals are split from them, which gives the best angles.
  yield* each(states.length, 4096, (site) => {
    if (states[site] !== OUTSIDE) node(site);
  });

  const around = new Int32Array(NEIGHBOURS);
  const corners = new Int32Array(4);
  yield* each(states.length, 64, (site) => {
    if (states[site] === OUTSIDE) return;
    for (let d = 0; d < NEIGHBOURS; d++) around[d] = lattice.neighbour(site, d);
    corners[0] = site;
    for (const directions of STAR) {
      let bits = 1;
      let chosen = 1;
      let lowest = site;
      for (let i = 1; i < 4; i++) {
        corners[i] = around[directions[i - 1]];
        if (states[corners[i]] === OUTSIDE) continue;
        bits |= 1 << i;
        chosen++;
        lowest = Math.min(lowest, corners[i]);
      }
      if (lowest < site) continue;
      const order = CHOSEN_FIRST[bits];
      const [a, b, c, d] = [corners[order[0]], corners[order[1]], corners[order[2]], corners[order[3]]];
      if (chosen === 4) tets.push(node(a), node(b), node(c), node(d));
      else if (chosen === 3) {
        const top = [node(a, d), node(b, d), node(c, d)];
        addPrism(tets, [node(a), node(b), node(c)], top);
        tets.push(GHOST, top[0], top[2], top[1]);
      } else if (chosen === 2) {
        const [ac, ad, bc, bd] = [node(a, c), node(a, d), node(b, c), node(b, d)];
        addPrism(tets, [node(a), ac, ad], [node(b), bc, bd]);
        addGhostQuad(tets, ac, bc, bd, ad);
      } else {
        const [ab, ac, ad] = [node(a, b), node(a, c), node(a, d)];
        tets.push(node(a), ab, ac, ad, GHOST, ab, ad, ac);
      }
    }
  });
  return cut;
}

/** The number of the boundary's shells less that of its holes, which is half of its Euler characteristic. */
export function shellsLessHoles({ outer, tets }: CutLattice): number {
  let faces = 0;
  let nodes = 0;
  for (let at = 0; at < tets.length; at += 4) if (tets[at] === GHOST) faces++;
  for (const site of outer) if (site >= 0) nodes++;
  return nodes / 2 - faces / 4;
}
