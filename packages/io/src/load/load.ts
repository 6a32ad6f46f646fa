import { type FileSet, openUrl, openWith, type ReadFile } from "./folder.ts";
import { loadSet } from "./load-set.ts";
import { type LoadOptions, type MeshModel, type Model, readEntry, requireMesh } from "./read-entry.ts";

/** A URL, files in memory, or a function that reads the file `entry` and those that it needs. */
export type ModelSource = string | URL | FileSet | ReadFile;

/**
 * Loads a volume mesh or a surface of any format, with the files that it includes or needs. `source` is a URL, or files
 * in memory such as those of a drop, among which a volume mesh may come with its surface, `.bou` and `.interp` files.
 */
export async function loadModel(source: ModelSource, options: LoadOptions = {}): Promise<Model> {
  if (typeof source === "string" || source instanceof URL)
    return readEntry(await openUrl(source, options.signal), options);
  if (typeof source === "function") {
    if (options.entry === undefined) throw new TypeError("Name the file to load as entry.");
    return readEntry(await openWith(source, options.entry), options);
  }
  if (
    typeof source !== "object" ||
    source === null ||
    ArrayBuffer.isView(source) ||
    source instanceof ArrayBuffer ||
    source instanceof Blob
  ) {
    throw new TypeError('Pass a URL, a list of File objects, or contents by name such as { "part.msh": bytes }.');
  }
  return loadSet(source, options);
}

/** As {@link loadModel}, but a file with no volume cells is an error. */
export async function loadMesh(source: ModelSource, options: LoadOptions = {}): Promise<MeshModel> {
  return requireMesh(await loadModel(source, options));
}
