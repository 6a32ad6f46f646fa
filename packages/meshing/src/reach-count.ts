import { type CutLattice, cutLattice, shellsLessHoles } from "./lattice/cut.ts";
import { fitSurface } from "./lattice/fit.ts";
import type { Lattice } from "./lattice/lattice.ts";
import { measureSites, selectSites } from "./lattice/select-sites.ts";
import { cubeRoot } from "./math/portable.ts";
import { Coarsener } from "./remesh/coarsen.ts";
import { WorkMesh } from "./remesh/work-mesh.ts";
import type { Solid } from "./surface/solid.ts";
import { stage, type Task } from "./task.ts";

const MOST_ATTEMPTS = 24;
/** An attempt whose count is off by more than this fraction is made again. */
const COUNT_TOLERANCE = 0.15;
/** Parts thinner than this fraction of an edge are padded to it, or their tets would be too flat. */
const THINNEST = 0.28;
/** A draft with no more triangles or sites than this costs little beside its coarsening. */
const CHEAP_DRAFT = 10_000;

/** The lattice spacing: fine enough to give more than `tets` tets, and to tell limbs apart when those are few. */
function* chooseSpacing(solid: Solid, tets: number): Task<number> {
  const survey = yield* selectSites(solid, Math.max(Math.sqrt(solid.area / 150), 1 / 500));
  const { volume, area, thinShare } = yield* measureSites(survey);
  // Small parts look larger on a lattice than they are. Where each can have its own tets, look closer.
  const apart = solid.patchCount > 1 && solid.patchCount <= tets / 2;
  const detailArea = apart ? Math.max(area / 5, Math.min(area, solid.area)) : area;
  const forDetail = Math.sqrt(detailArea / Math.min(950, 500 + 1800 * thinShare));
  // A cell holds 12 tets, and cutting adds about 12 for each cell's face of boundary.
  const forCount = Math.max(volume > 0 ? cubeRoot((10 * volume) / tets) : 0, Math.sqrt((6 * area) / tets));
  return Math.min(forDetail, forCount);
}

interface Draft {
  readonly lattice: Lattice;
  readonly cut: CutLattice;
  /** Its shells less its holes. */
  readonly surplus: number;
}

function* makeDraft(solid: Solid, spacing: number): Task<Draft> {
  const lattice = yield* stage(0, 0.8, selectSites(solid, spacing));
  const cut = yield* cutLattice(lattice);
  return { lattice, cut, surplus: shellsLessHoles(cut) };
}

/** A hole may be the mark of two limbs that have fused. Where that is cheap, finer lattices are tried for fewer. */
function* firstDraft(solid: Solid, tets: number): Task<Draft> {
  const spacing = yield* stage(0, 0.25, chooseSpacing(solid, tets));
  let best = yield* stage(0.25, 1, makeDraft(solid, spacing));
  if (Math.max(solid.triangles.length / 3, best.lattice.states.length) > CHEAP_DRAFT) return best;
  for (const scale of [0.85, 0.72]) {
    if (best.surplus >= 1) break;
    const finer = yield* makeDraft(solid, scale * spacing);
    if (finer.surplus > best.surplus) best = finer;
  }
  return best;
}

interface Attempt {
  readonly mesh: WorkMesh;
  readonly coarsener: Coarsener;
  /** The volume that the mesh should have. */
  readonly volume: number;
}

/**
 * Fits a draft to the surface and coarsens it, unless it has too many parts or holes for that to succeed. `padding`
 * scales the thickness that thin parts are given.
 */
function* attempt(draft: Draft, tets: number, padding: number): Task<Attempt | undefined> {
  const { lattice, cut, surplus } = draft;
  // A part takes at least one tet, and a hole about eight.
  if (Math.max(surplus, -8 * surplus) > tets) return undefined;
  const { volume, area } = yield* measureSites(lattice);
  // The edge of the final tets, if they fill a bulk or if they lie in one layer.
  const edge = Math.max(volume > 0 ? cubeRoot((8.5 * volume) / tets) : 0, Math.sqrt((3.5 * area) / tets));
  const fit = yield* stage(0, 0.12, fitSurface(lattice, cut, padding * THINNEST * edge));
  const mesh = yield* WorkMesh.create(cut.tets, fit);
  const coarsener = new Coarsener(mesh);
  yield* stage(0.12, 1, coarsener.coarsen(1.07 * tets));
  return { mesh, coarsener, volume: fit.volume };
}

/**
 * Too many tets are left where there are more parts, holes or thin walls than the count can pay for. A coarser
 * lattice merges them, and at last leaves a single lump.
 */
export function* reachCount(solid: Solid, tets: number): Task<Attempt> {
  let draft = yield* stage(0, 0.2, firstDraft(solid, tets));
  let padding = 1;
  for (let round = 1, done = 0.2; ; round++) {
    const until = done + 0.9 * (1 - done);
    const result = yield* stage(done, until, attempt(draft, tets, padding));
    done = until;
    const count = result?.mesh.tetCount ?? 2 * tets;
    if (result && (Math.abs(count - tets) <= COUNT_TOLERANCE * tets + 3 || round >= MOST_ATTEMPTS)) return result;
    const factor = Math.sqrt(count / tets);
    const scale = count > tets ? Math.min(2, Math.max(1.25, factor)) : 0.9 * factor;
    draft = yield* stage(done, done, makeDraft(solid, scale * draft.lattice.spacing));
    if (count > tets) padding = Math.min(2.5, 1.2 * padding);
  }
}
