// A snapshot's bytes: a signature, four little-endian u32 (version, header bytes, array bytes, checksum), a JSON header
// and the typed arrays that it refers to, each padded to 8 bytes. docs/snapshots.md describes them.

const SIGNATURE = Array.from("\x89PLSNAP\n", (character) => character.charCodeAt(0));
const VERSION = 1;
const START = 24;
const MOST_BYTES = 2 ** 30;
const MOST_HEADER_BYTES = 2 ** 25;
const MOST_DEPTH = 64;

const ARRAYS = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  i8: Int8Array,
  u8: Uint8Array,
};
const ARRAY_TYPES = Object.entries(ARRAYS);

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Of all words after the first 24 bytes. A change to any one word changes it. */
export function checksum(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let hash = 0x811c9dc5;
  for (let at = START, end = bytes.length - 4; at <= end; at += 4)
    hash = Math.imul(((hash << 5) | (hash >>> 27)) ^ view.getInt32(at, true), 0x01000193);
  return hash >>> 0;
}

function checkSizes(header: number, whole: number): void {
  if (header > MOST_HEADER_BYTES || whole > MOST_BYTES)
    throw new RangeError(`it has ${whole} bytes, ${header} of them in JSON, and the limits are 1 GiB and 32 MiB.`);
}

/** Replaces the objects and odd numbers in an array or a plain object. `path` holds the keys that lead to it. */
function changeInside(value: object, path: (string | number)[], change: (inner: unknown) => unknown): object {
  if (path.length >= MOST_DEPTH)
    throw new RangeError(`${path.slice(0, 4).join(".")} is over ${MOST_DEPTH} levels deep.`);
  const items = value as Record<string | number, unknown>;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const inner = items[key];
    if (typeof inner === "number" ? Number.isFinite(inner) && !Object.is(inner, -0) : isPlain(inner, key)) continue;
    path.push(key);
    items[key] = change(inner);
    path.pop();
  }
  return value;
}

/** JSON leaves out a key whose value is undefined, but would make such an item of an array null. */
const isPlain = (value: unknown, key: string | number): boolean =>
  value === null ||
  typeof value === "string" ||
  typeof value === "boolean" ||
  (value === undefined && typeof key === "string");

export function pack(content: object): Uint8Array<ArrayBuffer> {
  const offsets = new Map<ArrayBufferView, number>();
  const path: string[] = [];
  let size = 0;
  const encode = (value: unknown): unknown => {
    if (value === undefined || typeof value === "number") return { $: value === 0 ? "-0" : `${value}` };
    const type = ArrayBuffer.isView(value) && ARRAY_TYPES.find(([, array]) => value instanceof array);
    if (type) {
      const array = value as Uint8Array;
      if (!offsets.has(array)) {
        offsets.set(array, size);
        size += padded(array.byteLength);
      }
      return { $: [type[0], offsets.get(array), array.length] };
    }
    if (Array.isArray(value)) return changeInside([...value], path, encode);
    if (Object.getPrototypeOf(value) === Object.prototype && !("$" in Object(value)))
      return changeInside({ ...value }, path, encode);
    throw new TypeError(
      `${path.join(".")} cannot be stored. Use plain objects with no key "$", arrays, typed arrays, numbers, strings and booleans.`,
    );
  };
  const json = new TextEncoder().encode(JSON.stringify(encode(content)));
  const header = padded(json.length);
  checkSizes(header, START + header + size);
  const bytes = new Uint8Array(START + header + size).fill(32, START + json.length, START + header);
  bytes.set(SIGNATURE);
  bytes.set(json, START);
  for (const [{ buffer, byteOffset, byteLength }, offset] of offsets)
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), START + header + offset);
  new Uint32Array(bytes.buffer, 8, 4).set([VERSION, header, size, checksum(bytes)]);
  return bytes;
}

/** The result shares no memory with `bytes`. */
export function unpack(bytes: Uint8Array): unknown {
  if (!(bytes instanceof Uint8Array) || bytes.length < START || SIGNATURE.some((byte, i) => bytes[i] !== byte))
    throw new TypeError("it is not the Uint8Array that takeSnapshot returns.");
  const [version, header, size, sum] = [8, 12, 16, 20].map((at) => viewOf(bytes).getUint32(at, true));
  const first = START + header;
  if (version !== VERSION)
    throw new RangeError(`it is of version ${version}, and this release reads version ${VERSION}. Update Pliant.`);
  checkSizes(header, first + size);
  if (first + size !== bytes.length) throw new RangeError(`it should have ${first + size} bytes, not ${bytes.length}.`);
  if (sum !== checksum(bytes)) throw new RangeError("its checksum is wrong, so it was damaged after it was taken.");
  const arrays = new Map<string, unknown>();
  const path: string[] = [];
  let taken = 0;
  const decode = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (!("$" in value)) return changeInside(value, path, decode);
    if (typeof value.$ === "string") return value.$ === "undefined" ? undefined : Number(value.$);
    const [name, offset, count] = Array.isArray(value.$) ? value.$ : [];
    const type = ARRAY_TYPES.find(([own]) => own === name)?.[1];
    if (type && [offset, count].every((number) => Number.isInteger(number) && number >= 0)) {
      const key = `${value.$}`;
      const length = count * type.BYTES_PER_ELEMENT;
      if (arrays.has(key)) return arrays.get(key);
      // Arrays do not overlap, so together they are no larger than their part.
      taken += length;
      if (taken <= size && offset + length <= size) {
        const array = new type(count);
        new Uint8Array(array.buffer).set(bytes.subarray(first + offset, first + offset + length));
        arrays.set(key, array);
        return array;
      }
    }
    throw new RangeError(`${path.join(".")} is not an array within the snapshot.`);
  };
  return decode(JSON.parse(new TextDecoder().decode(bytes.subarray(START, first))));
}
