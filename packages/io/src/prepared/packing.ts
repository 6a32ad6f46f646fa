import { binaryFields, viewOf } from "../input/binary.ts";
import { readJson } from "../input/json.ts";
import { Scanner } from "../input/scanner.ts";
import type { Source } from "../input/source.ts";

// A `.pliant` file: the signature, four little-endian u32 (version, header bytes, data bytes, checksum), a JSON header
// and the arrays. Header and arrays are padded to 8 bytes. Typed arrays are little-endian wherever WebAssembly runs.

/** As in PNG, the first byte and the last show a file that has been treated as text. */
const SIGNATURE = "\x89PLIANT\n";
const VERSION = 1;
const HEADER_START = 24;

/** An array: its first byte, counted from the start of the arrays, and how many numbers it has. */
export type Range = readonly [offset: number, length: number];

type Values = Float64Array | Float32Array | Uint32Array;

interface ArrayType<Array extends Values> {
  readonly BYTES_PER_ELEMENT: number;
  new (source: ArrayLike<number> | ArrayBuffer): Array;
}

function padded(bytes: number): number {
  return 8 * Math.ceil(bytes / 8);
}

/** FNV-1a over little-endian 32-bit words. Any change to one word changes it. */
function checksum(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let hash = 0x811c9dc5;
  for (let at = 0; at + 4 <= bytes.length; at += 4) hash = Math.imul(hash ^ view.getUint32(at, true), 0x01000193);
  return hash >>> 0;
}

/** Stores the checksum of all that follows it. */
export function seal(bytes: Uint8Array): void {
  viewOf(bytes).setUint32(HEADER_START - 4, checksum(bytes.subarray(HEADER_START)), true);
}

export function isPreparedBody(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

export class ArrayPacker {
  private readonly arrays: [offset: number, bytes: Uint8Array][] = [];
  private size = 0;

  add(type: ArrayType<Values>, values: ArrayLike<number>): Range {
    const offset = this.size;
    this.arrays.push([offset, new Uint8Array(new type(values).buffer)]);
    this.size += padded(type.BYTES_PER_ELEMENT * values.length);
    return [offset, values.length];
  }

  finish(header: unknown): Uint8Array<ArrayBuffer> {
    const json = new TextEncoder().encode(JSON.stringify(header));
    const dataStart = HEADER_START + padded(json.length);
    const bytes = new Uint8Array(dataStart + this.size).fill(32, HEADER_START, dataStart);
    bytes.set(Array.from(SIGNATURE, (character) => character.charCodeAt(0)));
    bytes.set(new Uint8Array(Uint32Array.of(VERSION, dataStart - HEADER_START, this.size).buffer), SIGNATURE.length);
    bytes.set(json, HEADER_START);
    for (const [offset, array] of this.arrays) bytes.set(array, dataStart + offset);
    seal(bytes);
    return bytes;
  }
}

export interface Unpacked {
  readonly header: unknown;
  /** Copies an array out of the file. */
  take<Array extends Values>(this: void, type: ArrayType<Array>, range: Range): Array;
}

export function unpack(source: Source): Unpacked {
  const { name, bytes } = source;
  const scanner = new Scanner(source);
  if (!isPreparedBody(bytes)) scanner.fail("expected the signature of a prepared body, as `pliant mesh` writes it.");
  const fields = binaryFields(scanner, true);
  scanner.at = SIGNATURE.length;
  const version = fields.read("u32", "the version");
  if (version !== VERSION)
    scanner.fail(`it is of version ${version}, and this release reads version ${VERSION}. Update Pliant.`);
  const dataStart = HEADER_START + fields.read("u32", "the size of the header");
  const size = dataStart + fields.read("u32", "the size of the arrays");
  if (size !== bytes.length) scanner.fail(`expected ${size} bytes in all, found ${bytes.length}.`);
  if (fields.read("u32", "the checksum") !== checksum(bytes.subarray(HEADER_START))) {
    scanner.fail("its checksum is wrong, so it was damaged after it was written. Prepare the body again.");
  }
  const place: Source["place"] = (offset) => ({ file: name, offset: HEADER_START + offset });
  let taken = dataStart;
  return {
    header: readJson({ name, bytes: bytes.subarray(HEADER_START, dataStart), place }) ?? {},
    take(type, range) {
      const isRange =
        Array.isArray(range) && range.length === 2 && range.every((n) => Number.isSafeInteger(n) && n >= 0);
      if (!isRange) throw new TypeError("Its header lacks the place of an array.");
      const [start, length] = [dataStart + range[0], type.BYTES_PER_ELEMENT * range[1]];
      // Arrays do not overlap, so together they are no larger than the file.
      taken += length;
      if (start + length > size || taken > size) throw new RangeError(`The array at byte ${start} does not fit in it.`);
      return new type(bytes.slice(start, start + length).buffer);
    },
  };
}
