import type { VolumeMesh } from "@pliant/core-mesh";
import { ReadError } from "../input/read-error.ts";
import type { ReadOptions, Source } from "../input/source.ts";
import type { TriangleSurface } from "../surface/surface-file.ts";
import type { MeshDraft } from "./draft.ts";
import { type FileCounts, makeElements } from "./elements.ts";
import { type DraftGroups, meshGroups } from "./groups.ts";
import { applyNotes } from "./notes.ts";

export interface VolumeOptions extends ReadOptions {
  /** Leaves out flat and folded cells with a warning, where they would be an error. Default: false. */
  readonly dropFlat?: boolean;
}

/** A volume mesh as it was read. */
export interface VolumeFile {
  /** In the file's own units and order. No element is in more than one region. */
  readonly mesh: VolumeMesh;
  readonly counts: FileCounts;
  /** What was changed or left out on the way. */
  readonly warnings: string[];
}

/** A file of a volume format that holds no volume cells. Its faces can still be meshed. */
export class NoVolumeError extends ReadError {
  readonly surface: TriangleSurface;

  constructor(file: string, surface: TriangleSurface) {
    const triangles = surface.triangles.length / 3;
    super(
      { file },
      triangles > 0
        ? `it has no volume cells, only a surface of ${triangles} triangles. Fill it with \`pliant mesh\`.`
        : "it has no volume cells. `pliant mesh` makes them from a surface.",
    );
    this.surface = surface;
  }
}

function checkHasVolume(draft: MeshDraft): void {
  for (let cell = 0; cell < draft.cellCount; cell++) if (draft.dimensionOf(cell) === 3) return;
  const triangles: number[] = [];
  for (let cell = 0; cell < draft.cellCount; cell++) {
    const corners = draft.cornersOf(cell);
    for (let i = 2; i < corners.length; i++) triangles.push(corners[0], corners[i - 1], corners[i]);
  }
  const surface = { positions: draft.positions.view().slice(), triangles: new Uint32Array(triangles) };
  throw new NoVolumeError(draft.source.name, surface);
}

interface Finish extends DraftGroups {
  /** The text that may hold notes. */
  readonly notes?: Source;
  /** Whether the format lists a cell once for each of its groups. */
  readonly repeatsCells?: boolean;
}

/** Turns what a reader has gathered into a mesh. */
export function finishVolume(draft: MeshDraft, finish: Finish, options: VolumeOptions): VolumeFile {
  checkHasVolume(draft);
  const elements = makeElements(draft, options.dropFlat ?? false);
  const { warnings } = draft;
  if (elements.repeats > 0 && !finish.repeatsCells) warnings.push(`Merged ${elements.repeats} repeated cells.`);
  let flat = 0;
  for (let cell = 0; cell < draft.cellCount; cell++) if (draft.dimensionOf(cell) < 3) flat++;
  if (flat > 0) warnings.push(`Left out ${flat} faces, lines and points. Their groups, if any, are kept as node sets.`);
  const mesh = { ...elements.mesh, ...meshGroups(draft, elements, finish) };
  return { mesh: finish.notes ? applyNotes(mesh, finish.notes) : mesh, counts: elements.counts, warnings };
}
