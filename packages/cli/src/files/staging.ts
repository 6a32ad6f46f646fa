import { randomUUID } from "node:crypto";
import { chmod, mkdir, realpath, rename, rm, rmdir, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { Terminal } from "../terminal/terminal.ts";

export type WriteFile = (path: string, content: string | Uint8Array) => Promise<void>;

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a part of its path is not a folder",
};

/**
 * Runs `work`, whose files go to temporary names beside their targets, and gives them their real names only once all
 * are written. If anything fails before that, every existing file stays as it was and nothing new is left behind.
 */
export async function writeTogether(terminal: Terminal, work: (write: WriteFile) => Promise<void>): Promise<void> {
  const staged: { temporary: string; target: string }[] = [];
  const newFolders: string[] = [];
  const write: WriteFile = async (path, content) => {
    try {
      // Through a link, so that the link stays.
      const target = await realpath(path).catch(() => resolve(path));
      const existing = await stat(target).catch(() => undefined);
      if (existing && !existing.isFile())
        throw new Error(existing.isDirectory() ? "it is a folder" : "it is not a plain file");
      const top = await mkdir(dirname(target), { recursive: true });
      for (let folder = dirname(target); top && folder.length >= resolve(top).length; folder = dirname(folder))
        newFolders.push(folder);
      const temporary = join(dirname(target), `.pliant-${randomUUID()}.tmp`);
      staged.push({ temporary, target });
      await writeFile(temporary, content, { flag: "wx" });
      if (existing) await chmod(temporary, existing.mode);
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      throw new Error(`${path} cannot be written: ${CAUSES[code] ?? message}.`);
    }
  };
  try {
    await work(write);
    await terminal.checkpoint();
    for (const { temporary, target } of staged) await rename(temporary, target);
  } catch (error) {
    for (const { temporary } of staged) await rm(temporary, { force: true }).catch(() => undefined);
    for (const folder of newFolders.sort((a, b) => b.length - a.length)) await rmdir(folder).catch(() => undefined);
    throw error;
  }
}
