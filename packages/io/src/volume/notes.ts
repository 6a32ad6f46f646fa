import { checkMaterial, type Material, type Region, type VolumeMesh } from "@pliant/core-mesh";
import { limits } from "../input/limits.ts";
import { listFor, type NumberList } from "../input/number-list.ts";
import { messageOf, quote, ReadError } from "../input/read-error.ts";
import { Scanner } from "../input/scanner.ts";
import { findText, type Source } from "../input/source.ts";

/**
 * What a format has no place for, kept on a comment line as `@pliant-note 1 {…}` so that a written mesh reads back the
 * same. A note only adds to what the file says in its own terms, so an edit to the file is never overruled.
 */
export interface Note {
  readonly of: "region" | "nodeSet" | "elementSet";
  /** What the group is called in the file. */
  readonly key: string;
  /** Its true name, or null for a group that is there only because the format demands one. */
  readonly name?: string | null;
  /** Fields of a region's material. */
  readonly material?: Partial<Material>;
  /** The numbers of a material that stands in for none. While they are unchanged, the region has no material. */
  readonly standIn?: Partial<Material>;
  /** Members of a set, from 0. */
  readonly add?: readonly number[];
}

const MARKER = "@pliant-note ";
const VERSION = 1;
/** Vega and TetGen read a line into a buffer of about a kilobyte. */
const INDICES_PER_NOTE = 48;

/** One line of ASCII that is safe in a comment of any of the formats. */
export function formatNote(note: Note): string {
  const escaped = JSON.stringify(note).replace(
    /[^ -~]|[<>&$@]|-(?=-)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `${MARKER}${VERSION} ${escaped}`;
}

export function setNotes(of: Note["of"], sets: Iterable<readonly [string, Uint32Array]>): Note[] {
  return [...sets].flatMap(([key, members]) =>
    Array.from({ length: Math.max(1, Math.ceil(members.length / INDICES_PER_NOTE)) }, (_, i) => ({
      of,
      key,
      add: [...members.subarray(INDICES_PER_NOTE * i, INDICES_PER_NOTE * (i + 1))],
    })),
  );
}

function parseNote(scanner: Scanner): Note {
  const version = scanner.integer("the version of the note");
  if (version !== VERSION) scanner.fail(`this note is of version ${version}. Update Pliant, or delete the notes.`);
  const text = scanner.restOfLine();
  let note: Note | null = null;
  try {
    note = JSON.parse(text);
  } catch {
    // The check below names what is expected.
  }
  const isValid =
    ["region", "nodeSet", "elementSet"].includes(note?.of ?? "") &&
    typeof note?.key === "string" &&
    typeof (note.name ?? "") === "string" &&
    Array.isArray(note.add ?? []);
  return note && isValid ? note : scanner.fail(`expected a note as Pliant writes it, found ${quote(text)}.`);
}

function notedRegion({ material, ...region }: Region, { name, material: fields, standIn }: Note): Region {
  const own: Record<string, unknown> = { ...material };
  const isStandIn = standIn && Object.entries(standIn).every(([field, value]) => own[field] === value);
  const named = { ...region, name: name ?? region.name };
  if (isStandIn) return named;
  if (!fields) return material ? { ...named, material } : named;
  // A material that the file spells out takes its name from the note, or has none.
  const { name: _, ...numbers } = own;
  const merged = { ...fields, ...numbers } as Material;
  checkMaterial(merged, `Region ${quote(named.name)}`);
  return { ...named, material: merged };
}

/** Applies the notes in `source` to the mesh that was read from it. */
export function applyNotes(mesh: VolumeMesh, source: Source): VolumeMesh {
  const scanner: Scanner = new Scanner(source, { byLine: true });
  const regions = new Map(mesh.regions.map((region) => [region.name, region]));
  const added = { nodeSet: new Map<string, NumberList>(), elementSet: new Map<string, NumberList>() };
  const names = { nodeSet: new Map<string, string | null>(), elementSet: new Map<string, string | null>() };

  for (let at = findText(source.bytes, MARKER); at >= 0; at = findText(source.bytes, MARKER, scanner.at)) {
    scanner.at = at + MARKER.length;
    const note = parseNote(scanner);
    if (note.of === "region") {
      const region = regions.get(note.key);
      try {
        const noted = region && notedRegion(region, note);
        if (noted && (note.name !== null || noted.material)) regions.set(note.key, noted);
        else regions.delete(note.key);
      } catch (error) {
        throw new ReadError(source.place(at), messageOf(error));
      }
      continue;
    }
    if (note.name !== undefined) names[note.of].set(note.key, note.name);
    if (!note.add) continue;
    const count = note.of === "nodeSet" ? mesh.nodeCount : mesh.elementCount;
    const list = listFor(added[note.of], note.key);
    if (added[note.of].size > limits.groups) scanner.fail(`there are more sets than the limit of ${limits.groups}.`);
    for (const index of note.add) {
      if (Number.isInteger(index) && index >= 0 && index < count) list.push(index);
      else scanner.fail(`the set ${quote(note.key)} no longer fits the mesh. Delete its notes.`);
    }
  }

  const sets = (of: keyof typeof added, own: VolumeMesh["nodeSets"]): Map<string, Uint32Array> => {
    const result = new Map<string, Uint32Array>();
    for (const [key, members] of own) if (names[of].get(key) !== null) result.set(names[of].get(key) ?? key, members);
    for (const [key, list] of added[of]) result.set(key, new Uint32Array(list.view()));
    return result;
  };
  return {
    ...mesh,
    regions: [...regions.values()],
    nodeSets: sets("nodeSet", mesh.nodeSets),
    elementSets: sets("elementSet", mesh.elementSets),
  };
}
