/// <reference types="node" />
import { readFile, realpath, stat } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { outsideProblem } from "./input/companions.ts";
import { messageOf, ReadError } from "./input/read-error.ts";
import { bytesOf, checkFileSize } from "./input/source.ts";
import { loadModel as loadPortable, type ModelSource } from "./load/load.ts";
import { type LoadOptions, type MeshModel, type Model, readEntry, requireMesh } from "./load/read-entry.ts";

async function readIfThere(path: string): Promise<Uint8Array | undefined> {
  try {
    const status = await stat(path);
    // A device or a pipe might never end.
    if (!status.isFile())
      throw new ReadError({ file: path }, `it is ${status.isDirectory() ? "a folder" : "not a plain file"}.`);
    checkFileSize(path, status.size);
    return bytesOf(await readFile(path), path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw error instanceof ReadError ? error : new ReadError({ file: path }, `it cannot be read: ${messageOf(error)}`);
  }
}

/** Whether `path` lies outside `folder`, once links are followed. */
async function leaves(folder: string, path: string): Promise<boolean> {
  const real = await realpath(path).catch(() => undefined);
  const way = real === undefined ? "" : relative(await realpath(folder), real);
  return way === ".." || way.startsWith(`..${sep}`) || isAbsolute(way);
}

/** Reads files within the size limit by their path from `folder`, which it leaves only with `allowOutside`. */
export function folderReader(
  folder: string,
  options: Pick<LoadOptions, "allowOutside"> = {},
): (path: string) => Promise<Uint8Array | undefined> {
  return async (path) => {
    const full = isAbsolute(path) ? path : join(folder, path);
    if (!options.allowOutside && (await leaves(folder, full)))
      throw new ReadError({ file: folder }, outsideProblem(path));
    return readIfThere(full);
  };
}

/** As `loadModel` of `@pliant/io`, but `source` may also be a path. */
export async function loadModel(source: ModelSource, options: LoadOptions = {}): Promise<Model> {
  const text = typeof source === "string" || source instanceof URL ? `${source}` : undefined;
  if (text === undefined || /^(https?|data|blob):/i.test(text)) return loadPortable(source, options);
  const name = /^file:/i.test(text) ? fileURLToPath(text) : text;
  const bytes = await readIfThere(name);
  if (!bytes) throw new ReadError({ file: name }, "there is no such file.");
  return readEntry({ name, bytes, readBeside: folderReader(dirname(name), options) }, options);
}

/** As {@link loadModel}, but a file with no volume cells is an error. */
export async function loadMesh(source: ModelSource, options: LoadOptions = {}): Promise<MeshModel> {
  return requireMesh(await loadModel(source, options));
}
