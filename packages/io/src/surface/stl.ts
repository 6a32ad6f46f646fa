import { binaryFields, viewOf } from "../input/binary.ts";
import { limits } from "../input/limits.ts";
import { NumberList } from "../input/number-list.ts";
import { ReadError } from "../input/read-error.ts";
import { Scanner } from "../input/scanner.ts";
import { binarySource, type FileData, narrowText, type ReadOptions, textSource } from "../input/source.ts";
import type { SurfaceFile } from "./surface-file.ts";

const HEADER_BYTES = 80;
/** A normal, three vertices and two spare bytes. */
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;

/** A binary file may begin with "solid" too, so its size is the surer sign. */
export function hasBinaryStlSize(bytes: Uint8Array): boolean {
  const facets = bytes.length >= HEADER_BYTES + 4 ? viewOf(bytes).getUint32(HEADER_BYTES, true) : Number.NaN;
  return bytes.length === HEADER_BYTES + 4 + FACET_BYTES * facets;
}

function readBinary(scanner: Scanner): Float64Array {
  const fields = binaryFields(scanner, true);
  scanner.at = HEADER_BYTES;
  const declared = fields.read("u32", "the number of facets");
  // Writers that stream leave the count at 0.
  const count = declared || Math.floor((scanner.bytes.length - scanner.at) / FACET_BYTES);
  const positions = new Float64Array(
    9 * scanner.checkCount(count, "facets", FACET_BYTES, Math.floor(limits.nodes / 3)),
  );
  const view = viewOf(scanner.bytes);
  for (let i = 0; i < positions.length; i++) {
    const at = scanner.at + FACET_BYTES * Math.floor(i / 9) + NORMAL_BYTES + 4 * (i % 9);
    positions[i] = view.getFloat32(at, true);
    if (!Number.isFinite(positions[i])) scanner.fail(`expected a finite coordinate, found ${positions[i]}.`, at);
  }
  return positions;
}

function readText(scanner: Scanner): Float64Array {
  const positions = new NumberList();
  const expect = (keyword: string): void => {
    if (scanner.keyword(`"${keyword}"`) !== keyword) scanner.expected(`"${keyword}"`);
  };
  while (scanner.more()) {
    expect("solid");
    scanner.nextLine();
    for (;;) {
      const keyword = scanner.keyword('"facet" or "endsolid"');
      if (keyword === "endsolid" || keyword === "end") break;
      if (keyword !== "facet") scanner.expected('"facet" or "endsolid"');
      if (positions.length + 9 > 3 * limits.nodes)
        scanner.fail(`there are more vertices than the limit of ${limits.nodes}.`);
      // The normal is often zero or not a number, and the order of the vertices says the same.
      for (let i = 0; scanner.keyword('"outer loop"') !== "outer"; i++) if (i === 4) scanner.expected('"outer loop"');
      expect("loop");
      for (let i = 0; i < 9; i++) {
        if (i % 3 === 0) expect("vertex");
        positions.push(scanner.number("a coordinate"));
      }
      expect("endloop");
      expect("endfacet");
    }
    scanner.nextLine();
  }
  return positions.view().slice();
}

/** Reads a text or binary STL file. Each facet has three vertices of its own, as in the file. */
export function readStl(data: FileData, options: ReadOptions = {}): SurfaceFile {
  const raw = binarySource(data, options.name ?? "The STL file");
  const isBinary = hasBinaryStlSize(raw.bytes) || narrowText(raw.bytes.subarray(0, 512), raw.name).includes(0);
  const positions = isBinary
    ? readBinary(new Scanner(raw))
    : readText(new Scanner(textSource(raw.bytes, raw.name), { comment: "#" }));
  if (positions.length === 0) throw new ReadError({ file: raw.name }, "expected facets, found none.");
  const surface = { positions, triangles: new Uint32Array(positions.length / 3).map((_, i) => i) };
  const spare = isBinary ? raw.bytes.length - HEADER_BYTES - 4 - (FACET_BYTES * positions.length) / 9 : 0;
  const warnings = spare >= FACET_BYTES ? [`Left out ${spare} bytes after the facets that the header declares.`] : [];
  return { surface, render: surface, warnings };
}
