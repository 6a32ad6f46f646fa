import { createTetMesh, type Surface, type TetMesh } from "@pliant/core-mesh";
import { cutLattice, leastTets } from "./lattice/cut.ts";
import { fitSurface } from "./lattice/fit.ts";
import { measureSites, selectSites } from "./lattice/select-sites.ts";
import { cubeRoot } from "./math/portable.ts";
import { bluntSpikes } from "./remesh/blunt-spikes.ts";
import { Coarsener } from "./remesh/coarsen.ts";
import { matchVolume } from "./remesh/match-volume.ts";
import { WorkMesh } from "./remesh/work-mesh.ts";
import { buildSolid, type Solid } from "./surface/solid.ts";
import { toUserFrame } from "./surface/weld.ts";
import { runTask, runTaskAsync, stage, type Task } from "./task.ts";

export interface MeshSurfaceOptions {
  /** About how many tets to make, from 1 to 1,000,000. The result is usually within 10%. */
  readonly tets: number;
  /** Called with the fraction of the work that is done, which rises to 1. An error thrown here stops the work. */
  readonly onProgress?: (fraction: number) => void;
}

export interface MeshSurfaceAsyncOptions extends MeshSurfaceOptions {
  /** Stops the work, and rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal;
}

const MOST_TETS = 1_000_000;
const MOST_ATTEMPTS = 24;
/** An attempt whose count is off by more than this fraction is made again. */
const COUNT_TOLERANCE = 0.15;
/** Parts thinner than this fraction of an edge are padded to it, or their tets would be too flat. */
const THINNEST = 0.28;

/** The lattice spacing: fine enough to give more than `tets` tets, and to tell limbs apart when those are few. */
function* chooseSpacing(solid: Solid, tets: number): Task<number> {
  const survey = yield* selectSites(solid, Math.max(Math.sqrt(solid.area / 150), 1 / 500));
  const { volume, area, thinShare } = yield* measureSites(survey);
  // Small parts look larger on a lattice than they are. Where each can have its own tets, look closer.
  const apart = solid.patchCount > 1 && solid.patchCount <= tets / 2;
  const detailArea = apart ? Math.max(area / 5, Math.min(area, solid.area)) : area;
  const forDetail = Math.sqrt(detailArea / Math.min(1100, 500 + 1800 * thinShare));
  // A cell holds 12 tets, and cutting adds about 12 for each cell's face of boundary.
  const forCount = Math.max(volume > 0 ? cubeRoot((10 * volume) / tets) : 0, Math.sqrt((6 * area) / tets));
  return Math.min(forDetail, forCount);
}

interface Attempt {
  readonly mesh: WorkMesh;
  readonly coarsener: Coarsener;
  /** The volume that the mesh should have. */
  readonly volume: number;
}

/**
 * Cuts a lattice to the solid and coarsens it, unless it has too many parts or holes for that to succeed. `padding`
 * scales the thickness that thin parts are given.
 */
function* attempt(solid: Solid, tets: number, spacing: number, padding: number): Task<Attempt | undefined> {
  const lattice = yield* stage(0, 0.15, selectSites(solid, spacing));
  const { volume, area } = yield* measureSites(lattice);
  // The edge of the final tets, if they fill a bulk or if they lie in one layer.
  const edge = Math.max(volume > 0 ? cubeRoot((8.5 * volume) / tets) : 0, Math.sqrt((3.5 * area) / tets));
  const cut = yield* stage(0.15, 0.2, cutLattice(lattice));
  if (leastTets(cut) > tets) return undefined;
  const fit = yield* stage(0.2, 0.3, fitSurface(lattice, cut, padding * THINNEST * edge));
  const mesh = yield* WorkMesh.create(cut.tets, fit);
  const coarsener = new Coarsener(mesh);
  yield* stage(0.3, 1, coarsener.coarsen(1.07 * tets));
  return { mesh, coarsener, volume: fit.volume };
}

/**
 * Too many tets are left where there are more parts, holes or thin walls than the count can pay for. A coarser
 * lattice merges them, and at last leaves a single lump.
 */
function* reachCount(solid: Solid, tets: number): Task<Attempt> {
  let spacing = yield* stage(0, 0.05, chooseSpacing(solid, tets));
  let padding = 1;
  for (let round = 1, done = 0.05; ; round++) {
    const until = done + 0.9 * (1 - done);
    const result = yield* stage(done, until, attempt(solid, tets, spacing, padding));
    done = until;
    const count = result?.mesh.tetCount ?? 2 * tets;
    if (result && (Math.abs(count - tets) <= COUNT_TOLERANCE * tets + 3 || round >= MOST_ATTEMPTS)) return result;
    const factor = Math.sqrt(count / tets);
    spacing *= count > tets ? Math.min(2, Math.max(1.25, factor)) : 0.9 * factor;
    if (count > tets) padding = Math.min(2.5, 1.2 * padding);
  }
}

function* meshTask(surface: Surface, options: MeshSurfaceOptions): Task<TetMesh> {
  const tets = options?.tets;
  if (!(typeof tets === "number" && tets >= 1 && tets <= MOST_TETS)) {
    throw new RangeError(`tets must be a number from 1 to ${MOST_TETS}, got ${tets}. Try { tets: 3000 }.`);
  }
  yield 0;
  const solid = yield* stage(0, 0.08, buildSolid(surface));
  const { mesh, coarsener, volume } = yield* stage(0.08, 0.85, reachCount(solid, tets));
  yield* stage(0.85, 0.98, coarsener.polish(0.96 * tets));
  yield* bluntSpikes(mesh, solid);
  yield* matchVolume(mesh, volume);
  const compact = yield* mesh.compact();
  const result = createTetMesh(toUserFrame(solid, compact.positions), compact.tets);
  yield 1;
  return result;
}

/**
 * Fills a surface with about `tets` tets, none with a dihedral angle under 10°. The surface may be open, inside out,
 * self-intersecting or in many parts. The same input always gives the same mesh.
 */
export function meshSurface(surface: Surface, options: MeshSurfaceOptions): TetMesh {
  return runTask(meshTask(surface, options), options?.onProgress);
}

/**
 * Gives the same mesh as {@link meshSurface}, but lets the event loop run every few milliseconds. Leave the
 * surface's arrays unchanged until the promise settles.
 */
export function meshSurfaceAsync(surface: Surface, options: MeshSurfaceAsyncOptions): Promise<TetMesh> {
  return runTaskAsync(meshTask(surface, options), options?.onProgress, options?.signal);
}
