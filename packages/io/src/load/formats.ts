import { isGlb } from "../gltf/container.ts";
import { decodeText, narrowText } from "../input/source.ts";
import { isBinaryMedit } from "../medit/medit.ts";
import { isPreparedBody } from "../prepared/packing.ts";
import { hasBinaryStlSize } from "../surface/stl.ts";

export type Format =
  "pliant" | "veg" | "opentissue" | "tetgen" | "gmsh" | "medit" | "vtk" | "vtu" | "abaqus" | "obj" | "stl" | "gltf";

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  pliant: "pliant",
  veg: "veg",
  xml: "opentissue",
  node: "tetgen",
  ele: "tetgen",
  msh: "gmsh",
  mesh: "medit",
  meshb: "medit",
  vtk: "vtk",
  vtu: "vtu",
  inp: "abaqus",
  obj: "obj",
  stl: "stl",
  gltf: "gltf",
  glb: "gltf",
};

/** Openings that leave no doubt, whatever the file is called. */
const SIGNATURES: readonly (readonly [RegExp, Format])[] = [
  [/^\s*\$MeshFormat/i, "gmsh"],
  [/^\s*# ?vtk DataFile/i, "vtk"],
  [/^\s*MeshVersionFormatted/i, "medit"],
  [/^\s*<(?:.*<)?VTKFile/is, "vtu"],
  [/^\s*<(?:.*<)?T4MESH/is, "opentissue"],
];

/** What a file probably is, if its name does not tell. */
const HINTS: readonly (readonly [RegExp, Format])[] = [
  [/^[ \t]*\*VERTICES/im, "veg"],
  [/^[ \t]*\*(HEADING|NODE|PART)\b/im, "abaqus"],
  [/^[ \t]*MeshVersionFormatted/im, "medit"],
  [/^[ \t]*\$MeshFormat/im, "gmsh"],
  [/^\s*solid\b/i, "stl"],
  [/^v[ \t]+[-+.\d]/m, "obj"],
  [/^\s*\{.*"(asset|accessors)"/s, "gltf"],
];

export function extensionOf(name: string): string {
  return /\.([a-z\d]+)$/i.exec(name)?.[1].toLowerCase() ?? "";
}

export function formatOfName(name: string): Format | undefined {
  return Object.hasOwn(BY_EXTENSION, extensionOf(name)) ? BY_EXTENSION[extensionOf(name)] : undefined;
}

export function isSurfaceFormat(format: Format | undefined): boolean {
  return format === "obj" || format === "stl" || format === "gltf";
}

export function knownExtensions(): string {
  return Object.keys(BY_EXTENSION)
    .map((extension) => `.${extension}`)
    .join(", ");
}

export function detectFormat(name: string, bytes: Uint8Array): Format | undefined {
  if (isPreparedBody(bytes)) return "pliant";
  if (hasBinaryStlSize(bytes) && bytes.length > 84) return "stl";
  if (isGlb(bytes)) return "gltf";
  const head = decodeText(narrowText(bytes.subarray(0, 4096), name));
  const match = (patterns: typeof HINTS): Format | undefined => patterns.find(([pattern]) => pattern.test(head))?.[1];
  return match(SIGNATURES) ?? formatOfName(name) ?? (isBinaryMedit(bytes) ? "medit" : match(HINTS));
}
