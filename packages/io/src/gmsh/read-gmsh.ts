import { binaryFields } from "../input/binary.ts";
import { limits } from "../input/limits.ts";
import { quote } from "../input/read-error.ts";
import { type FileData, findText, textSource } from "../input/source.ts";
import { finishVolume, type VolumeFile, type VolumeOptions } from "../volume/finish.ts";
import { GmshFile, keyOf } from "./gmsh-file.ts";
import { readElements2, readNodes2 } from "./sections-2.ts";
import { readElements4, readEntities, readNodes4 } from "./sections-4.ts";

function readFormat(file: GmshFile): void {
  const { scanner } = file;
  file.version = scanner.number("the version");
  if (!(file.version >= 2 && file.version < 3) && file.version !== 4 && file.version !== 4.1) {
    scanner.expected("version 2.2, 4.0 or 4.1");
  }
  file.isBinary = scanner.integer("0 for text or 1 for binary") !== 0;
  const dataSize = scanner.integer("the size of a number");
  if (file.version >= 4) file.size = dataSize === 4 ? "u32" : "u64";
  if (!file.isBinary) return;
  if (dataSize !== 8 && !(dataSize === 4 && file.version === 4.1)) scanner.expected("8 as the size of a number");
  scanner.nextLine();
  file.fields = binaryFields(scanner, scanner.bytes[scanner.at] === 1);
  file.draft.source = scanner.source;
  if (file.fields.read("i32", "the integer 1") !== 1)
    scanner.fail("expected the integer 1, which tells the byte order.");
}

function readPhysicalNames({ scanner, names, version }: GmshFile): void {
  for (let left = scanner.count("physical names", 2, limits.groups); left > 0; left--) {
    // Version 2.0 gives no dimension, so its names hold in all of them.
    const first = scanner.integer("a physical group");
    scanner.moreOnLine();
    const hasDimension = version > 2 || !scanner.sees('"');
    const tag = hasDimension ? scanner.integer("the tag of a physical group") : first;
    const name = scanner.restOfLine().replace(/^"(.*)"$/s, "$1");
    for (const dimension of hasDimension ? [first] : [0, 1, 2, 3]) names.set(keyOf(dimension, tag), name);
  }
}

/** Returns whether the section is one that says something about the mesh. */
function readSection(file: GmshFile, section: string): boolean {
  const isOld = file.version < 4;
  if (section === "meshformat") readFormat(file);
  else if (section === "physicalnames") readPhysicalNames(file);
  else if (section === "entities" && !isOld) readEntities(file, false);
  else if (section === "partitionedentities" && !isOld) readEntities(file, true);
  else if (section === "parametricnodes" && isOld) readNodes2(file, true);
  else if (section === "nodes" && isOld) readNodes2(file, false);
  else if (section === "nodes") readNodes4(file);
  else if (section === "elements") (isOld ? readElements2 : readElements4)(file);
  else return false;
  return true;
}

/**
 * Reads Gmsh's MSH 2.2, 4.0 or 4.1, as text or binary. Physical volumes become regions, or elementary ones where there
 * are none. Physical surfaces, curves and points become node sets.
 */
export function readGmsh(data: FileData, options: VolumeOptions = {}): VolumeFile {
  const file = new GmshFile(textSource(data, options.name ?? "The Gmsh file"));
  const { scanner, draft } = file;
  let hasElements = false;
  while (scanner.more()) {
    // Gmsh passes over text between sections.
    if (!scanner.sees("$")) {
      scanner.nextLine();
      continue;
    }
    const title = scanner.word("a section").slice(1);
    const section = title.toLowerCase();
    if (file.version === 0 && /^(nodes|nod|elements|elm)$/.test(section)) scanner.expected("$MeshFormat");
    const start = scanner.mark;
    scanner.nextLine();
    if (!readSection(file, section)) {
      scanner.at = findText(scanner.bytes, `$End${title}`, scanner.at);
      if (scanner.at < 0) scanner.fail(`expected ${quote(`$End${title}`)} to close this section.`, start);
    }
    if (scanner.keyword(`$End${title}`) !== `$end${section}`) scanner.expected(quote(`$End${title}`));
    hasElements ||= section === "elements";
  }
  if (!hasElements) scanner.expected(file.version === 0 ? "$MeshFormat" : "$Elements");
  const notes = file.isBinary ? undefined : scanner.source;
  return finishVolume(draft, { regions: file.groups(), notes, repeatsCells: file.version < 4 }, options);
}
