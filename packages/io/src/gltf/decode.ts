import { type Document, type GLTF, Logger, WebIO } from "@gltf-transform/core";
import { EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import { decodeBase64 } from "../input/base64.ts";
import { findCompanion } from "../input/companions.ts";
import { messageOf, quote } from "../input/read-error.ts";
import { bytesOf } from "../input/source.ts";
import { pathOfUri } from "./container.ts";
import type { Fail, GeometryJson } from "./geometry-json.ts";
import type { GltfOptions } from "./read-gltf.ts";

/** Extensions that a file may require and that are either read here or have no bearing on shape. */
const HARMLESS =
  /_(materials|texture|lights|animation|node|audio|techniques|xmp)_|_(mesh_quantization|mesh_gpu_instancing|meshopt_compression|draco_mesh_compression)$/;

/** A buffer that is only a fallback for a compressed one comes out empty. */
export function findBuffers(
  json: GeometryJson,
  binary: Uint8Array | undefined,
  options: GltfOptions,
  fail: Fail,
): Uint8Array[] {
  return json.buffers.map(({ uri }, i) => {
    if (uri === undefined) return (i === 0 && binary) || new Uint8Array(0);
    const path = pathOfUri(uri);
    if (path !== undefined) return bytesOf(findCompanion(path, "", options, fail).data, path);
    return decodeBase64(uri.slice(uri.indexOf(",") + 1)) ?? fail(`buffers[${i}].uri: expected base64.`);
  });
}

/** Decodes the accessors and meshes, which keep their indices. Decoders are loaded only for a file that needs them. */
export async function decodeMeshes(
  json: GeometryJson,
  buffers: readonly Uint8Array[],
  options: GltfOptions,
  fail: Fail,
): Promise<Document> {
  const unknown = json.extensionsRequired.find((name) => !HARMLESS.test(name));
  if (unknown) fail(`it requires the extension ${quote(unknown)}, which is not supported. Export it without that.`);
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  io.registerExtensions([EXTMeshoptCompression, KHRDracoMeshCompression]);
  const extensionsUsed: string[] = [];
  if (json.bufferViews.some((view) => view.extensions?.EXT_meshopt_compression)) {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    io.registerDependencies({ "meshopt.decoder": MeshoptDecoder });
    extensionsUsed.push(EXTMeshoptCompression.EXTENSION_NAME);
  }
  if (json.meshes.some((mesh) => mesh.primitives.some(({ extensions }) => extensions?.KHR_draco_mesh_compression))) {
    if (!options.dracoDecoder)
      fail("it is compressed with Draco. Pass dracoDecoder, or prepare it with `pliant mesh`.");
    io.registerDependencies({ "draco3d.decoder": await options.dracoDecoder() });
    extensionsUsed.push(KHRDracoMeshCompression.EXTENSION_NAME);
  }
  const { accessors, bufferViews, meshes } = json;
  const uris = buffers.map(({ length }, i) => ({ uri: `${i}.bin`, byteLength: length }));
  try {
    return await io.readJSON({
      json: { asset: { version: "2.0" }, extensionsUsed, buffers: uris, bufferViews, accessors, meshes } as GLTF.IGLTF,
      resources: Object.fromEntries(uris.map(({ uri }, i) => [uri, buffers[i] as Uint8Array<ArrayBuffer>])),
    });
  } catch (error) {
    return fail(`its meshes cannot be decoded: ${messageOf(error)}`);
  }
}
