import type { Scalar } from "../input/binary.ts";
import { type GmshFile, keyOf } from "./gmsh-file.ts";

// Version 4.1 differs from 4.0 in the order of a block's header, in the width of tags, and in listing tags apart.

function readIntegers(file: GmshFile, things: string): number[] {
  return Array.from({ length: file.count(things, 1) }, () => file.fields.read("i32", things));
}

function tagType(file: GmshFile): Scalar {
  return file.version < 4.1 ? "i32" : file.size;
}

function readEntityOfBlock({ fields, version, scanner }: GmshFile): { dimension: number; tag: number } {
  const [a, b] = [fields.read("i32", "the entity of a block"), fields.read("i32", "the entity of a block")];
  const [dimension, tag] = version < 4.1 ? [b, a] : [a, b];
  if (dimension < 0 || dimension > 3) scanner.fail(`expected a dimension from 0 to 3, found ${dimension}.`);
  return { dimension, tag };
}

/** Calls `readBlock` for each block of a section. It returns how many items it has read. */
function readBlocks(file: GmshFile, things: string, readBlock: () => number): void {
  const blocks = file.count(`blocks of ${things}`, 4);
  const declared = file.count(things, 2);
  const at = file.scanner.mark;
  for (let i = 0; file.version >= 4.1 && i < 2; i++) file.fields.read(file.size, "the lowest and the highest tag");
  let found = 0;
  for (let block = 0; block < blocks; block++) found += readBlock();
  if (found !== declared) file.scanner.fail(`expected ${declared} ${things}, but the blocks hold ${found}.`, at);
}

export function readEntities(file: GmshFile, arePartitioned: boolean): void {
  const { fields } = file;
  if (arePartitioned) {
    fields.read(file.size, "the number of partitions");
    for (let i = 2 * file.count("ghost entities", 2); i > 0; i--) fields.read("i32", "a ghost entity");
  }
  const counts = ["points", "curves", "surfaces", "volumes"].map((things) => file.count(things, 5));
  counts.forEach((count, dimension) => {
    for (let entity = 0; entity < count; entity++) {
      const tag = fields.read("i32", "the tag of an entity");
      // The border between two partitions is an entity too, and carries the physical tags of the volume round it.
      let isBorder = false;
      if (arePartitioned) {
        isBorder = fields.read("i32", "the dimension of the parent entity") > dimension;
        fields.read("i32", "the tag of the parent entity");
        readIntegers(file, "partitions");
      }
      // The box is of no use here, and an empty one is written with numbers that overflow.
      for (let i = dimension === 0 && file.version >= 4.1 ? 3 : 6; i > 0; i--) {
        if (file.isBinary) fields.read("f64", "a bounding box");
        else file.scanner.skip("a bounding box");
      }
      const physicals = readIntegers(file, "physical tags");
      file.physicalTags.set(keyOf(dimension, tag), isBorder ? [] : physicals);
      if (dimension > 0) readIntegers(file, "bounding entities");
    }
  });
}

export function readNodes4(file: GmshFile): void {
  const { fields, scanner } = file;
  const readTag = (): void => file.nodes.add(fields.read(tagType(file), "the number of a node"), scanner);
  readBlocks(file, "nodes", () => {
    const { dimension } = readEntityOfBlock(file);
    const parameters = fields.read("i32", "0 or 1 for parametric coordinates") ? dimension : 0;
    const count = file.count("nodes", 4);
    for (let node = 0; file.version >= 4.1 && node < count; node++) readTag();
    for (let node = 0; node < count; node++) {
      if (file.version < 4.1) readTag();
      file.readPosition();
      for (let i = 0; i < parameters; i++) fields.read("f64", "a parametric coordinate");
      if (!file.isBinary) scanner.endLine();
    }
    return count;
  });
}

export function readElements4(file: GmshFile): void {
  readBlocks(file, "elements", () => {
    const { dimension, tag } = readEntityOfBlock(file);
    const physicals = file.physicalTags.get(keyOf(dimension, tag)) ?? [];
    const type = file.readType();
    const count = file.count("elements", 1 + type[1]);
    for (let element = 0; element < count; element++) {
      file.fields.read(tagType(file), "the number of an element");
      file.readElement(type, tagType(file), tag, physicals);
    }
    return count;
  });
}
