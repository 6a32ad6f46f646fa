import type { CompanionOptions } from "../input/companions.ts";
import { binarySource, type FileData } from "../input/source.ts";
import type { SurfaceFile } from "../surface/surface-file.ts";

export interface GltfOptions extends CompanionOptions {
  /** Makes the decoder for a file that is compressed with Draco: `createDecoderModule` of the package `draco3dgltf`. */
  readonly dracoDecoder?: () => Promise<unknown>;
}

/**
 * Reads the triangles of a `.gltf` or `.glb` file's default scene as one surface, in right-handed world space. Skinned
 * meshes are in their bind pose. Pass buffers that lie in other files in `files`; images are not needed.
 */
export async function readGltf(data: FileData, options: GltfOptions = {}): Promise<SurfaceFile> {
  const source = binarySource(data, options.name ?? "The glTF file");
  // This brings a schema checker with it, which a page that never meets glTF need not load.
  const { flattenGltf } = await import("./flatten.ts");
  return flattenGltf(source, options);
}
