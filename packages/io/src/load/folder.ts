import { type FileMap, folderOf, isAbsolute, normalisePath, toMap } from "../input/companions.ts";
import { limits } from "../input/limits.ts";
import { messageOf, ReadError } from "../input/read-error.ts";
import { bytesOf, checkFileSize, type FileData } from "../input/source.ts";

/** A file and the way to those beside it. */
export interface Entry {
  /** Its path or URL, for errors. */
  readonly name: string;
  readonly bytes: Uint8Array;
  /** Reads a file by its path from this one's folder. Gives nothing if there is no such file. */
  readonly readBeside: (path: string) => Promise<Uint8Array | undefined>;
}

/** Reads a file by its path, and gives nothing if there is no such file. */
export type ReadFile = (path: string) => Promise<FileData | undefined> | FileData | undefined;

/** Files in memory: those of a drop or an `<input type="file">`, or contents by path. */
export type FileSet = Iterable<File> | FileMap;

async function download(url: URL, signal?: AbortSignal): Promise<Uint8Array | undefined> {
  const response = await fetch(url, { signal });
  // A development server answers with its index page for a file that it lacks.
  const isMissing = response.status === 404 || /^text\/html/.test(response.headers.get("content-type") ?? "");
  if (isMissing || !response.ok) {
    await response.body?.cancel();
    if (isMissing) return undefined;
    throw new Error(`the server answered ${response.status} ${response.statusText}`);
  }
  const reader = response.body?.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const declared = Number(response.headers.get("content-length"));
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (Math.max(size, declared) > limits.fileBytes) await reader?.cancel();
    checkFileSize(url.href, Math.max(size, declared));
    chunks.push(chunk.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function openUrl(address: string | URL, signal?: AbortSignal): Promise<Entry> {
  const base = globalThis.location?.href;
  if (!URL.canParse(address, base) || /^file:/i.test(`${address}`)) {
    throw new TypeError(`"${address}" is not a URL that can be fetched. For a path, import from "@pliant/io/node".`);
  }
  const url = new URL(address, base);
  const name = url.protocol === "data:" ? "The data URL" : url.href.replace(/[?#].*/s, "").replace(/\/\/[^/]*@/, "//");
  const read = async (from: URL): Promise<Uint8Array | undefined> => {
    try {
      return await download(from, signal);
    } catch (error) {
      if (error instanceof ReadError || signal?.aborted) throw error;
      throw new ReadError({ file: from === url ? name : from.href }, `it cannot be fetched: ${messageOf(error)}.`);
    }
  };
  const bytes = await read(url);
  if (!bytes) throw new ReadError({ file: name }, "the server has no such file.");
  const readBeside: Entry["readBeside"] = async (path) => {
    // Escaping each part keeps a name such as %2e%2e from being read as a step out of the folder.
    const reference = isAbsolute(path)
      ? path
      : path
          .replace(/\p{Cs}/gu, "?")
          .split("/")
          .map(encodeURIComponent)
          .join("/");
    return URL.canParse(reference, url) ? read(new URL(reference, url)) : undefined;
  };
  return { name: name.replace(/[^/]*$/, decodeName), bytes, readBeside };
}

function decodeName(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** The files of a set by path. A `File` is read only when it is asked for. */
export function indexFiles(files: FileSet): Map<string, () => Promise<Uint8Array>> {
  if (Symbol.iterator in files && !(files instanceof Map)) {
    return new Map(
      Array.from(files as Iterable<File>, (file) => [
        normalisePath(file.webkitRelativePath || file.name),
        async () => {
          checkFileSize(file.name, file.size);
          return new Uint8Array(await file.arrayBuffer());
        },
      ]),
    );
  }
  return new Map(
    [...toMap(files as FileMap)].map(([path, data]) => [normalisePath(path), async () => bytesOf(data, path)]),
  );
}

export async function openInSet(files: ReturnType<typeof indexFiles>, name: string): Promise<Entry> {
  const read = files.get(normalisePath(name));
  if (!read) throw new ReadError({ file: name }, "it is not among the files.");
  const baseName = (path: string): string => path.slice(folderOf(path).length).normalize().toLowerCase();
  const readBeside: Entry["readBeside"] = async (path) => {
    // A drop loses the folders of its files, so a name that only one file has will do.
    const namesakes = [...files].filter(([other]) => baseName(other) === baseName(path));
    return (
      files.get(normalisePath(folderOf(name) + path)) ?? (namesakes.length === 1 ? namesakes[0][1] : undefined)
    )?.();
  };
  return { name, bytes: await read(), readBeside };
}

export async function openWith(readFile: ReadFile, name: string): Promise<Entry> {
  const read = async (path: string): Promise<Uint8Array | undefined> => {
    const data = await readFile(normalisePath(path));
    return data === undefined ? undefined : bytesOf(data, path);
  };
  const bytes = await read(name);
  if (!bytes) throw new ReadError({ file: name }, "there is no such file.");
  return { name, bytes, readBeside: (path) => read(isAbsolute(path) ? path : folderOf(name) + path) };
}
