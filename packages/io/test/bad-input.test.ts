import { deflateSync } from "node:zlib";
import * as io from "@pliant/io";
import { describe, expect, test } from "vitest";
import { cube, fixture, regionsOf, VEG } from "./models.ts";

const text = (name) => fixture(name).toString();
const load = (name, data, options) => io.loadMesh({ [name]: data }, options);
const TEXTS = {
  "a.veg": `${VEG}*SET pièce\n2\n*MATERIAL gelée\nENU, 1000, 1.5e+05, 0.4\n*REGION\nallElements, gelée\n`,
  "a.msh": text("cubes/gmsh-41.msh"),
  "b.msh": text("cubes/gmsh-22.msh"),
  "a.inp": text("cubes/gmsh.inp"),
  "a.mesh": text("cubes/gmsh.mesh"),
  "a.vtk": text("cubes/gmsh.vtk"),
  "a.vtu": text("cubes/vtk-text.vtu"),
  "a.xml": io.writeOpenTissue(cube()),
};

describe.each(Object.entries(TEXTS))("%s", (name, original) => {
  test("reads the same however it was saved", async () => {
    const { mesh } = await load(name, original);
    for (const saved of [
      `\ufeff${original}`,
      Buffer.from(`\ufeff${original}`, "utf16le"),
      Buffer.from(original, "utf16le").swap16(),
      Buffer.from(original, "latin1"),
      original.replaceAll("\n", "\r\n"),
      original.replaceAll("\n", "\r"),
      `\n${original.replaceAll("\n", " \t\n\n")}`,
      original.replace(/(\d) (?=\d)/g, "$1\t"),
      original.replace(/([ ,]\d\.5)(?=[ ,\n])/g, "$1D+00"),
      original.replace(/^\s*[*$]\w+|^ [A-Z]\w+$|^(POINTS|CELL\w+|ASCII|TET|ENU)/gm, (word) => word.toLowerCase()),
      original.trimEnd(),
    ]) {
      expect((await load(name.toUpperCase(), saved)).mesh).toEqual(mesh);
    }
  });

  test("is recognised without its extension", async () => {
    expect((await load("model", original)).format).toBe((await load(name, original)).format);
  });

  test("cut short, names the file, the line and what was expected", async () => {
    const cut = original.slice(0, Math.floor(0.4 * original.length));
    await expect(load(name, cut)).rejects.toThrow(new RegExp(`^${name}, line \\d+: expected`));
    await expect(load(name, cut)).rejects.toBeInstanceOf(io.ReadError);
  });
});

test.each(["gmsh-41-binary-partitioned.msh", "gmsh-22-binary-order2.msh", "meshio-v4.meshb", "vtk-42-binary.vtk"])(
  "%s cut short names the byte",
  async (name) => {
    await expect(load(name, fixture(`cubes/${name}`).subarray(0, 900))).rejects.toThrow(/, byte \d+: expected/);
  },
);

test.each([
  ["a.veg", "*VERTICES\n15000000 3 0 0\n1 0 0 0"],
  ["a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n15000000\n1 0 0 0"],
  ["a.msh", "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 15000000 1 1\n3 1 0 1\n1"],
  ["a.mesh", "MeshVersionFormatted 2\nDimension 3\nVertices\n15000000\n0 0 0 0"],
  ["a.vtk", "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 15000000 float\n0 0 0"],
])("a count in %s is checked against the size of the file", async (name, data) => {
  await expect(load(name, data)).rejects.toThrow(/line \d: expected 15000000 \w+, but only \d+ bytes follow/);
});

function compressedPoints(points, declaredBytes, block) {
  const header = Buffer.from(Uint32Array.of(1, declaredBytes, 0, block.length).buffer).toString("base64");
  const array = `<DataArray type="Float64" format="binary">${header}${block.toString("base64")}</DataArray>`;
  const piece = `<Piece NumberOfPoints="${points}" NumberOfCells="1"><Points>${array}</Points></Piece>`;
  return `<VTKFile compressor="vtkZLibDataCompressor"><UnstructuredGrid>${piece}</UnstructuredGrid></VTKFile>`;
}

test("compressed data may not outgrow its file or its declared size, and damage to it is noticed", async () => {
  const block = deflateSync(Buffer.alloc(2400));
  await expect(io.readVtu(compressedPoints(1e7, 24e7, block))).rejects.toThrow(/expands to more than/);
  await expect(io.readVtu(compressedPoints(1e9, 24, block))).rejects.toThrow(/more than the limit of 16000000/);
  await expect(io.readVtu(compressedPoints(1, 24, block))).rejects.toThrow(/longer than declared/);
  block[block.length - 1] ^= 1;
  await expect(io.readVtu(compressedPoints(100, 2400, block))).rejects.toThrow(/block 1 cannot be decompressed/);
});

test("nesting and includes have limits, and entities are not expanded", async () => {
  expect(() => io.readOpenTissue("<a>".repeat(1e5))).toThrow(/nest deeper than the limit of 64/);
  await expect(io.readGltf("[".repeat(1e5))).rejects.toThrow(/nest deeper than the limit of 64/);
  expect(() => io.readOpenTissue('<!DOCTYPE a [<!ENTITY e "1">]><T4MESH nodes="&e;"/>')).toThrow(
    /entity isn't defined/,
  );
  const files = Object.fromEntries(
    [...Array(30).keys()].map((i) => [i, i < 29 ? `*INCLUDE ${i + 1}\n`.repeat(2) : ""]),
  );
  expect(() => io.readVeg("*INCLUDE 0", { files })).toThrow(/more includes than the limit of 1000/);
  expect(() => io.readVeg(new Uint8Array(io.limits.fileBytes + 1))).toThrow(/larger than the limit/);
});

test("a cell type that cannot be used is an error", async () => {
  await expect(load("a.vtk", TEXTS["a.vtk"].replace(/^10$/m, "42"))).rejects.toThrow(
    /cell 6 has VTK's type 42, which is not supported/,
  );
  await expect(load("a.msh", TEXTS["a.msh"].replace(/^3 1 4 24/m, "3 1 140 24"))).rejects.toThrow(
    /type 140 is not supported/,
  );
  await expect(load("a.mesh", TEXTS["a.mesh"].replace("Tetrahedra", "Polyhedra"))).rejects.toThrow(
    /polyhedra are not supported/,
  );
});

test("a file with no volume cells points to pliant mesh", async () => {
  const data = "MeshVersionFormatted 1 Dimension 3 Vertices 3 0 0 0 0 1 0 0 0 0 1 0 0 Triangles 1 1 2 3 0 End";
  await expect(load("a.mesh", data)).rejects.toThrow(/a.mesh: it has no volume cells.*pliant mesh/);
  expect([...(await io.loadModel({ "a.mesh": data })).surface.triangles]).toEqual([0, 1, 2]);
});

test("inverted and repeated cells are mended with a warning, and flat ones only on request", () => {
  const withTet = (row) => `${VEG.replace("2 4 0", "3 4 0")}${row}\n*SET s\n2, 3`;
  expect(io.readVeg(VEG.replace("1 1 2 3 4", "1 2 1 3 4")).warnings).toContain("Turned 1 inverted cells.");
  expect(io.readVeg(withTet("3 4 3 2 1")).warnings).toContain("Merged 1 repeated cells.");
  expect(() => io.readVeg(withTet("3 1 2 3 3"))).toThrow(/line 13: cell 3, a tet, is flat or folded.*dropFlat/);
  const { mesh, warnings } = io.readVeg(withTet("3 1 2 3 3"), { dropFlat: true });
  expect([mesh.elementCount, [...mesh.elementSets.get("s")]]).toEqual([2, [1]]);
  expect(warnings).toContain("Left out 1 flat or folded cells.");
});

test("decimal commas are an error, and not three more numbers", () => {
  expect(() => io.readVeg(VEG.replace("1.5", "1,5"))).toThrow(/line 4: expected the end of the line/);
});

test("the cell array that gives regions can be chosen", async () => {
  const data = io.writeVtu(cube(), { elementFields: { layer: [1, 1, 1, 2, 2, 2], heat: [0.5, 0, 0, 0, 0, 0] } });
  expect((await io.readVtu(data)).mesh.regions).toEqual([]);
  expect(regionsOf((await io.readVtu(data, { regionField: "layer" })).mesh)).toEqual({ 1: [0, 1, 2], 2: [3, 4, 5] });
  await expect(io.readVtu(data, { regionField: "heat" })).rejects.toThrow(/must hold whole numbers/);
  await expect(io.readVtu(data, { regionField: "x" })).rejects.toThrow(/It has: "layer", "heat"/);
});

test("VTK's voxels list their corners row by row", () => {
  const points = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => `${i & 1} ${(i >> 1) & 1} ${i >> 2}`).join(" ");
  const data = `# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 float ${points}\nCELLS 1 9 8 0 1 2 3 4 5 6 7 CELL_TYPES 1 11`;
  expect([...io.readVtk(data).mesh.elements]).toEqual([0, 1, 3, 2, 4, 5, 7, 6]);
});
