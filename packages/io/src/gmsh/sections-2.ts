import { limits } from "../input/limits.ts";
import type { CellType } from "../volume/cell-types.ts";
import type { GmshFile } from "./gmsh-file.ts";

/** In version 2 a section's count is a line of text, even in a binary file. */
function readCount({ scanner }: GmshFile, things: string, limit: number): number {
  const count = scanner.count(things, 4, limit);
  scanner.nextLine();
  return count;
}

export function readNodes2(file: GmshFile, isParametric: boolean): void {
  const { scanner, fields } = file;
  for (let left = readCount(file, "nodes", limits.nodes); left > 0; left--) {
    file.nodes.add(fields.read("i32", "the number of a node"), scanner);
    file.readPosition();
    if (!isParametric) continue;
    const dimension = fields.read("i32", "the dimension of the node's entity");
    fields.read("i32", "the tag of the node's entity");
    for (let i = 0; dimension < 3 && i < dimension; i++) fields.read("f64", "a parametric coordinate");
  }
}

export function readElements2(file: GmshFile): void {
  const { scanner, fields } = file;
  const readTagsAndNodes = (type: CellType, tagCount: number): void => {
    const physical = tagCount > 0 ? fields.read("i32", "a physical tag") : 0;
    const entity = tagCount > 1 ? fields.read("i32", "an elementary tag") : Number.NaN;
    for (let i = 2; i < tagCount; i++) fields.read("i32", "a partition tag");
    file.readElement(type, "i32", entity, [physical]);
  };
  for (let left = readCount(file, "elements", limits.cells); left > 0; ) {
    if (!file.isBinary) {
      fields.read("i32", "the number of an element");
      readTagsAndNodes(file.readType(), file.count("tags", 1));
      scanner.endLine();
      left--;
      continue;
    }
    const type = file.readType();
    const run = file.count("elements", 1 + type[1]);
    if (run > left) scanner.fail(`expected at most ${left} more elements, found a block of ${run}.`);
    const tagCount = file.count("tags", 1);
    for (let i = 0; i < run; i++, left--) {
      fields.read("i32", "the number of an element");
      readTagsAndNodes(type, tagCount);
    }
  }
}
