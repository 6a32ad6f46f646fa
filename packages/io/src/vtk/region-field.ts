import type { NumberList } from "../input/number-list.ts";
import { quote } from "../input/read-error.ts";
import type { MeshDraft } from "../volume/draft.ts";
import type { VolumeOptions } from "../volume/finish.ts";
import { type Group, groupsByLabel } from "../volume/groups.ts";

export interface VtkOptions extends VolumeOptions {
  /** The cell array that gives the regions. Default: one with a usual name, or else the first of whole numbers. */
  readonly regionField?: string;
}

/** A cell array with one component. */
export interface CellField {
  readonly name: string;
  readonly isInteger: boolean;
}

/** What meshers and solvers call their labels, best first. */
const USUAL_NAMES = [
  /^regions?([ _]?ids?)?$/i,
  /^(mat|mtl|material)s?([ _]?(ids?|index))?$/i,
  /physical|^cellentityids$|:ref$|^cell_scalars$|^(attribute|label|tag|domain|subdomain|block|part|zone)s?([ _]?ids?)?$/i,
  /^(gmsh:geometrical|objectid|meshdomain|cell_tags)$/i,
];
const BOOKKEEPING = /^vtk|(global|original|pedigree|cell|element)[ _]?(element|cell)?ids?$|^ids?$|rank|proc|partition/i;

/** The arrays that may hold regions, best first. */
export function regionCandidates<Field extends CellField>(
  draft: MeshDraft,
  fields: readonly Field[],
  { regionField }: VtkOptions,
): Field[] {
  if (regionField === undefined) {
    const usual = USUAL_NAMES.flatMap((pattern) => fields.filter(({ name }) => pattern.test(name)));
    return [...new Set([...usual, ...fields.filter(({ name, isInteger }) => isInteger && !BOOKKEEPING.test(name))])];
  }
  const chosen = fields.filter(({ name }) => name === regionField);
  const names =
    fields
      .slice(0, 20)
      .map(({ name }) => quote(name))
      .join(", ") || "none";
  return chosen.length > 0
    ? chosen
    : draft.fail(`it has no cell array ${quote(regionField)} of one component. It has: ${names}.`);
}

/** The groups that an array gives, unless it holds a quantity. `origins` leads from the draft's cells to the file's. */
export function regionsFromField(
  draft: MeshDraft,
  origins: NumberList,
  name: string,
  values: Float64Array,
  { regionField }: VtkOptions,
): Group[] | undefined {
  const labels = origins.view().map((cell) => values[cell]);
  if (!labels.every(Number.isInteger)) {
    return regionField === undefined
      ? undefined
      : draft.fail(`the cell array ${quote(name)} must hold whole numbers to give regions.`);
  }
  if (regionField === undefined && !USUAL_NAMES.some((pattern) => pattern.test(name))) {
    if (new Set(labels.subarray(0, 100_000)).size > Math.min(1000, 1 + labels.length / 2)) return undefined;
    draft.warnings.push(
      `Took the regions from the cell array ${quote(name)}. Choose another with regionField (--region-field).`,
    );
  }
  return groupsByLabel(draft, labels);
}
