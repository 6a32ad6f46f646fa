import { binaryFields } from "../input/binary.ts";
import { readJson } from "../input/json.ts";
import { Scanner } from "../input/scanner.ts";
import { type Source, textSource } from "../input/source.ts";

const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

export function isGlb(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, 4)) === "glTF";
}

/** The JSON of a `.gltf` or `.glb` file, and the buffer that a `.glb` file carries. */
export function openGltf(source: Source): { json: unknown; binary?: Uint8Array } {
  const { name, bytes } = source;
  if (!isGlb(bytes)) return { json: readJson(textSource(bytes, name)) };
  const scanner = new Scanner(source);
  const fields = binaryFields(scanner, true);
  scanner.at = 4;
  const version = fields.read("u32", "the version");
  if (version !== 2) scanner.fail(`expected glTF version 2, found ${version}.`);
  const length = fields.read("u32", "the length of the file");
  if (length > bytes.length) scanner.fail(`expected ${length} bytes, found ${bytes.length}. The file is cut short.`);
  const readChunk = (): { type: number; start: number; data: Uint8Array } => {
    const [size, type] = [fields.read("u32", "the length of a chunk"), fields.read("u32", "the type of a chunk")];
    const start = scanner.at;
    scanner.at += scanner.checkCount(size, "bytes of a chunk", 1);
    return { type, start, data: bytes.subarray(start, scanner.at) };
  };
  const { type, start, data } = readChunk();
  if (type !== JSON_CHUNK) scanner.fail("expected the JSON chunk first.");
  // Some exporters pad the JSON with zeros, and not with spaces.
  const text = data.subarray(0, data.findLastIndex((byte) => byte !== 0) + 1);
  const json = readJson({ name, bytes: text, place: (offset) => ({ file: name, offset: start + offset }) });
  const second = scanner.at + 8 <= length ? readChunk() : undefined;
  return { json, binary: second?.type === BINARY_CHUNK ? second.data : undefined };
}

/** The path in a buffer's URI, or nothing if the URI holds the data itself. */
export function pathOfUri(uri: string): string | undefined {
  if (/^data:/i.test(uri)) return undefined;
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** The files that hold a model's buffers. Images are never needed. */
export function gltfReferences(source: Source): string[] {
  const { buffers } = (openGltf(source).json ?? {}) as { buffers?: unknown };
  const uris = Array.isArray(buffers) ? buffers.map((buffer) => buffer?.uri) : [];
  return uris.flatMap((uri) => (typeof uri === "string" ? (pathOfUri(uri) ?? []) : []));
}
