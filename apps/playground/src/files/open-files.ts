import type { Subject } from "../run/subject.ts";

/** What to play for some dropped files. The readers load only now. */
export async function openFiles(files: readonly File[]): Promise<Subject> {
  const scenes = files.filter(({ name }) => /\.json$/i.test(name));
  if (scenes.length > 1)
    throw new Error(`"${scenes[0].name}" and "${scenes[1].name}" are both scenes. Drop one at a time.`);
  if (scenes.length === 1) return (await import("./dropped-scene.ts")).openScene(scenes[0], files);
  return (await import("./dropped-model.ts")).openModel(files);
}
