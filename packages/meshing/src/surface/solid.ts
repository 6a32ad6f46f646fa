import type { Surface } from "@pliant/core-mesh";
import { addScaled, load, mix, normalise, triangleNormal, type Vector, vector } from "../math/vector.ts";
import type { Task } from "../task.ts";
import { flipTriangle, orientPatches, type Patch } from "./orient.ts";
import { SurfaceProbe } from "./probe.ts";
import { buildTriangleTree } from "./triangle-tree.ts";
import { type WeldedSurface, weldSurface } from "./weld.ts";
import { buildWindingNumber, type WindingNumber } from "./winding.ts";

/** The space that a surface encloses, however untidy the surface is. */
export interface Solid extends WeldedSurface {
  readonly probe: SurfaceProbe;
  readonly winding: WindingNumber;
  readonly contains: (point: Vector) => boolean;
  /** The volume of the patches, with overlaps counted twice. It is NaN if the surface has holes. */
  readonly summedVolume: number;
  readonly patchCount: number;
}

const CAVITY_SAMPLES = 32;

/** A closed patch that faces inward is a cavity if there is solid all round it, and otherwise a mirrored part. */
function isCavity({ positions, triangles }: WeldedSurface, patch: Patch, winding: WindingNumber): boolean {
  const [point, corner, normal] = [vector(), vector(), vector()];
  const stride = Math.ceil(patch.triangles.length / CAVITY_SAMPLES);
  for (let i = 0; i < patch.triangles.length; i += stride) {
    const [a, b, c] = triangles.subarray(3 * patch.triangles[i]);
    mix(load(positions, a, point), load(positions, b, corner), 1 / 2, point);
    mix(point, load(positions, c, corner), 1 / 3, point);
    normalise(triangleNormal(positions, a, b, c, normal));
    if (Math.abs(winding(addScaled(point, -1e-6, normal, point))) < 0.5) return false;
  }
  return true;
}

export function* buildSolid(surface: Surface): Task<Solid> {
  const welded = yield* weldSurface(surface);
  const { positions, triangles } = welded;
  yield 0.3;
  const patches = yield* orientPatches(welded);
  yield 0.5;
  let tree = yield* buildTriangleTree(positions, triangles);
  let winding = yield* buildWindingNumber(tree);

  // A surface that is inside out as a whole needs no repair, but parts that disagree would cancel where they overlap.
  let volume = patches.reduce((sum, patch) => sum + patch.volume, 0);
  const sign = Math.sign(volume) || 1;
  let repaired = false;
  for (const patch of patches) {
    if (!patch.closed || sign * patch.volume >= 0) continue;
    yield;
    if (isCavity(welded, patch, winding)) continue;
    for (const t of patch.triangles) flipTriangle(triangles, t);
    volume -= 2 * patch.volume;
    repaired = true;
  }
  if (repaired) {
    tree = yield* buildTriangleTree(positions, triangles);
    winding = yield* buildWindingNumber(tree);
  }
  return {
    ...welded,
    probe: new SurfaceProbe(tree),
    winding,
    contains: (point) => Math.abs(winding(point)) > 0.5,
    summedVolume: patches.some((patch) => patch.hasRim) ? Number.NaN : Math.abs(volume),
    patchCount: patches.length,
  };
}
