import { readdirSync, readFileSync } from "node:fs";
import { createHexMesh, createTetMesh, type TetMesh } from "@pliant/core-mesh";
import * as io from "@pliant/io";
import { readScene } from "@pliant/io/scene";
import { seal } from "../../../packages/io/src/prepared/packing.ts";
import { snapshotTargets } from "./snapshots.ts";

/** A parser with one valid input. `read` must return a sound result or throw a `ReadError` or a `SnapshotError`. */
export interface Target {
  readonly name: string;
  readonly sample: Uint8Array;
  read(bytes: Uint8Array): unknown;
}

function checkModel({ mesh, surface, render }: io.Model): void {
  if (mesh) (mesh.kind === "tet" ? createTetMesh : createHexMesh)(mesh.positions, mesh.elements, mesh);
  if (mesh?.elementCount === 0) throw new Error("The mesh is empty.");
  for (const drawn of [surface, render]) if (drawn) io.writeObj(drawn);
}

/** Each file of a model is changed in turn, while the others stay. The first is the one that is loaded. */
function modelTargets(files: Record<string, string | Uint8Array>): Target[] {
  const [entry] = Object.keys(files);
  return Object.entries(files).map(([name, data]) => ({
    name,
    sample: Buffer.from(data),
    read: async (bytes) =>
      checkModel(await io.loadModel({ ...files, [name]: bytes }, { entry, dropFlat: bytes.length % 2 === 0 })),
  }));
}

function writtenTargets(mesh: TetMesh): Target[] {
  const { node, ele } = io.writeTetGen(mesh);
  const orthotropic =
    "*MATERIAL wood\nORTHOTROPIC_N1G1R9, 9, 16, 4, 1, 0.25, 2, 0, 1, 0, -1, 0, 0, 0, 0, 1\n*REGION\nextra, wood\n";
  const models: Record<string, string>[] = [
    { "written.veg": `${io.writeVeg(mesh)}*SET extra\n*INCLUDE list.txt\n${orthotropic}`, "list.txt": "1, 2,\n3" },
    { "written.msh": io.writeGmsh(mesh) },
    { "written.vtu": io.writeVtu(mesh) },
    { "written.xml": io.writeOpenTissue(mesh) },
    { "written.ele": ele, "written.node": node },
  ];
  return models.flatMap(modelTargets);
}

/** Makes a changed prepared body whole again, or no change would get past its size and checksum. */
function resealed(bytes: Uint8Array): Uint8Array {
  const copy = Buffer.from(bytes);
  if (copy.length < 24) return copy;
  const header = copy.length - 24 - copy.readUInt32LE(16);
  if (header >= 0) copy.writeUInt32LE(header, 12);
  seal(copy);
  return copy;
}

/** Corrects the lengths of a GLB file whose JSON has been changed. */
function withJson(glb: Buffer, json: Uint8Array): Uint8Array {
  const bytes = Buffer.concat([glb.subarray(0, 20), json, glb.subarray(20 + glb.readUInt32LE(12))]);
  bytes.writeUInt32LE(bytes.length, 8);
  bytes.writeUInt32LE(json.length, 12);
  return bytes;
}

export function listTargets(fixtures: string): Target[] {
  const load = (name: string): Buffer => readFileSync(`${fixtures}/${name}`);
  const filesOf = (...names: string[]): Record<string, Uint8Array> =>
    Object.fromEntries(names.map((name) => [name, load(name)]));
  const models = ["cubes", "mixed", "surfaces", "bar"]
    .flatMap((folder) => readdirSync(`${fixtures}/${folder}`).map((name) => `${folder}/${name}`))
    .filter((name) => !/\.(geo|node|ele|face)$/.test(name))
    .sort();
  const prepared = load("version-1.pliant");
  const { mesh, weights } = io.readPreparedBody(prepared);
  const glb = load("surfaces/cube-meshopt.glb");
  return [
    ...[...models, "assembly.inp", "version-1.pliant"].flatMap((name) => modelTargets(filesOf(name))),
    ...modelTargets(filesOf("bar/tetgen-order2.ele", "bar/tetgen-order2.node", "bar/tetgen-order2.face")),
    ...writtenTargets(mesh as TetMesh),
    { name: "resealed.pliant", sample: prepared, read: (bytes) => io.readPreparedBody(resealed(bytes)) },
    {
      name: "meshopt.json",
      sample: glb.subarray(20, 20 + glb.readUInt32LE(12)),
      read: (bytes) => io.readGltf(withJson(glb, bytes)),
    },
    { name: "fixed.bou", sample: load("fixed.bou"), read: (bytes) => io.writeBou(io.readBou(bytes)) },
    {
      name: "written.interp",
      sample: Buffer.from(weights ? io.writeInterp(weights) : ""),
      read: (bytes) => io.writeInterp(io.readInterp(bytes)),
    },
    {
      name: "version-1.scene.json",
      sample: load("version-1.scene.json"),
      read: (bytes) => readScene(bytes, { builtInMaterials: ["rubber"] }),
    },
    ...snapshotTargets,
  ];
}
