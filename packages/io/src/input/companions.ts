import { quote } from "./read-error.ts";
import type { FileData, ReadOptions } from "./source.ts";

/** Files by their path, with `/` between folders. */
export type FileMap = ReadonlyMap<string, FileData> | Readonly<Record<string, FileData>>;

export interface CompanionOptions extends ReadOptions {
  /** The files that this one includes or refers to, by their path from its folder. */
  readonly files?: FileMap;
  /** Lets the file refer to files outside its own folder. Default: false. */
  readonly allowOutside?: boolean;
}

export function toMap(files: FileMap = {}): ReadonlyMap<string, FileData> {
  return files instanceof Map ? files : new Map(Object.entries(files));
}

export function isAbsolute(path: string): boolean {
  return /^([/\\]|[a-z][a-z\d+.-]*:)/i.test(path);
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** `path` with forward slashes, and with `..` only at its start. */
export function normalisePath(path: string): string {
  if (isAbsolute(path)) return path;
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

export function isOutside(path: string): boolean {
  return isAbsolute(path) || path === ".." || path.startsWith("../");
}

/**
 * The paths from the model's folder at which a reference in the file `from` may lie, best first. Vega and Abaqus
 * look from the model's folder; people who write an include by hand often mean the folder of the file that holds it.
 */
export function candidatePaths(reference: string, from: string, allowOutside = false): string[] {
  const paths = isAbsolute(reference) ? [reference] : [reference, folderOf(from) + reference].map(normalisePath);
  return [...new Set(paths)].filter((path) => allowOutside || !isOutside(path));
}

export function outsideProblem(reference: string): string {
  return `${quote(reference)} lies outside the model's folder. If you trust the file, pass allowOutside (--allow-outside).`;
}

export function findCompanion(
  reference: string,
  from: string,
  options: CompanionOptions,
  fail: (problem: string) => never,
): { path: string; data: FileData } {
  const paths = candidatePaths(reference, from, options.allowOutside);
  if (paths.length === 0) fail(outsideProblem(reference));
  const files = toMap(options.files);
  for (const path of paths) {
    const data = files.get(path);
    if (data !== undefined) return { path, data };
  }
  return fail(`it needs the file ${quote(reference)}, which is missing. Keep that file with the model.`);
}
