import { decodeBase64 } from "../input/base64.ts";
import { readScalar, SCALAR_BYTES, type Scalar, viewOf } from "../input/binary.ts";
import { expansionBudget } from "../input/limits.ts";
import { parseNumber } from "../input/parse-number.ts";
import { messageOf, quote } from "../input/read-error.ts";
import { decodeText, findText, type Source } from "../input/source.ts";
import {
  attributeOf,
  childrenOf,
  failAt,
  indexAttribute,
  ownText,
  readXml,
  scanText,
  type Xml,
  type XmlElement,
} from "../input/xml.ts";
import { decompressorFor } from "./decompress.ts";

export function scalarOf(type = ""): Scalar | undefined {
  const [, kind, bits] = /^(int|uint|float)(8|16|32|64)$/.exec(type.toLowerCase()) ?? [];
  const scalar = `${kind?.[0]}${bits}`;
  return scalar in SCALAR_BYTES ? (scalar as Scalar) : undefined;
}

/** A VTK XML file and its arrays: text, base64 or appended bytes, each perhaps compressed in blocks. */
export class XmlArrays {
  readonly xml: Xml;
  /** The file up to its appended data, which is not XML. */
  readonly markup: Source;
  private readonly appended: Uint8Array;
  private readonly isRaw: boolean;
  private readonly littleEndian: boolean;
  private readonly header: Scalar;
  private readonly spend: (bytes: number) => void;

  constructor(source: Source) {
    const { bytes } = source;
    const tag = findText(bytes, "<AppendedData");
    const underscore = tag < 0 ? -1 : findText(bytes, "_", tag);
    this.markup = underscore < 0 ? source : { ...source, bytes: bytes.subarray(0, underscore) };
    this.appended = bytes.subarray(underscore < 0 ? bytes.length : underscore + 1);
    this.xml = readXml(this.markup, underscore < 0 ? "" : "</AppendedData></VTKFile>");
    const { root } = this.xml;
    this.isRaw = childrenOf(root, "AppendedData").some(
      (data) => attributeOf(data, "encoding")?.toLowerCase() === "raw",
    );
    this.littleEndian = attributeOf(root, "byte_order")?.toLowerCase() !== "bigendian";
    this.header = attributeOf(root, "header_type")?.endsWith("64") ? "u64" : "u32";
    this.spend = expansionBudget(bytes.length, (problem) => failAt(this.xml, root, problem));
  }

  /** Reads an array that must have `count` numbers. */
  async read(array: XmlElement, count: number): Promise<Float64Array> {
    if (count === 0) return new Float64Array(0);
    const format = attributeOf(array, "format")?.toLowerCase() ?? "ascii";
    const type = scalarOf(attributeOf(array, "type")) ?? this.fail(array, "expected a type such as Int32 or Float64.");
    if (format === "ascii") return this.readText(array, count);
    if (format !== "binary" && format !== "appended")
      this.fail(array, "expected the format ascii, binary or appended.");
    const stored = format === "binary" ? this.decode(array, ownText(array)) : this.findAppended(array);
    const size = SCALAR_BYTES[type];
    const compressor = attributeOf(this.xml.root, "compressor");
    const view = viewOf(
      compressor
        ? await this.expand(array, stored, count * size, compressor)
        : this.unwrap(array, stored, count * size),
    );
    this.spend(8 * count);
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = readScalar(view, i * size, type, this.littleEndian);
    return values;
  }

  private fail(array: XmlElement, problem: string): never {
    failAt(this.xml, array, `in the array ${quote(attributeOf(array, "Name") ?? "Points")}, ${problem}`);
  }

  private readText(array: XmlElement, count: number): Float64Array {
    const scanner = scanText(this.xml, array, ownText(array));
    const values = new Float64Array(scanner.checkCount(count, "numbers", 2));
    for (let i = 0; i < count; i++) {
      scanner.skip(`${count} numbers`);
      values[i] = parseNumber(scanner.bytes, scanner.mark, scanner.at);
      if (!Number.isNaN(values[i])) continue;
      scanner.at = scanner.mark;
      if (!/^[+-]?(nan|inf)/.test(scanner.keyword("a number"))) scanner.expected("a number");
    }
    if (scanner.more()) scanner.expected(`the end of the array after ${count} numbers`);
    return values;
  }

  private decode(array: XmlElement, text: string): Uint8Array {
    return decodeBase64(text) ?? this.fail(array, "expected base64.");
  }

  /** The array's bytes, perhaps with more after them. */
  private findAppended(array: XmlElement): Uint8Array {
    const rest = this.appended.subarray(indexAttribute(this.xml, array, "offset"));
    if (this.isRaw) return rest;
    // Only the header tells where the array ends, so decode that first: 4 characters for 3 bytes, and some padding.

    const prefix = (bytes: number): Uint8Array => {
      const end = Math.min(rest.length, 4 * Math.ceil(bytes / 3) + 8);
      this.spend(end);
      return this.decode(array, decodeText(rest.subarray(0, end)).split("<", 1)[0]);
    };
    const width = SCALAR_BYTES[this.header];
    const first = this.headerValue(array, prefix(width), 0);
    if (!attributeOf(this.xml.root, "compressor")) return prefix(width + first);
    const header = prefix(width * (3 + first));
    let total = width * (3 + first);
    for (let block = 0; block < first; block++) total += this.headerValue(array, header, 3 + block);
    return prefix(total);
  }

  private headerValue(array: XmlElement, stored: Uint8Array, index: number): number {
    const width = SCALAR_BYTES[this.header];
    if (width * (index + 1) > stored.length) this.fail(array, "expected a header, found the end of the data.");
    return readScalar(viewOf(stored), width * index, this.header, this.littleEndian);
  }

  private unwrap(array: XmlElement, stored: Uint8Array, bytes: number): Uint8Array {
    const data = stored.subarray(SCALAR_BYTES[this.header]);
    const found = Math.min(this.headerValue(array, stored, 0), data.length);
    return found >= bytes ? data : this.fail(array, `expected ${bytes} bytes, found ${found}.`);
  }

  /** The header holds the number of blocks, their size, the size of the last, and each one's compressed size. */
  private async expand(array: XmlElement, stored: Uint8Array, bytes: number, compressor: string): Promise<Uint8Array> {
    const decompress =
      decompressorFor(compressor) ?? this.fail(array, `expected zlib, LZ4 or LZMA, found ${quote(compressor)}.`);
    const [blocks, blockSize, lastSize] = [0, 1, 2].map((index) => this.headerValue(array, stored, index));
    const declared = (blocks - 1) * blockSize + (lastSize || blockSize);
    if (declared !== bytes) this.fail(array, `expected ${bytes} bytes, but the blocks are said to hold ${declared}.`);
    this.spend(bytes);
    const out = new Uint8Array(bytes);
    for (let block = 0, at = SCALAR_BYTES[this.header] * (3 + blocks); block < blocks; block++) {
      const end = at + this.headerValue(array, stored, 3 + block);
      if (end > stored.length || end === at)
        this.fail(array, `expected block ${block + 1} of ${blocks}, found the end of the data.`);
      try {
        await decompress(
          stored.subarray(at, end),
          out.subarray(block * blockSize, block + 1 < blocks ? (block + 1) * blockSize : bytes),
        );
      } catch (error) {
        this.fail(array, `block ${block + 1} cannot be decompressed: ${messageOf(error) || "it is damaged"}.`);
      }
      at = end;
    }
    return out;
  }
}
