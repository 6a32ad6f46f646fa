import { limits } from "./limits.ts";
import { messageOf, ReadError } from "./read-error.ts";
import { checkFileSize, decodeText, type Source } from "./source.ts";

const QUOTE = 34;
const COMMA = 44;
const BACKSLASH = 92;

/** Refuses JSON that is too deep or has too many values, before a parser builds a tree of it. */
export function checkJsonSize({ bytes, place }: Source): void {
  for (let at = 0, depth = 0, values = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if ((byte === COMMA || (byte | 32) === 123) && ++values > limits.markupItems) {
      throw new ReadError(place(at), `there are more values than the limit of ${limits.markupItems}.`);
    }
    // A string ends with its line at the latest, so that a stray quote in a comment hides nothing.
    if (byte === QUOTE)
      for (at++; at < bytes.length && bytes[at] !== QUOTE && bytes[at] >= 32; ) at += bytes[at] === BACKSLASH ? 2 : 1;
    // Square and curly brackets differ in one bit.
    else if ((byte | 32) === 125) depth = Math.max(0, depth - 1);
    else if ((byte | 32) === 123 && ++depth > limits.nesting) {
      throw new ReadError(place(at), `values nest deeper than the limit of ${limits.nesting}.`);
    }
  }
}

export function readJson(source: Source): unknown {
  checkFileSize(source.name, source.bytes.length, limits.markupBytes);
  checkJsonSize(source);
  const text = decodeText(source.bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error).replace(/\p{Cc}/gu, " ");
    const position = /end of/.test(message) ? text.length : Number(/position (\d+)/.exec(message)?.[1]);
    const place = Number.isNaN(position)
      ? { file: source.name }
      : source.place(new TextEncoder().encode(text.slice(0, position)).length);
    throw new ReadError(place, `expected JSON. ${message}.`);
  }
}

/** A path into JSON as JavaScript writes it, such as `bodies[0].mesh`. */
export function formatPath(path: readonly PropertyKey[]): string {
  const step = (key: PropertyKey): string =>
    typeof key === "string" && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return path.map(step).join("").replace(/^\./, "");
}
