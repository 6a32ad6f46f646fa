import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { fileURLToPath, pathToFileURL } from "node:url";
import { loadMesh, loadModel, writeTetGen } from "@pliant/io";
import { loadMesh as loadPath } from "@pliant/io/node";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cube, plain, VEG } from "./models.ts";

const including = (path) => `${VEG}*SET s\n*INCLUDE ${path}\n`;
const { node, ele } = writeTetGen(cube());
const FILES = {
  "model/a.veg": including("the list.txt"),
  "model/the list.txt": "2",
  "model/up.veg": including("../above.txt"),
  "model/escaped.veg": including("%2e%2e/above.txt"),
  "model/linked.veg": including("link.txt"),
  "model/loop.veg": including("loop.veg"),
  "model/cube.1.node": node,
  "model/cube.1.ele": ele,
  "model/alone.ele": ele,
  "above.txt": "1",
};
const folder = mkdtempSync(`${tmpdir()}/pliant-`);
const requested = [];
const server = createServer((request, response) => {
  requested.push(request.url);
  const content = FILES[decodeURIComponent(request.url.slice(1).split("?")[0])];
  // As a development server does, it answers an unknown path with a page.
  response.writeHead(200, { "content-type": content ? "text/plain" : "text/html" }).end(content ?? "<html></html>");
});
let origin = "";

beforeAll(async () => {
  mkdirSync(`${folder}/model`);
  for (const [path, content] of Object.entries(FILES)) writeFileSync(`${folder}/${path}`, content);
  symlinkSync(`${folder}/above.txt`, `${folder}/model/link.txt`);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  origin = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

test.each([
  ["a path", (path, options) => loadPath(`${folder}/${path}`, options)],
  ["a file URL", (path, options) => loadPath(pathToFileURL(`${folder}/${path}`), options)],
  ["a URL", (path, options) => loadMesh(`${origin}/${path}?v=1`, options)],
  ["a function", (path, options) => loadMesh((file) => FILES[file], { ...options, entry: path })],
  ["files in memory", (path, options) => loadMesh(FILES, { ...options, entry: path })],
])("%s leads to a model's other files, but only within its folder", async (_, load) => {
  expect(plain((await load("model/a.veg")).mesh.elementSets)).toEqual({ s: [1] });
  for (const name of ["cube.1.node", "cube.1.ele"]) expect((await load(`model/${name}`)).mesh).toEqual(cube());
  await expect(load("model/alone.ele")).rejects.toThrow(/needs the file "alone.node"/);
  await expect(load("model/absent.veg")).rejects.toThrow(/absent.veg: .*(no such file|not among the files)/);
  await expect(load("model/loop.veg")).rejects.toThrow(/includes form a loop/);
  requested.length = 0;
  await expect(load("model/up.veg")).rejects.toThrow(/up.veg, line 14: .* outside the model's folder/);
  expect(requested).not.toContain("/above.txt");
  expect(plain((await load("model/up.veg", { allowOutside: true })).mesh.elementSets)).toEqual({ s: [0] });
});

test("neither a link nor an escaped name leads out of the folder", async () => {
  await expect(loadPath(`${folder}/model/linked.veg`)).rejects.toThrow(/outside the model's folder/);
  await expect(loadMesh(`${origin}/model/escaped.veg`)).rejects.toThrow(/which is missing/);
});

const drop = (files) => loadModel(Object.entries(files).map(([name, content]) => new File([content], name)));

test("a drop gives the mesh with its surface, fixed nodes and weights", async () => {
  const files = {
    "a.obj": "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3",
    "a.veg": including("lists/List.txt"),
    "list.txt": "1",
    "fixed.bou": "1,2",
    "a.interp": "0 0 1\n1 1 1\n2 2 1",
  };
  const { mesh, surface, pinned, weights } = await drop(files);
  expect([mesh.elementCount, surface.triangles.length, [...pinned], [...weights.nodes]]).toEqual([
    2,
    3,
    [0, 1],
    [0, 1, 2],
  ]);
  await expect(drop({ ...files, "fixed.bou": "6" })).rejects.toThrow(/fixed.bou: it is for a larger mesh/);
  await expect(drop({ ...files, "a.interp": "0 0 1" })).rejects.toThrow(/moves 1 points, but the surface has 3/);
  await expect(drop({ ...files, "b.veg": VEG })).rejects.toThrow(/"b.veg" is a model too/);
  await expect(drop({ "notes.txt": "hello" })).rejects.toThrow(/not a mesh in a known format/);
});

test("a bundle for a browser that imports one reader holds no other", async () => {
  const bundle = async (name) => {
    const { outputFiles } = await build({
      stdin: {
        contents: `export { ${name} } from "../src/index.ts"`,
        resolveDir: fileURLToPath(new URL(".", import.meta.url)),
      },
      tsconfig: fileURLToPath(new URL("../../../tsconfig.json", import.meta.url)),
      bundle: true,
      format: "esm",
      write: false,
    });
    return outputFiles[0].text;
  };
  const marks = [
    "*VERTICES",
    "$MeshFormat",
    "T4MESH",
    "CELL_TYPES",
    "KHR_draco",
    "XzReadableStream",
    "SOLIDS",
    "endfacet",
  ];
  const marksIn = (code) => marks.filter((mark) => code.includes(mark));
  expect(marksIn(await bundle("readVeg"))).toEqual(["*VERTICES"]);
  expect(marksIn(await bundle("loadModel"))).toEqual(marks);
});
