import wasm from "draco3dgltf/draco_decoder_gltf.wasm?url";

export async function dracoDecoder(): Promise<unknown> {
  const { default: createDecoder } = await import("draco3dgltf/draco_decoder_gltf_nodejs.js");
  return createDecoder({ locateFile: () => wasm });
}
