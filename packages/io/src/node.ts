/// <reference types="node" />
import { readFile, realpath, stat } from "node:fs/promises";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { outsideProblem } from "./input/companions.ts";
import { messageOf, ReadError } from "./input/read-error.ts";
import { bytesOf, checkFileSize } from "./input/source.ts";
import type { Entry, FileSet } from "./load/folder.ts";
import { loadModel as loadPortable } from "./load/load.ts";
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

/** Whether a link on the way to `path` leads out of `folder`. */
async function leaves(folder: string, path: string): Promise<boolean> {
  const real = await realpath(path).catch(() => undefined);
  const way = real === undefined ? "" : relative(await realpath(folder), real);
  return way === ".." || way.startsWith(`..${sep}`) || isAbsolute(way);
}

/**
 * Opens a file within the size limit, for a reader of your choice. `readBeside` reads a file by its path from this
 * one's folder, which it leaves only with `allowOutside`, and gives nothing if there is no such file.
 */
export async function openFile(path: string, options: Pick<LoadOptions, "allowOutside"> = {}): Promise<Entry> {
  const bytes = await readIfThere(path);
  if (!bytes) throw new ReadError({ file: path }, "there is no such file.");
  const readBeside: Entry["readBeside"] = async (beside) => {
    const full = resolve(dirname(path), beside);
    if (!options.allowOutside && (await leaves(dirname(path), full)))
      throw new ReadError({ file: path }, outsideProblem(beside));
    return readIfThere(full);
  };
  return { name: path, bytes, readBeside };
}

/** As `loadModel` of `@pliant/io`, but `source` may also be a path. */
export async function loadModel(source: string | URL | FileSet, options: LoadOptions = {}): Promise<Model> {
  const text = typeof source === "string" || source instanceof URL ? `${source}` : undefined;
  if (text === undefined || /^(https?|data|blob):/i.test(text)) return loadPortable(source, options);
  return readEntry(await openFile(/^file:/i.test(text) ? fileURLToPath(text) : text, options), options);
}

/** As {@link loadModel}, but a file with no volume cells is an error. */
export async function loadMesh(source: string | URL | FileSet, options: LoadOptions = {}): Promise<MeshModel> {
  return requireMesh(await loadModel(source, options));
}

export type { Entry };
