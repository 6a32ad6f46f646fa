import { Document, WebIO } from "@gltf-transform/core";
import { EXTMeshoptCompression, KHRDracoMeshCompression } from "@gltf-transform/extensions";
import { boundarySurface } from "@pliant/core-mesh";
import { loadModel, readGltf } from "@pliant/io";
import draco from "draco3dgltf";
import { MeshoptEncoder } from "meshoptimizer/encoder";
import { expect, test } from "vitest";
import { enclosedVolume } from "./measure.ts";
import { cube } from "./models.ts";

const { positions, triangles } = boundarySurface(cube());
const normals = new Float32Array(24).map((_, i) => [0.6, 0.8, 0][i % 3]);
const data = Buffer.concat([new Float32Array(positions), normals, triangles].map((array) => Buffer.from(array.buffer)));

function gltf(changes = {}) {
  return JSON.stringify({
    asset: { version: "2.0" },
    buffers: [{ uri: `data:application/octet-stream;base64,${data.toString("base64")}`, byteLength: data.length }],
    bufferViews: [{ buffer: 0, byteLength: data.length }],
    accessors: [
      { bufferView: 0, componentType: 5126, type: "VEC3", count: 8 },
      { bufferView: 0, byteOffset: 96, componentType: 5126, type: "VEC3", count: 8 },
      { bufferView: 0, byteOffset: 192, componentType: 5125, type: "SCALAR", count: 36 },
    ],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, NORMAL: 1 }, indices: 2, material: 0 }] }],
    images: [{ uri: "absent.png" }],
    nodes: [{ mesh: 0 }],
    scenes: [{ nodes: [0] }],
    ...changes,
  });
}
const rounded = (values) => Array.from(values, (value) => Number(value.toFixed(5)) + 0);

test("nodes place their meshes, and a mirror keeps the outside out", async () => {
  const turn = [0, 0, Math.SQRT1_2, Math.SQRT1_2];
  const nodes = [
    { children: [1], translation: [10, 0, 0], rotation: turn },
    { mesh: 0, scale: [-3, 4, 1] },
    { mesh: 0 },
  ];
  const { surface, render } = await readGltf(gltf({ nodes }));
  expect(enclosedVolume(surface)).toBeCloseTo(12, 10);
  expect(rounded(surface.positions)).toEqual(
    [...positions.keys()].map((i) => [10 - 4 * positions[i + 1], 0 - 3 * positions[i - 1], positions[i]][i % 3]),
  );
  expect(rounded(render.normals.subarray(0, 3))).toEqual(rounded([-Math.SQRT1_2, -Math.SQRT1_2, 0]));
});

test("a skinned mesh stays as stored, and instances are copied", async () => {
  expect(enclosedVolume((await readGltf(gltf({ nodes: [{ mesh: 0, skin: 0, scale: [2, 2, 2] }] }))).surface)).toBe(1);
  const extensions = { EXT_mesh_gpu_instancing: { attributes: { TRANSLATION: 0 } } };
  expect(enclosedVolume((await readGltf(gltf({ nodes: [{ mesh: 0, extensions }] }))).surface)).toBeCloseTo(8, 10);
});

test("strips and fans become triangles, and lines are reported", async () => {
  const primitives = [5, 6, 1].map((mode) => ({ attributes: { POSITION: 0 }, mode }));
  const { surface, warnings } = await readGltf(gltf({ meshes: [{ primitives }] }));
  expect([...surface.triangles.subarray(0, 6), ...surface.triangles.subarray(18, 24)]).toEqual([
    0, 1, 2, 1, 3, 2, 9, 10, 8, 10, 11, 8,
  ]);
  expect(warnings).toEqual(["Left out 1 primitives of points or lines."]);
});

test("a buffer in another file is found, but not outside the folder", async () => {
  const model = (uri) => gltf({ buffers: [{ uri, byteLength: data.length }] });
  const { surface } = await loadModel({ "m/a.gltf": model("my%20data.bin"), "m/my data.bin": data });
  expect(enclosedVolume(surface)).toBe(1);
  await expect(loadModel({ "m/a.gltf": model("%2e%2e/b.bin"), "b.bin": data })).rejects.toThrow(
    /outside the model's folder/,
  );
});

async function compressedGlb(extension) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = document.createPrimitive().setAttribute("POSITION", accessor("VEC3", new Float32Array(positions)));
  const uvs = accessor("VEC2", new Uint16Array(16).fill(13107)).setNormalized(true);
  primitive.setIndices(accessor("SCALAR", triangles)).setAttribute("TEXCOORD_0", uvs);
  document.createScene().addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  document.createExtension(extension).setRequired(true);
  await MeshoptEncoder.ready;
  const encoders = { "meshopt.encoder": MeshoptEncoder, "draco3d.encoder": await draco.createEncoderModule() };
  return new WebIO().registerExtensions([extension]).registerDependencies(encoders).writeBinary(document);
}

test.each([EXTMeshoptCompression, KHRDracoMeshCompression])(
  "a GLB with $EXTENSION_NAME is decoded",
  async (extension) => {
    const bytes = await compressedGlb(extension);
    const { render } = await readGltf(bytes, { dracoDecoder: () => draco.createDecoderModule() });
    expect(rounded([enclosedVolume(render), ...render.uvs.subarray(0, 2)])).toEqual([1, 0.2, 0.8]);
    await expect(readGltf(bytes.subarray(0, 500))).rejects.toThrow(/byte 8: .*cut short/);
  },
);

test("Draco without its decoder says what to pass", async () => {
  await expect(readGltf(await compressedGlb(KHRDracoMeshCompression))).rejects.toThrow(/Pass dracoDecoder/);
});

test("a sparse accessor changes only the items that it lists", async () => {
  const sparse = {
    count: 1,
    indices: { bufferView: 0, byteOffset: 192, componentType: 5125 },
    values: { bufferView: 0, byteOffset: 96 },
  };
  const [position, ...others] = JSON.parse(gltf()).accessors;
  const { surface } = await readGltf(gltf({ accessors: [{ ...position, sparse }, ...others] }));
  expect(rounded(surface.positions)).toEqual([0.6, 0.8, 0, ...positions.subarray(3)]);
});

const meshes = [{ primitives: [{ attributes: { POSITION: 0 } }] }];

test.each([
  [{ nodes: [{ mesh: 0, children: [0] }] }, /nodes\[0\] has two parents or is its own ancestor/],
  [{ nodes: [{ mesh: 3 }] }, /refers to mesh 3/],
  [{ nodes: [{ mesh: 0, scale: [1, 2] }] }, /nodes\[0\].scale/],
  [
    { accessors: [{ bufferView: 0, componentType: 5126, type: "VEC3", count: 1e9 }], meshes },
    /accessors\[0\] ends at byte/,
  ],
  [{ accessors: [{ componentType: 5126, type: "VEC3", count: 1e9 }], meshes }, /expands to more than/],
  [{ extensionsRequired: ["VENDOR_geometry"] }, /requires the extension "VENDOR_geometry"/],
])("%j is refused", async (changes, message) => {
  await expect(readGltf(gltf(changes))).rejects.toThrow(message);
});
