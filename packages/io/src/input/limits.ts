/** The most that the readers accept. A file past one of these is refused before the memory is taken. */
export const limits = {
  /** Bytes in a file, or in a model with all that it includes: 1 GiB. */
  fileBytes: 1_073_741_824,
  /** Bytes of XML or JSON, which are parsed as one string: 256 MiB. */
  markupBytes: 268_435_456,
  /** Elements of an XML file, or values of a JSON file. */
  markupItems: 4_000_000,
  /** Bytes in a scene file: 4 MiB. */
  sceneBytes: 4_194_304,
  /** Nodes of a volume mesh, or vertices of a surface. */
  nodes: 16_000_000,
  /** Cells of a volume mesh, or triangles of a surface. */
  cells: 16_000_000,
  /** Regions and sets of a mesh. */
  groups: 100_000,
  /** Keyword lines of an Abaqus file. */
  keywords: 200_000,
  /** Files that one model includes or refers to. */
  includes: 1000,
  /** Depth of includes, of XML elements and of JSON values. */
  nesting: 64,
  /** How many times its own size a file may grow by decompression, includes, ranges and instances. */
  expansion: 200,
  /** Growth that is allowed to a file of any size: 32 MiB. */
  freeExpansionBytes: 33_554_432,
} as const;

/** Keeps count of the bytes that a file expands to, so that a small file cannot ask for a great deal of memory. */
export function expansionBudget(fileBytes: number, fail: (problem: string) => never): (bytes: number) => void {
  const allowed = Math.min(limits.fileBytes, limits.freeExpansionBytes + limits.expansion * fileBytes);
  let spent = 0;
  return (bytes) => {
    spent += bytes;
    if (!(spent <= allowed)) fail(`it expands to more than ${allowed} bytes, the limit for a file of its size.`);
  };
}
