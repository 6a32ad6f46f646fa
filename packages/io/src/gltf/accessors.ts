import { decodeBase64 } from "../input/base64.ts";
import { readScalar, SCALAR_BYTES, type Scalar, viewOf } from "../input/binary.ts";
import { findCompanion } from "../input/companions.ts";
import { messageOf } from "../input/read-error.ts";
import { bytesOf } from "../input/source.ts";
import { pathOfUri } from "./container.ts";
import { type AccessorJson, type Fail, type GeometryJson, itemOf } from "./geometry-json.ts";
import type { GltfOptions } from "./read-gltf.ts";

export const SCALARS = { 5120: "i8", 5121: "u8", 5122: "i16", 5123: "u16", 5125: "u32", 5126: "f32" } as const;
const TYPES = ["SCALAR", "VEC2", "VEC3", "VEC4"];

/** Maps the integers of a normalised accessor to the range from 0 or -1 to 1. */
export function normalise(values: Float64Array, { componentType, normalized }: AccessorJson): Float64Array {
  const scalar = SCALARS[componentType];
  const largest = 2 ** (8 * SCALAR_BYTES[scalar] - Number(scalar[0] === "i")) - 1;
  return normalized && scalar !== "f32" ? values.map((value) => Math.max(value / largest, -1)) : values;
}

/** The binary data of a glTF file. Only what is asked for is decoded, and that once. */
export class Accessors {
  readonly spend: (bytes: number) => void;
  readonly fail: Fail;
  private readonly json: GeometryJson;
  private readonly buffers: Uint8Array[];
  private readonly views = new Map<number, Uint8Array>();
  private readonly values = new Map<number, Float64Array>();

  constructor(
    json: GeometryJson,
    binary: Uint8Array | undefined,
    options: GltfOptions,
    spend: (bytes: number) => void,
    fail: Fail,
  ) {
    this.json = json;
    this.spend = spend;
    this.fail = fail;
    this.buffers = json.buffers.map(({ uri }, i) => {
      // A buffer that is only the fallback for a compressed one has no data.
      if (uri === undefined) return (i === 0 && binary) || new Uint8Array(0);
      const path = pathOfUri(uri);
      if (path !== undefined) return bytesOf(findCompanion(path, "", options, fail).data, path);
      return decodeBase64(uri.slice(uri.indexOf(",") + 1)) ?? fail(`buffers[${i}].uri: expected base64.`);
    });
  }

  /** The bytes of a buffer view. The meshopt decoder is loaded only for a file that needs it. */
  async view(index: number): Promise<Uint8Array> {
    const known = this.views.get(index);
    if (known) return known;
    const view = itemOf(this.json.bufferViews, index, "buffer view", this.fail);
    const packed = view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
    const { buffer, byteOffset, byteLength } = packed ?? view;
    const whole = itemOf(this.buffers, buffer, "buffer", this.fail);
    const end = byteOffset + byteLength;
    if (end > whole.length)
      this.fail(`bufferViews[${index}] ends at byte ${end}, but its buffer has ${whole.length} bytes.`);
    if (!packed) return whole.subarray(byteOffset, end);

    const { count, byteStride, mode, filter } = packed;
    this.spend(2 * count * byteStride);
    const bytes = new Uint8Array(count * byteStride);
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    try {
      MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, whole.subarray(byteOffset, end), mode, filter);
    } catch (error) {
      this.fail(`bufferViews[${index}] cannot be decompressed: ${messageOf(error)}.`);
    }
    this.views.set(index, bytes);
    return bytes;
  }

  /** An accessor that must have `size` components. */
  describe(index: number, size: number): AccessorJson {
    const accessor = itemOf(this.json.accessors, index, "accessor", this.fail);
    return accessor.type === TYPES[size - 1]
      ? accessor
      : this.fail(`accessors[${index}]: expected the type ${TYPES[size - 1]}.`);
  }

  async read(index: number, size: number): Promise<Float64Array> {
    const accessor = this.describe(index, size);
    const known = this.values.get(index);
    if (known) return known;
    const { bufferView, byteOffset, count, sparse } = accessor;
    const scalar = SCALARS[accessor.componentType];
    const gather = async (
      from: { bufferView: number; byteOffset: number },
      type: Scalar,
      items: number,
      width: number,
    ): Promise<Float64Array> => {
      const view = viewOf(await this.view(from.bufferView));
      const bytes = SCALAR_BYTES[type];
      const stride = this.json.bufferViews[from.bufferView].byteStride || width * bytes;
      const end = from.byteOffset + (items - 1) * stride + width * bytes;
      if (end > view.byteLength)
        this.fail(`accessors[${index}] ends at byte ${end}, but its view has ${view.byteLength} bytes.`);
      this.spend(8 * items * width);
      const offsetOf = (i: number): number => from.byteOffset + Math.floor(i / width) * stride + (i % width) * bytes;
      return new Float64Array(items * width).map((_, i) => readScalar(view, offsetOf(i), type, true));
    };

    if (bufferView === undefined) this.spend(8 * count * size);
    const values =
      bufferView === undefined
        ? new Float64Array(count * size)
        : await gather({ bufferView, byteOffset }, scalar, count, size);
    if (sparse) {
      const changes = await gather(sparse.values, scalar, sparse.count, size);
      (await gather(sparse.indices, SCALARS[sparse.indices.componentType], sparse.count, 1)).forEach((item, i) => {
        if (!(item >= 0 && item < count)) this.fail(`accessors[${index}] changes item ${item}, but has only ${count}.`);
        values.set(changes.subarray(size * i, size * (i + 1)), size * Math.floor(item));
      });
    }
    const result = normalise(values, accessor);
    this.values.set(index, result);
    return result;
  }
}
