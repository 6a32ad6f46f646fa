import { extname } from "node:path";
import { boundarySurface, splitHexes, type TetMesh, type VolumeMesh } from "@pliant/core-mesh";
import {
  type PreparedBody,
  writeGmsh,
  writeObj,
  writeOpenTissue,
  writePreparedBody,
  writeTetGen,
  writeVeg,
  writeVtu,
} from "@pliant/io";
import { fillMaterial } from "../model/materials.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { writeTogether } from "./staging.ts";

export const OUTPUT_EXTENSIONS = [".pliant", ".veg", ".msh", ".vtu", ".node", ".ele", ".xml", ".obj"] as const;

type Extension = (typeof OUTPUT_EXTENSIONS)[number];

/** Call it before the work, so that a wrong name costs no time. */
export function outputExtension(path: string): Extension {
  const extension = OUTPUT_EXTENSIONS.find((known) => known === extname(path).toLowerCase());
  if (extension) return extension;
  throw new Error(`${path}: the extension chooses the format, and must be one of ${OUTPUT_EXTENSIONS.join(", ")}.`);
}

function asTets(mesh: VolumeMesh, terminal: Terminal): TetMesh {
  if (mesh.kind === "tet") return mesh;
  terminal.warn([`Split ${mesh.elementCount} hexes into six tets each, because the format holds only tets.`]);
  return splitHexes(mesh);
}

function contentsOf(path: string, body: PreparedBody, terminal: Terminal): Record<string, string | Uint8Array> {
  const extension = outputExtension(path);
  if (extension === ".pliant") return { [path]: writePreparedBody(body) };
  const mesh = body.material ? fillMaterial(body.mesh, body.material) : body.mesh;
  if (extension === ".veg") return { [path]: writeVeg(mesh) };
  if (extension === ".msh") return { [path]: writeGmsh(mesh) };
  if (extension === ".vtu") return { [path]: writeVtu(mesh) };
  if (extension === ".xml") return { [path]: writeOpenTissue(asTets(mesh, terminal)) };
  if (extension === ".obj") {
    terminal.warn(["An OBJ file holds only the boundary of the mesh."]);
    return { [path]: writeObj(boundarySurface(mesh)) };
  }
  const { node, ele } = writeTetGen(asTets(mesh, terminal));
  const named = (ending: string): string =>
    path.slice(0, -extension.length) + (/\.[A-Z]+$/.test(path) ? ending.toUpperCase() : ending);
  return { [named(".node")]: node, [named(".ele")]: ele };
}

/** Writes a body in the format of the path's extension, and returns the paths of the files. */
export async function saveBody(path: string, body: PreparedBody, terminal: Terminal): Promise<string[]> {
  const contents = contentsOf(path, body, terminal);
  await writeTogether(terminal, async (write) => {
    for (const [file, content] of Object.entries(contents)) await write(file, content);
  });
  return Object.keys(contents);
}
