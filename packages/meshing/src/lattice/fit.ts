import { addScaled, along, dot, load, mix, normalise, store, triangleNormal, vector } from "../math/vector.ts";
import { Quadrics } from "../remesh/quadrics.ts";
import { each, type Task } from "../task.ts";
import { type CutLattice, GHOST } from "./cut.ts";
import { INSIDE, type Lattice } from "./lattice.ts";

/** A part that lacks less than this fraction of the wanted thickness keeps its true shape. */
const TOLERATED_LACK = 0.3;

/** Where the nodes of a cut lattice begin, and where its boundary belongs. */
export interface Fit {
  readonly positions: Float64Array;
  readonly quadrics: Quadrics;
  /** The volume of the solid, without what thin parts gain. */
  readonly volume: number;
}

/** For each boundary node, a point of the surface with its outward normal, which is 0 where the surface has a hole. */
interface Contacts {
  readonly points: Float64Array;
  readonly normals: Float64Array;
  /** How far outside that point the boundary must lie for the part to be thick enough. */
  readonly paddings: Float64Array;
}

function* findContacts(lattice: Lattice, cut: CutLattice, thickness: number, positions: Float64Array): Task<Contacts> {
  const { solid, states } = lattice;
  const { probe } = solid;
  const count = cut.inner.length;
  const points = new Float64Array(3 * count);
  const normals = new Float64Array(3 * count);
  const paddings = new Float64Array(count);
  const [inner, outer, point, normal, deep] = [vector(), vector(), vector(), vector(), vector()];

  const padding = (enclosed: boolean): number => {
    addScaled(point, -thickness, normal, deep);
    const back = probe.cast(deep, addScaled(point, -1e-4 * thickness, normal, point));
    if ((back < 0 ? enclosed : back < TOLERATED_LACK) || solid.contains(deep)) return 0;
    return (thickness * (back < 0 ? 1 : back)) / 2;
  };
  const crossHole = (): number => {
    let fraction = 0.5;
    for (let step = 0.25; step > 0.01; step /= 2) {
      fraction += solid.contains(mix(outer, inner, fraction, point)) ? -step : step;
    }
    return fraction;
  };

  yield* each(count, 64, (node) => {
    if (node === GHOST) return;
    lattice.position(cut.inner[node], inner);
    if (cut.outer[node] < 0) {
      store(positions, node, inner);
      return;
    }
    lattice.position(cut.outer[node], outer);
    const enclosed = states[cut.inner[node]] === INSIDE;
    // Cuts at the middle of the edges leave no dihedral angle under 18°.
    store(positions, node, mix(outer, inner, 0.5, point));
    const crosses = probe.cast(outer, inner) >= 0;
    if (!crosses && enclosed) store(points, node, mix(outer, inner, crossHole(), point));
    else {
      // An added site may lie on either side of its thin part, but the outer site is on the side that this node faces.
      if (!crosses) probe.closest(outer);
      store(points, node, load(probe.point, 0, point));
      load(probe.normal, 0, normal);
      store(normals, node, probe.facet);
      paddings[node] = padding(enclosed);
      // Padding rounds a rim off, and the planes of its faces would not.
      if (paddings[node] > 0) store(normals, node, normal);
    }
  });
  return { points, normals, paddings };
}

/**
 * Gives each boundary face one tangent plane of the surface, and each node the planes of its faces. Where all nodes
 * come to lie on all their planes, so do the faces: creases and corners appear without being searched for.
 */
export function* fitSurface(lattice: Lattice, cut: CutLattice, thickness: number): Task<Fit> {
  const { tets } = cut;
  const positions = new Float64Array(3 * cut.inner.length);
  const { points, normals, paddings } = yield* findContacts(lattice, cut, thickness, positions);
  const quadrics = new Quadrics(cut.inner.length, 1e-4 * lattice.spacing);
  const [normal, other] = [vector(), vector()];
  let volume = 0;
  yield* each(tets.length / 4, 2048, (tet) => {
    if (tets[4 * tet] !== GHOST) return;
    const face = [tets[4 * tet + 1], tets[4 * tet + 3], tets[4 * tet + 2]];
    const [a, b, c] = face;
    volume += along(points, a, triangleNormal(points, a, b, c, normal)) / 6;
    // A smooth surface bulges over a face by 3/8 of the way from the face's centre to a corner's tangent plane.
    const chordArea = normalise(normal) / 2;
    mix(mix(load(points, a, other), load(points, b, normal), 1 / 2, other), load(points, c, normal), 1 / 3, other);
    for (const corner of face) {
      load(normals, corner, normal);
      volume += (chordArea * (along(points, corner, normal) - dot(other, normal))) / 8;
    }
    const area = normalise(triangleNormal(positions, a, b, c, other)) / 2;

    // The corner whose normal agrees best with the other two speaks for the face.
    addScaled(load(normals, a, other), 1, load(normals, b, normal), other);
    addScaled(other, 1, load(normals, c, normal), other);
    const node = face.reduce((best, corner) =>
      along(normals, corner, other) > along(normals, best, other) ? corner : best,
    );
    load(normals, node, normal);
    if (dot(normal, normal) === 0) normalise(triangleNormal(points, a, b, c, normal));
    const offset = along(points, node, normal) + paddings[node];
    for (const corner of face) quadrics.addPlane(corner, normal, offset, area / 3, paddings[node]);
  });
  // The surface's own volume is exact unless parts overlap, in which case it is too large.
  const { summedVolume, patchCount } = lattice.solid;
  const trusted = summedVolume > 0.5 * volume && summedVolume < (patchCount === 1 ? 1.3 : 1) * volume;
  return { positions, quadrics, volume: trusted ? summedVolume : volume };
}
