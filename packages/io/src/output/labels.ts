import type { Region, VolumeMesh } from "@pliant/core-mesh";
import { formatNote, type Note, setNotes } from "../volume/notes.ts";

/** A region as a file holds it. `region` is absent for the elements that are in none. */
export interface Label {
  readonly number: number;
  readonly region?: Region;
}

/**
 * Gives each element the number of one region: the one that decides its material, or else the last that holds it.
 * Regions that are named by numbers keep them. Otherwise they count from 1, and the elements in none come last.
 */
export function labelElements({ regions, elementCount }: VolumeMesh): { numbers: Int32Array; labels: Label[] } {
  const owners = new Int32Array(elementCount).fill(regions.length);
  for (const withMaterial of [false, true]) {
    regions.forEach(({ elements, material }, index) => {
      if (withMaterial === (material !== undefined)) for (const element of elements) owners[element] = index;
    });
  }
  const names = regions.map(({ name }) => name);
  const areNumbered = names.every((name) => /^[1-9]\d{0,8}$/.test(name)) && new Set(names).size === names.length;
  const own = names.map((name, index) => (areNumbered ? Number(name) : index + 1));
  own.push(own.reduce((a, b) => Math.max(a, b), 0) + 1);
  const used = new Set(owners);
  return {
    numbers: owners.map((owner) => own[owner]),
    labels: own.map((number, index) => ({ number, region: regions.at(index) })).filter((_, index) => used.has(index)),
  };
}

/** Notes with the name and the whole material of each region, for a format that has only a key for it. */
export function labelNotes(labels: readonly Label[], keyOf = ({ number }: Label): string => `${number}`): Note[] {
  return labels.flatMap((label): Note[] => {
    const { region } = label;
    const key = keyOf(label);
    if (!region) return [{ of: "region", key, name: null }];
    if (region.name === key && !region.material) return [];
    return [{ of: "region", key, name: region.name === key ? undefined : region.name, material: region.material }];
  });
}

export function allSetNotes({ nodeSets, elementSets }: VolumeMesh): Note[] {
  return [...setNotes("nodeSet", nodeSets), ...setNotes("elementSet", elementSets)];
}

export function noteLines(notes: readonly Note[], prefix = ""): string {
  return notes.map((note) => `${prefix}${formatNote(note)}\n`).join("");
}

export function xmlComment(notes: readonly Note[]): string {
  return notes.length > 0 ? `<!--\n${noteLines(notes)}-->\n` : "";
}

/** Makes keys that differ from one another in more than letter case, by numbering those that would not. */
export function keyMaker(reserved: readonly string[] = []): (wanted: string) => string {
  const taken = new Set(reserved.map((key) => key.toLowerCase()));
  return (wanted) => {
    let key = wanted || "unnamed";
    for (let i = taken.size; taken.has(key.toLowerCase()); i++) key = `${wanted}_${i}`;
    taken.add(key.toLowerCase());
    return key;
  };
}

export function requireTets(mesh: VolumeMesh, format: string): void {
  if (mesh.kind !== "tet") throw new TypeError(`${format} holds only tets. Split the hexes first, with splitHexes.`);
}
