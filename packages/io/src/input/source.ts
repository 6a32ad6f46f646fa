import { limits } from "./limits.ts";
import { type Place, ReadError } from "./read-error.ts";

/** The content of a file. Bytes of text may be UTF-8, UTF-16 or Windows-1252. */
export type FileData = string | Uint8Array | ArrayBuffer;

export interface ReadOptions {
  /** The file's name, for errors. */
  readonly name?: string;
}

/** Bytes to parse, and the way from an offset in them back to a place that the user can find. */
export interface Source {
  readonly name: string;
  readonly bytes: Uint8Array;
  place(offset: number): Place;
}

export const LF = 10;
export const CR = 13;

export function checkFileSize(name: string, bytes: number, limit: number = limits.fileBytes): void {
  if (bytes > limit) throw new ReadError({ file: name }, `it is larger than the limit of ${limit} bytes.`);
}

export function sizeOf(data: FileData): number {
  return typeof data === "string" ? data.length : data.byteLength;
}

export function bytesOf(data: FileData, name: string): Uint8Array {
  let bytes: Uint8Array;
  if (typeof data === "string") bytes = new TextEncoder().encode(data);
  // A plain view, because a Node Buffer gives some methods another meaning.
  else if (ArrayBuffer.isView(data)) bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  else if (typeof data?.byteLength === "number") bytes = new Uint8Array(data);
  else throw new TypeError(`${name}: pass the file's content as a string, a Uint8Array or an ArrayBuffer.`);
  checkFileSize(name, bytes.length);
  return bytes;
}

function utf16Encoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

/** Text with one byte for each ASCII character and no byte-order mark. Binary data in UTF-8 text is left alone. */
export function narrowText(bytes: Uint8Array, name: string): Uint8Array {
  const encoding = utf16Encoding(bytes);
  if (encoding) {
    checkFileSize(name, bytes.length / 2, limits.markupBytes);
    return new TextEncoder().encode(new TextDecoder(encoding).decode(bytes));
  }
  let start = 0;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  return bytes.subarray(start);
}

/** Decodes UTF-8, and takes anything else for Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Node 20 decodes the code page's own characters only in streaming mode.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

export function lineAt(bytes: Uint8Array, offset: number): number {
  let line = 1;
  for (let i = 0, end = Math.min(offset, bytes.length - 1); i < end; i++) {
    if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
  }
  return line;
}

export function textSource(data: FileData, name: string): Source {
  const bytes = narrowText(bytesOf(data, name), name);
  return { name, bytes, place: (offset) => ({ file: name, line: lineAt(bytes, offset) }) };
}

export function binarySource(data: FileData, name: string): Source {
  return { name, bytes: bytesOf(data, name), place: (offset) => ({ file: name, offset }) };
}

/** The offset of ASCII `text` at or after `from`, or -1. Past its first character, letter case does not count. */
export function findText(bytes: Uint8Array, text: string, from = 0): number {
  const [first, ...rest] = Array.from(text, (character) => character.charCodeAt(0));
  for (let at = bytes.indexOf(first, from); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (rest.every((code, i) => (bytes[at + 1 + i] | 32) === (code | 32))) return at;
  }
  return -1;
}
