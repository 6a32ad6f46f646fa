import { createTetMesh, type Surface, type TetMesh } from "@pliant/core-mesh";
import { reachCount } from "./reach-count.ts";
import { bluntSpikes } from "./remesh/blunt-spikes.ts";
import { matchVolume } from "./remesh/match-volume.ts";
import { buildSolid } from "./surface/solid.ts";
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
