import { folderOf } from "../input/companions.ts";
import { quote, ReadError } from "../input/read-error.ts";
import { readBou } from "../vega/bou.ts";
import { readInterp } from "../vega/interp.ts";
import { type FileSet, indexFiles, openInSet } from "./folder.ts";
import { extensionOf, formatOfName, isSurfaceFormat, knownExtensions } from "./formats.ts";
import { type LoadOptions, type Model, readEntry, referencesOf } from "./read-entry.ts";

type Files = ReturnType<typeof indexFiles>;

function stemOf(path: string): string {
  return path.replace(/\.\w+$/, "").toLowerCase();
}

/** The volume files of a set, without those that are a part of another. */
async function findVolumes(files: Files): Promise<string[]> {
  const paths = [...files.keys()];
  const pairs = new Set(paths.filter((path) => extensionOf(path) === "ele").map(stemOf));
  const volumes = paths.filter((path) => {
    const format = formatOfName(path);
    return format && !isSurfaceFormat(format) && !(extensionOf(path) === "node" && pairs.has(stemOf(path)));
  });
  if (volumes.length < 2) return volumes;
  const baseName = (path: string): string => path.slice(folderOf(path).length).toLowerCase();
  const included = new Set<string>();
  for (const path of volumes) {
    const { bytes } = await openInSet(files, path);
    for (const reference of referencesOf(formatOfName(path), bytes, path)) included.add(baseName(reference));
  }
  const roots = volumes.filter((path) => !included.has(baseName(path)));
  return roots.length > 0 ? roots : volumes.slice(0, 1);
}

/** Loads the one model in a set of files: a volume mesh, a surface or both, with Vega's `.bou` and `.interp` files. */
export async function loadSet(set: FileSet, options: LoadOptions): Promise<Model> {
  const files = indexFiles(set);
  const paths = [...files.keys()];
  const only = options.entry ?? (paths.length === 1 ? paths[0] : undefined);
  if (only !== undefined) return readEntry(await openInSet(files, only), options);

  const volumes = await findVolumes(files);
  const surfaces = paths.filter((path) => isSurfaceFormat(formatOfName(path)));
  const [main, ...others] = volumes.length > 0 ? volumes : surfaces;
  if (main === undefined)
    throw new ReadError({ file: "The files" }, `none is a mesh. Known formats are: ${knownExtensions()}.`);
  if (others.length > 0) {
    throw new ReadError(
      { file: main },
      `${quote(others[0])} is a model too. Give one model at a time, or name one as entry.`,
    );
  }
  let model = await readEntry(await openInSet(files, main), options);
  const { mesh, warnings } = model;
  if (!mesh) return model;

  const choose = async (candidates: string[]) => {
    const chosen = candidates.length > 1 ? candidates.find((path) => stemOf(path) === stemOf(main)) : candidates.at(0);
    for (const path of candidates)
      if (path !== chosen) warnings.push(`Left out ${quote(path)}: there are several of its kind.`);
    return chosen === undefined ? undefined : openInSet(files, chosen);
  };
  const checkNodes = (name: string, nodes: Uint32Array): void => {
    if (nodes.every((node) => node < mesh.nodeCount)) return;
    throw new ReadError(
      { file: name },
      `it is for a larger mesh than ${quote(main)}, which has ${mesh.nodeCount} nodes.`,
    );
  };
  const drawn = await choose(surfaces);
  if (drawn) {
    const { surface, render, warnings: more } = await readEntry(drawn, { ...options, format: undefined });
    warnings.push(...more);
    model = { ...model, surface, render, weights: undefined };
  }
  const bou = await choose(paths.filter((path) => extensionOf(path) === "bou"));
  if (bou) {
    const pinned = readBou(bou.bytes, bou);
    checkNodes(bou.name, pinned);
    model = { ...model, pinned };
  }
  const interp = await choose(paths.filter((path) => extensionOf(path) === "interp"));
  if (!interp) return model;
  const weights = readInterp(interp.bytes, interp);
  checkNodes(interp.name, weights.nodes);
  const [points, vertices] = [weights.nodes.length / weights.nodesPerPoint, (model.surface?.positions.length ?? 0) / 3];
  if (model.surface && points !== vertices) {
    throw new ReadError({ file: interp.name }, `it moves ${points} points, but the surface has ${vertices} vertices.`);
  }
  return { ...model, weights };
}
