import type { TetMesh } from "@pliant/core-mesh";
import { boundarySurface } from "@pliant/core-mesh";
import * as io from "@pliant/io";
import { boxMesh, meshSurface } from "@pliant/meshing";
import { cpuTime, type Figure, median, type Suite } from "../suite.ts";

type Files = Record<string, string | Uint8Array>;

function rows(values: ArrayLike<number>, size: number, row: (item: number[], index: number) => string): string {
  const item = (index: number): number[] => Array.from({ length: size }, (_, i) => values[size * index + i]);
  return Array.from({ length: values.length / size }, (_, index) => `${row(item(index), index)}\n`).join("");
}

const fromOne = (nodes: number[]): number[] => nodes.map((node) => node + 1);

/** One face of each tet, so that a surface grows as the volume does. */
function facesOf({ positions, elements }: TetMesh): io.TriangleSurface {
  return { positions, triangles: elements.filter((_, i) => i % 4 > 0) };
}

function binaryStl({ positions, triangles }: io.TriangleSurface): Uint8Array {
  const bytes = Buffer.alloc(84 + (50 * triangles.length) / 3);
  bytes.writeUInt32LE(triangles.length / 3, 80);
  for (let i = 0; i < 3 * triangles.length; i++) {
    bytes.writeFloatLE(
      positions[3 * triangles[Math.floor(i / 3)] + (i % 3)],
      96 + 50 * Math.floor(i / 9) + 4 * (i % 9),
    );
  }
  return bytes;
}

function gltf({ positions, triangles }: io.TriangleSurface): Files {
  const [points, indices] = [new Float32Array(positions), triangles].map((array) => new Uint8Array(array.buffer));
  const json = {
    asset: { version: "2.0" },
    buffers: [points, indices].map(({ length }, i) => ({ uri: `${i}.bin`, byteLength: length })),
    bufferViews: [points, indices].map(({ length }, buffer) => ({ buffer, byteLength: length })),
    accessors: [
      { bufferView: 0, componentType: 5126, type: "VEC3", count: positions.length / 3 },
      { bufferView: 1, componentType: 5125, type: "SCALAR", count: triangles.length },
    ],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
  };
  return { "a.gltf": JSON.stringify(json), "0.bin": points, "1.bin": indices };
}

const FORMATS: Record<string, (mesh: TetMesh) => Files> = {
  Vega: (mesh) => ({ "a.veg": io.writeVeg(mesh) }),
  Gmsh: (mesh) => ({ "a.msh": io.writeGmsh(mesh) }),
  TetGen: (mesh) => Object.fromEntries(Object.entries(io.writeTetGen(mesh)).map(([kind, text]) => [`a.${kind}`, text])),
  OpenTissue: (mesh) => ({ "a.xml": io.writeOpenTissue(mesh) }),
  VTU: (mesh) => ({ "a.vtu": io.writeVtu(mesh) }),
  VTK: ({ positions, elements, nodeCount, elementCount: count }) => ({
    "a.vtk": [
      `# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${nodeCount} double\n${positions.join(" ")}`,
      `CELLS ${count} ${5 * count}\n${rows(elements, 4, (tet) => `4 ${tet.join(" ")}`)}CELL_TYPES ${count}\n${"10\n".repeat(count)}`,
    ].join("\n"),
  }),
  MEDIT: ({ positions, elements, nodeCount, elementCount }) => ({
    "a.mesh": [
      `MeshVersionFormatted 2\nVertices ${nodeCount}\n${rows(positions, 3, (point) => `${point.join(" ")} 0`)}`,
      `Tetrahedra ${elementCount}\n${rows(elements, 4, (tet) => `${fromOne(tet).join(" ")} 1`)}End`,
    ].join(""),
  }),
  Abaqus: ({ positions, elements }) => ({
    "a.inp": [
      `*NODE\n${rows(positions, 3, (point, i) => `${i + 1}, ${point}`)}`,
      `*ELEMENT, TYPE=C3D4\n${rows(elements, 4, (tet, i) => `${i + 1}, ${fromOne(tet)}`)}`,
    ].join(""),
  }),
  OBJ: (mesh) => ({ "a.obj": io.writeObj(facesOf(mesh)) }),
  STL: (mesh) => ({ "a.stl": binaryStl(facesOf(mesh)) }),
  glTF: (mesh) => gltf(facesOf(mesh)),
  "a prepared body": (mesh) => ({ "a.pliant": io.writePreparedBody({ mesh }) }),
};

/** The median CPU milliseconds of a load, each timed over `repeats` in a row so that collections are paid for. */
async function loadTime(files: Files, repeats: number): Promise<number> {
  const bytes = Object.fromEntries(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)]));
  const times: number[] = [];
  for (let run = 0; run < 4; run++) {
    const start = process.cpuUsage();
    for (let i = 0; i < repeats; i++) await io.loadModel(bytes);
    const { user, system } = process.cpuUsage(start);
    if (run > 0) times.push((user + system) / 1000 / repeats);
  }
  return median(times);
}

export const run: Suite = async () => {
  const [small, large] = [1, 10].map((length) => boxMesh({ size: [length, 1, 1], cells: [15 * length, 15, 15] }));
  const figures: Figure[] = [];
  for (const [format, write] of Object.entries(FORMATS)) {
    // Both sides read the same number of cells in all.
    const [once, tenfold] = [await loadTime(write(small), 20), await loadTime(write(large), 2)];
    figures.push({
      name: `Reading ${format}: cost of 10 times the input`,
      value: tenfold / once,
      atMost: 15,
      detail: `${once.toFixed(1)} ms for ${small.elementCount} cells, ${tenfold.toFixed(0)} ms for ${large.elementCount}`,
    });
  }

  const surface = boundarySurface(small);
  let mesh = small;
  const meshing = cpuTime(() => {
    mesh = meshSurface(surface, { tets: 3000 });
  });
  const loading = await loadTime(FORMATS["a prepared body"](mesh), 20);
  figures.push({
    name: "Meshing 3,000 tets, against loading them prepared",
    value: meshing / loading,
    detail: `${meshing.toFixed(0)} ms against ${loading.toFixed(2)} ms`,
  });
  return figures;
};
