import type { VolumeMesh } from "@pliant/core-mesh";
import { bindSurface, type SurfaceBinding } from "@pliant/mesh-coupling";
import { meshSurfaceAsync } from "@pliant/meshing";
import type { ModelSurface } from "../surface/read-model.ts";
import { boundsOf, diagonalOf } from "../surface/vertices.ts";
import { areEqual } from "../transforms/poses.ts";

/** What every body of one shape shares. The solver shares its factors between bodies of one `mesh`. */
export interface Rest {
  readonly mesh: VolumeMesh;
  readonly binding: SurfaceBinding;
}

/** One user's claim on a rest shape. */
export interface Lease<Value> {
  readonly rest: Value;
  release(): void;
}

interface Entry<Value> {
  readonly surface: ModelSurface;
  /** What the volume mesh is made from. */
  readonly recipe: unknown;
  readonly rest: Value;
  readonly stop: AbortController;
  users: number;
}

/** Clones differ by the rounding of their float32 world matrices. As a share of their size. */
const TOLERANCE = 1e-4;

function areAlike(first: ModelSurface, second: ModelSurface): boolean {
  return (
    areEqual(first.triangles, second.triangles) &&
    areEqual(first.positions, second.positions, TOLERANCE * diagonalOf(boundsOf(first.positions))) &&
    areEqual(first.normals, second.normals, 10 * TOLERANCE) &&
    areEqual(first.tangents ?? [], second.tangents ?? [], 10 * TOLERANCE)
  );
}

function lease<Value>(
  entries: Set<Entry<Value>>,
  surface: ModelSurface,
  recipe: unknown,
  make: (signal: AbortSignal) => Value,
): Lease<Value> {
  const stop = new AbortController();
  const known = [...entries].find((other) => other.recipe === recipe && areAlike(other.surface, surface));
  const entry = known ?? { surface, recipe, rest: make(stop.signal), stop, users: 0 };
  entries.add(entry);
  entry.users++;
  return {
    rest: entry.rest,
    release() {
      if (--entry.users > 0) return;
      entries.delete(entry);
      entry.stop.abort();
    },
  };
}

/** Finds rest data by the shape of a surface, and keeps it for as long as a body uses it. */
export class RestCache {
  readonly #meshed = new Set<Entry<Promise<Rest>>>();
  readonly #given = new Set<Entry<Rest>>();

  /** Meshing stops if every lease is released before it ends. */
  meshed(surface: ModelSurface, tets: number, onProgress?: (fraction: number) => void): Lease<Promise<Rest>> {
    return lease(this.#meshed, surface, tets, async (signal) => {
      const mesh = await meshSurfaceAsync(surface, { tets, onProgress, signal });
      return { mesh, binding: bindSurface(mesh, surface) };
    });
  }

  /** @param fit Brings `volume` into the surface's space. */
  given(surface: ModelSurface, volume: VolumeMesh, fit: () => VolumeMesh): Lease<Rest> {
    return lease(this.#given, surface, volume, () => {
      const mesh = fit();
      return { mesh, binding: bindSurface(mesh, surface) };
    });
  }
}
