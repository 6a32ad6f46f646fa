import { lstatSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { readPreparedBody } from "@pliant/io";
import { interpolate } from "@pliant/mesh-coupling";
import { expect, test } from "vitest";
import { FIXTURES, infoOf, listing, pliant, scratch } from "./harness.ts";

const CUBES = `${FIXTURES}/cubes/gmsh-41.msh`;
const SURFACE = `${FIXTURES}/surfaces/cube.obj`;
const CORNER = "*VERTICES\n4 3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n*ELEMENTS\nTET\n1 4\n1 1 2 3 4\n";

test("info gives counts, volume, regions and angles in degrees", async () => {
  expect(await infoOf(CUBES)).toMatchObject({
    tets: 48,
    hexes: 0,
    volume: expect.closeTo(2, 12),
    regions: 2,
    nodeSets: { wall: 5 },
  });
  expect(await infoOf(`${FIXTURES}/assembly.inp`)).toMatchObject({
    tets: 0,
    hexes: 2,
    pieces: 2,
    minDihedral: expect.closeTo(90, 9),
  });
  const { minDihedral, regions } = await infoOf(`${scratch({ "a.veg": CORNER })}/a.veg`);
  expect([minDihedral, regions]).toEqual([expect.closeTo((Math.acos(1 / Math.sqrt(3)) * 180) / Math.PI, 9), 1]);
  const { stdout, stderr } = await pliant("info", CUBES);
  expect(stdout).toMatch(/cells +48 tets\n.*region +left é: 24 elements, volume 1\n/s);
  expect(stderr).toMatch(/^warning: Left out 5 faces/);
});

test("a name in a file cannot send commands to the terminal", async () => {
  const folder = scratch({ "a.veg": `${CORNER}*SET a\x1b[2Jb\n1` });
  expect((await pliant("info", `${folder}/a.veg`)).stdout).toContain("a\\u001b[2Jb (1)");
});

test("a file with no volume cells points to pliant mesh, which takes it", async () => {
  const faces =
    "MeshVersionFormatted 1 Vertices 4 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 Triangles 4 1 3 2 0 1 2 4 0 2 3 4 0 3 1 4 0";
  const folder = scratch({ "a.mesh": faces });
  const refusal = { code: 1, stdout: "", stderr: expect.stringMatching(/^error: .* has no volume cells.*pliant mesh/) };
  expect(await pliant("info", `${folder}/a.mesh`, "--json")).toEqual(refusal);
  expect(await pliant("convert", SURFACE, `${folder}/b.veg`)).toEqual(refusal);
  expect(await infoOf(SURFACE)).toMatchObject({
    tets: 0,
    triangles: 12,
    warnings: [expect.stringContaining("pliant mesh")],
  });
  await pliant("mesh", `${folder}/a.mesh`, "--tets", "300", "-o", `${folder}/b.veg`);
  expect((await infoOf(`${folder}/b.veg`)).volume).toBeCloseTo(1 / 6, 2);
});

test.each(["veg", "msh", "VTU", "ele", "NODE", "xml", "pliant"])(
  "convert to .%s keeps the mesh, its regions and its sets",
  async (extension) => {
    const output = `${scratch()}/new/a.${extension}`;
    expect((await pliant("convert", CUBES, output)).code).toBe(0);
    const facts = ({ format, warnings, ...rest }) => rest;
    expect(facts(await infoOf(output))).toEqual(facts(await infoOf(CUBES)));
  },
);

test("convert scales, gives a material, and says when it splits hexes", async () => {
  const folder = scratch();
  await pliant("convert", CUBES, `${folder}/a.veg`, "--size", "1", "--material", "2e5,0.3,900");
  const { volume, regionList } = await infoOf(`${folder}/a.veg`);
  expect([volume, regionList[1].material]).toEqual([
    expect.closeTo(0.25, 12),
    { young: 2e5, poisson: 0.3, density: 900 },
  ]);
  expect((await pliant("convert", `${FIXTURES}/assembly.inp`, `${folder}/b.ele`)).stderr).toContain("Split 2 hexes");
  expect((await infoOf(`${folder}/b.node`)).tets).toBe(12);
});

test("mesh writes a prepared body whose weights give its surface back", async () => {
  const output = `${scratch()}/a.pliant`;
  const { code, stderr } = await pliant(
    "mesh",
    SURFACE,
    "--tets",
    "200",
    "--scale",
    "2",
    "--material",
    "jelly",
    "-o",
    output,
    { isTTY: true },
  );
  expect([code, stderr]).toEqual([0, expect.stringMatching(/Meshing \[#+\] 100%/)]);
  const { mesh, material, render, weights } = readPreparedBody(readFileSync(output));
  expect(Math.abs(mesh.elementCount / 200 - 1)).toBeLessThan(0.3);
  expect([material.name, render.uvs.length, Math.max(...render.positions)]).toEqual(["jelly", 48, 2]);
  const moved = interpolate(weights, mesh.positions);
  expect(Math.max(...render.positions.map((value, i) => Math.abs(value - moved[i])))).toBeLessThan(1e-9);
});

test("a failure leaves an existing file whole and nothing new", async () => {
  const folder = scratch({ "bad.veg": CORNER.slice(0, -4), "old.node": "kept", "old.veg": "kept" });
  mkdirSync(`${folder}/old.ele`);
  const before = listing(folder);
  expect(await pliant("convert", `${folder}/bad.veg`, `${folder}/old.veg`)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: \S+bad.veg, line \d+: expected [^\n]+\n$/),
  });
  expect((await pliant("convert", CUBES, `${folder}/old.node`)).stderr).toMatch(
    /old.ele cannot be written: it is a folder/,
  );
  const stop = new AbortController();
  const options = { isTTY: true, signal: stop.signal, onWrite: () => stop.abort() };
  expect((await pliant("mesh", SURFACE, "-o", `${folder}/old.veg`, options)).code).toBe(130);
  expect([listing(folder), ...["node", "veg"].map((kind) => readFileSync(`${folder}/old.${kind}`, "utf8"))]).toEqual([
    before,
    "kept",
    "kept",
  ]);
});

test("an output that is a link stays one", async () => {
  const folder = scratch({ "real.veg": "" });
  symlinkSync(`${folder}/real.veg`, `${folder}/link.veg`);
  await pliant("convert", CUBES, `${folder}/link.veg`);
  expect([lstatSync(`${folder}/link.veg`).isSymbolicLink(), (await infoOf(`${folder}/real.veg`)).tets]).toEqual([
    true,
    48,
  ]);
});

test.each([
  [["info", "absent.veg"], /absent.veg: there is no such file/],
  [["info", FIXTURES], /it is a folder/],
  [["info", CUBES, "--format", "dxf"], /format must be one of/],
  [["mesh", SURFACE], /required option '-o/],
  [["mesh", SURFACE, "-o", "a.veg", "--tets", "many"], /whole number/],
  [["convert", CUBES, "a.stl"], /extension .* must be one of/],
  [["convert", CUBES, "a.veg", "--material", "1,0.5,1"], /poisson must be below 0.5/],
  [["inf"], /Did you mean info/],
])("%j fails with a message and no stack", async (args, message) => {
  const { code, stdout, stderr } = await pliant(...args);
  expect([code, stdout, stderr]).toEqual([1, "", expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test.each([[[]], [["info"]], [["mesh"]], [["convert"]], [["run"]]])("help for %j has examples", async (command) => {
  expect(await pliant(...command, "--help")).toEqual({
    code: 0,
    stdout: expect.stringMatching(/Examples:\n {2}pliant /),
    stderr: "",
  });
});
