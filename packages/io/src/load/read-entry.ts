import type { Material, VolumeMesh } from "@pliant/core-mesh";
import { abaqusIncludes } from "../abaqus/blocks.ts";
import { readAbaqus } from "../abaqus/read-abaqus.ts";
import { gltfReferences } from "../gltf/container.ts";
import { type GltfOptions, readGltf } from "../gltf/read-gltf.ts";
import { readGmsh } from "../gmsh/read-gmsh.ts";
import { candidatePaths, folderOf } from "../input/companions.ts";
import { findIncludes } from "../input/includes.ts";
import { limits } from "../input/limits.ts";
import { quote, ReadError } from "../input/read-error.ts";
import { binarySource, checkFileSize, textSource } from "../input/source.ts";
import { readMedit } from "../medit/medit.ts";
import { readOpenTissue } from "../opentissue/opentissue.ts";
import { readPreparedBody } from "../prepared/prepared-body.ts";
import { readObj } from "../surface/obj.ts";
import { readStl } from "../surface/stl.ts";
import type { RenderSurface, TriangleSurface } from "../surface/surface-file.ts";
import { readTetGen } from "../tetgen/tetgen.ts";
import type { InterpolationWeights } from "../vega/interp.ts";
import { readVeg, vegIncludes } from "../vega/read-veg.ts";
import type { FileCounts } from "../volume/elements.ts";
import { NoVolumeError, type VolumeFile } from "../volume/finish.ts";
import { readVtk } from "../vtk/read-vtk.ts";
import { readVtu } from "../vtk/read-vtu.ts";
import type { VtkOptions } from "../vtk/region-field.ts";
import type { Entry } from "./folder.ts";
import { detectFormat, extensionOf, type Format, knownExtensions } from "./formats.ts";

export interface LoadOptions extends Omit<VtkOptions & GltfOptions, "name" | "files"> {
  /** Default: found from the content and the extension. */
  readonly format?: Format;
  /** Among several files, the path of the one to load. Those that it does not refer to are left alone. */
  readonly entry?: string;
  /** Stops a download. */
  readonly signal?: AbortSignal;
}

/** What was loaded. It has a `mesh`, a `surface` or both. */
export interface Model {
  /** The path or URL of the main file. */
  readonly name: string;
  readonly format: Format;
  readonly mesh?: VolumeMesh;
  /** There whenever `mesh` is. */
  readonly counts?: FileCounts;
  /** A prepared body's material for the elements that no region gives one. */
  readonly material?: Material;
  readonly surface?: TriangleSurface;
  /** There whenever `surface` is. */
  readonly render?: RenderSurface;
  /** A row for each vertex of `surface`. */
  readonly weights?: InterpolationWeights;
  /** Nodes from a `.bou` file, from 0. */
  readonly pinned?: Uint32Array;
  readonly warnings: string[];
}

/** The files that a file names, as it writes them. */
export function referencesOf(format: Format | undefined, bytes: Uint8Array, name: string): string[] {
  if (format === "gltf") return gltfReferences(binarySource(bytes, name));
  const syntax = format === "veg" ? vegIncludes : format === "abaqus" ? abaqusIncludes : undefined;
  return syntax ? findIncludes(textSource(bytes, name), syntax).map(({ reference }) => reference) : [];
}

/** Fetches all that a model refers to. What is missing or forbidden is left for the reader, which knows the line. */
async function gatherFiles(entry: Entry, format: Format, allowOutside?: boolean): Promise<Map<string, Uint8Array>> {
  const main = entry.name.slice(folderOf(entry.name).length);
  const files = new Map([[main, entry.bytes]]);
  let size = entry.bytes.length;
  let count = 0;
  for (const [from, bytes] of files) {
    if (format === "gltf" && from !== main) break;
    for (const reference of referencesOf(format, bytes, folderOf(entry.name) + from)) {
      if (++count > limits.includes)
        throw new ReadError({ file: entry.name }, `it refers to more files than the limit of ${limits.includes}.`);
      let found: Uint8Array | undefined;
      for (const path of candidatePaths(reference, from, allowOutside)) {
        found = files.get(path) ?? (await entry.readBeside(path));
        if (!found) continue;
        if (!files.has(path)) size += found.length;
        checkFileSize(entry.name, size);
        files.set(path, found);
        break;
      }
      if (!found) return files;
    }
  }
  return files;
}

async function readTetGenBeside({ name, bytes, readBeside }: Entry, options: VtkOptions): Promise<VolumeFile> {
  const stem = name.slice(folderOf(name).length).replace(/\.\w+$/, "");
  const read = async (extension: string): Promise<Uint8Array | undefined> => {
    if (extensionOf(name) === extension) return bytes;
    return readBeside(`${stem}.${/\.[A-Z]+$/.test(name) ? extension.toUpperCase() : extension}`);
  };
  const [node, ele] = await Promise.all([read("node"), read("ele")]);
  if (!node || !ele) {
    throw new ReadError(
      { file: name },
      `it needs the file ${quote(`${stem}.${node ? "ele" : "node"}`)}, which is missing.`,
    );
  }
  // Servers have many ways to say that an optional file is not there.
  return readTetGen({ node, ele, face: await read("face").catch(() => undefined) }, options);
}

function readPrepared(bytes: Uint8Array, options: VtkOptions): Omit<Model, "name" | "format"> {
  const body = readPreparedBody(bytes, options);
  const { kind, nodeCount: nodes, elementCount } = body.mesh;
  const [tets, hexes] = kind === "tet" ? [elementCount, 0] : [0, elementCount];
  return { ...body, surface: body.render, counts: { nodes, tets, hexes, prisms: 0, pyramids: 0 }, warnings: [] };
}

/** Reads one file in whatever format it has, with the files that it refers to. */
export async function readEntry(entry: Entry, options: LoadOptions): Promise<Model> {
  const { name, bytes } = entry;
  if (bytes.length === 0) throw new ReadError({ file: name }, "it is empty.");
  const format = options.format ?? detectFormat(name, bytes);
  if (!format)
    throw new ReadError({ file: name }, `it is not a mesh in a known format. These are: ${knownExtensions()}.`);
  const readers = {
    pliant: readPrepared,
    veg: readVeg,
    opentissue: readOpenTissue,
    tetgen: (_: Uint8Array, all: VtkOptions) => readTetGenBeside(entry, all),
    gmsh: readGmsh,
    medit: readMedit,
    vtk: readVtk,
    vtu: readVtu,
    abaqus: readAbaqus,
    obj: readObj,
    stl: readStl,
    gltf: readGltf,
  };
  if (!Object.hasOwn(readers, format))
    throw new RangeError(`format must be one of ${Object.keys(readers).join(", ")}, got "${format}".`);
  const files = await gatherFiles(entry, format, options.allowOutside);
  try {
    return { name, format, ...(await readers[format](bytes, { ...options, name, files })) };
  } catch (error) {
    if (!(error instanceof NoVolumeError && error.surface.triangles.length > 0)) throw error;
    return { name, format, surface: error.surface, render: error.surface, warnings: [] };
  }
}

/** A model that is sure to have a volume mesh. */
export type MeshModel = Model & VolumeFile;

export function requireMesh(model: Model): MeshModel {
  if (model.mesh) return model as MeshModel;
  throw new NoVolumeError(model.name, model.surface as TriangleSurface);
}
